using System.Runtime.CompilerServices;
using LatticeGen.Core;

namespace LatticeGen;

/// <summary>Points on their way to the integrand, held coordinate by coordinate, with a weight for each.</summary>
internal ref struct Block(Span<double> points, Span<double> spare, Span<double> weights, Span<double> marks, Span<double> notes)
{
    private readonly Span<double> marks = marks, notes = notes;

    public Span<double> Points { get; private set; } = points;

    /// <summary>As large as <see cref="Points"/>, for a transform that cannot work in place.</summary>
    public Span<double> Spare { get; private set; } = spare;

    public Span<double> Weights { get; } = weights;

    /// <summary>The index of its first point in their set.</summary>
    public int First { get; set; }

    /// <summary>The sum of the weights that the periodization gave.</summary>
    public double JacobianSum { get; set; } = weights.Length;

    /// <summary>Whether any point is marked as unresolved.</summary>
    public bool HasUnresolved { get; private set; }

    public readonly int Count => Weights.Length;

    public readonly Span<double> this[int coordinate] => Points.Slice(coordinate * Count, Count);

    /// <summary>A value for each point, which one stage leaves for a later one.</summary>
    public readonly Span<double> Note(int index) => Notes(index, 1);

    public readonly Span<double> Notes(int first, int count) => notes.Slice(first * Count, count * Count);

    /// <summary>Marks the points at which a coordinate has reached the last place that doubles resolve, at either end.</summary>
    public void MarkUnresolved(ReadOnlySpan<double> coordinates, double low, double high)
    {
        if (!Columns.AnyOutside(coordinates, low, high)) return;
        if (!HasUnresolved) marks.Clear();
        HasUnresolved = true;
        for (int first = 0; first < coordinates.Length; first += Count)
            LaneLoop.Map(new Mark(low, high), coordinates.Slice(first, Count), marks, marks);
    }

    /// <summary>The sum of |weight * value| over the marked points.</summary>
    public readonly double UnresolvedPart(ReadOnlySpan<double> values)
    {
        double sum = 0;
        for (int i = 0; i < values.Length; i++) sum += marks[i] * Weights[i] == 0 ? 0 : Math.Abs(Weights[i] * values[i]);
        return sum;
    }

    /// <summary>Makes what was written to <see cref="Spare"/> the points.</summary>
    public void Swap()
    {
        Span<double> written = Spare;
        Spare = Points;
        Points = written;
    }

    private readonly struct Mark(double low, double high) : ILaneFunction
    {
        [MethodImpl(Lanes.Inline)]
        public T Of<T>(T x, T y)
            where T : struct, ILaneMath<T> => T.IfLess(low, x, T.IfLess(x, high, y, 1), 1);
    }
}

/// <summary>One stage between the lattice and the integrand. It treats each point alone, so blocks can have any size.</summary>
internal abstract class BlockTransform
{
    /// <summary>Whether it gives any point a weight other than 1.</summary>
    public virtual bool HasWeights => false;

    /// <summary>About how many roundings of a weight or a value it adds that do not average out.</summary>
    public virtual int Roundings => 0;

    /// <summary>The share of the integral, less any offset, that may lie where none of a run's points is sent.</summary>
    public virtual double Unmet(double points) => 0;

    public abstract void Apply(ref Block block);
}
