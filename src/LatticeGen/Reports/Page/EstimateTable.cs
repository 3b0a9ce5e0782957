namespace LatticeGen.Reports;

/// <summary>Estimates in rows, each with its interval, its one-sided bounds and its warnings.</summary>
internal static class EstimateTable
{
    public const string Warnings = "warnings";

    public static Table Of(string corner, string confidence, IEnumerable<string[]> rows) =>
        new([corner, "estimate", $"{confidence} interval", "at least", "at most", Warnings], [.. rows]) { Wordy = [Warnings] };

    public static string[] Row(string label, Estimate estimate, double? resolution = null) =>
        Row(label, estimate, Bracket.Of(estimate) with { Resolution = resolution }, estimate.LowerBound, estimate.UpperBound);

    public static string[] ProbabilityRow(string label, Estimate estimate) =>
        Row(label, estimate, Bracket.OfProbability(estimate), Math.Max(estimate.LowerBound, 0), Math.Min(estimate.UpperBound, 1));

    public static string[] Row(string label, Estimate estimate, Bracket bracket, double least, double most)
    {
        string value = IsOnlyBounded(estimate) ? "unknown" : bracket.ValueText;
        return [label, value, bracket.IntervalText, bracket.Text(least), bracket.Text(most), Flags(estimate.Warnings)];
    }

    /// <summary>An estimate in one cell: its value and the longer side of its interval, or the one bound that it has.</summary>
    public static string Brief(Estimate estimate)
    {
        Bracket bracket = Bracket.Of(estimate);
        double error = estimate.HalfWidth;
        if (error == 0 || !double.IsFinite(estimate.Value)) return bracket.ValueText;
        if (double.IsFinite(error)) return $"{Shown.Number(estimate.Value, error)} \u00B1\u00A0{Shown.Number(error, error)}";
        if (double.IsFinite(estimate.LowerBound)) return "at least " + bracket.Text(estimate.LowerBound);
        return double.IsFinite(estimate.UpperBound) ? "at most " + bracket.Text(estimate.UpperBound) : bracket.ValueText;
    }

    /// <summary>Failed calls flag every estimate of an output alike, so they are mentioned once, among the page's warnings.</summary>
    public static string Flags(EstimateWarnings warnings) =>
        (warnings & ~EstimateWarnings.FailedCalls) is not EstimateWarnings.None and var own ? own.ToString() : "";

    // Its value is then just about the last that was seen, however far beyond that the truth lies.
    private static bool IsOnlyBounded(Estimate estimate) => estimate.Warnings.HasFlag(EstimateWarnings.BeyondSample);
}
