namespace LatticeGen.Reports;

/// <summary>A labelled value on an axis.</summary>
internal readonly record struct Tick(double Value, string Label);

/// <summary>Lays a range of values, whose ends are finite and differ, along an axis.</summary>
internal abstract class Scale(double low, double high)
{
    /// <summary>As many steps as leave room for labels of seven characters.</summary>
    protected const int MostSteps = 6;

    public double Low { get; } = low;

    public double High { get; } = high;

    public abstract IReadOnlyList<Tick> Ticks { get; }

    /// <summary>What follows the name of the axis, to say how its labels are read.</summary>
    public abstract string Suffix { get; }

    /// <summary>How far along a value lies, from 0 to 1. One outside the range is put at its end.</summary>
    public double Fraction(double value) => Unclamped(Math.Clamp(value, Low, High));

    public bool Holds(double value) => value >= Low && value <= High;

    public abstract double ValueAt(double fraction);

    protected abstract double Unclamped(double value);
}
