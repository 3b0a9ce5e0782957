namespace LatticeGen.Reports;

/// <summary>An axis of positive values on which each power of ten takes the same room.</summary>
internal sealed class LogScale(double low, double high) : Scale(low, high)
{
    // Over fewer powers of ten than this, 3 is labelled too, which lies about halfway between two.
    private const int FewDecades = 3;

    private const int LeastWrittenOut = -4;

    private readonly double first = Math.Log10(low), decades = Math.Log10(high) - Math.Log10(low);

    public override string Suffix => ", on a logarithmic scale";

    public override IReadOnlyList<Tick> Ticks
    {
        get
        {
            int[] digits = decades < FewDecades ? [1, 3] : [1];
            int every = (int)Math.Ceiling(decades / MostSteps);
            return
            [
                .. from power in Enumerable.Range((int)Math.Floor(first), (int)decades + 2)
                   where power % every == 0
                   from digit in digits
                   let value = new RoundStep(digit, power).Size
                   where Holds(value)
                   select new Tick(value, power < LeastWrittenOut ? FormattableString.Invariant($"{digit}e{power}") : Shown.Number(value)),
            ];
        }
    }

    public override double ValueAt(double fraction) => Math.Clamp(Math.Pow(10, first + fraction * decades), Low, High);

    protected override double Unclamped(double value) => (Math.Log10(value) - first) / decades;
}
