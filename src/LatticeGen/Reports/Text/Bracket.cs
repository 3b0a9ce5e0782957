namespace LatticeGen.Reports;

/// <summary>A value with the ends of its interval, which may be infinite.</summary>
internal readonly record struct Bracket(double Value, double Lower, double Upper)
{
    // A far end gets as few digits as if the error were this share of its distance.
    private const double FarEnd = 0.1;

    /// <summary>Stands in for the error where the interval has no finite side, to choose the digits.</summary>
    public double? Resolution { get; init; }

    public string ValueText => Text(Value);

    public string IntervalText => Lower == double.NegativeInfinity && Upper == double.PositiveInfinity
        ? "unbounded"
        : $"{Text(Lower)} to {Text(Upper)}";

    // The nearer end decides, so that both ends differ from the value in print.
    private double Error
    {
        get
        {
            double[] sides = [Value - Lower, Upper - Value];
            double[] usable = Array.FindAll(sides, side => side > 0 && double.IsFinite(side));
            if (usable.Length > 0) return Math.Max(usable.Min(), FarEnd * FarEnd * usable.Max());
            return Lower == Upper ? 0 : Resolution ?? double.PositiveInfinity;
        }
    }

    public static Bracket Of(Estimate estimate) => new(estimate.Value, estimate.Interval.Lower, estimate.Interval.Upper);

    /// <summary>No probability lies outside 0 to 1, whatever Student's interval says.</summary>
    public static Bracket OfProbability(Estimate estimate) => Of(estimate).Within(0, 1);

    public static Bracket operator +(Bracket a, Bracket b) => new(a.Value + b.Value, a.Lower + b.Lower, a.Upper + b.Upper);

    public Bracket Within(double least, double most) =>
        new(Math.Clamp(Value, least, most), Math.Clamp(Lower, least, most), Math.Clamp(Upper, least, most));

    /// <summary>An end or a bound, to the digits that the interval warrants.</summary>
    public string Text(double number)
    {
        double distance = double.IsFinite(Value) ? Math.Abs(number - Value) : 0;
        return number == 0 ? "0" : Shown.Number(number, Math.Max(Error, FarEnd * distance));
    }
}
