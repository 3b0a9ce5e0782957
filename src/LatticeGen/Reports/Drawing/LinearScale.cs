namespace LatticeGen.Reports;

/// <summary>An even axis with short labels: a large common part of the values, and a power of ten, go into its name.</summary>
internal sealed class LinearScale : Scale
{
    // Labels that would need more digits are measured from an origin.
    private const long MostUnits = 99_999;

    // Labels are written out while their last digit is at this power of ten or above, and their first at that one or below.
    private const int LeastPower = -4, GreatestPower = 5;

    public LinearScale(double low, double high, bool isWhole = false)
        : base(low, high)
    {
        RoundStep step = RoundStep.Across(low, high, MostSteps);
        if (isWhole && step.Power < 0) step = new(1, 0);
        long[] counts = [.. step.Covering(low, high).Where(count => Holds(step.Times(count)))];
        long origin = counts.Any(count => Math.Abs(count * step.Digit) > MostUnits) ? counts.MaxBy(count => Zeros(count * step.Digit)) : 0;
        long largest = counts.Select(count => Math.Abs(count - origin) * step.Digit).Append(1).Max();
        int first = step.Power + (int)Math.Log10(largest);
        int unit = step.Power >= LeastPower && first <= GreatestPower ? 0 : first;
        RoundStep label = step with { Power = step.Power - unit };
        Ticks = [.. counts.Select(count => new Tick(step.Times(count), Shown.Exact(label.Times(count - origin))))];
        Suffix = (origin == 0 ? "" : $" {(origin > 0 ? '\u2212' : '+')} {Shown.InFull(Math.Abs(step.Times(origin)))}")
            + (unit == 0 ? "" : FormattableString.Invariant($", in units of 1e{unit:+0;-0}"));
    }

    public override IReadOnlyList<Tick> Ticks { get; }

    public override string Suffix { get; }

    /// <summary>From a round value at or below a range to one at or above it.</summary>
    public static LinearScale Round(double low, double high)
    {
        RoundStep step = RoundStep.Across(low, high, MostSteps - 1);
        long[] counts = step.Covering(low, high);
        return new(step.Times(counts[0]), step.Times(counts[^1]));
    }

    public override double ValueAt(double fraction) =>
        double.IsFinite(High - Low) ? Low + fraction * (High - Low) : Low * (1 - fraction) + High * fraction;

    protected override double Unclamped(double value) =>
        double.IsFinite(High - Low) ? (value - Low) / (High - Low) : (value / 2 - Low / 2) / (High / 2 - Low / 2);

    private static int Zeros(long units) => units == 0 || units % 10 != 0 ? 0 : 1 + Zeros(units / 10);
}
