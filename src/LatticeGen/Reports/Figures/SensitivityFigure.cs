using System.Globalization;

namespace LatticeGen.Reports;

/// <summary>The first-order and total indices of the inputs that matter most.</summary>
internal static class SensitivityFigure
{
    private const int MostInputs = 12;

    // An index lies between 0 and 1, but its estimate may not. The axis follows an interval at most so far beyond them.
    private const double Overhang = 0.2;

    // An interval that reaches less far below 0 is cut there, to spare the axis a negative part.
    private const double Slight = 0.02;

    /// <summary>The places of the inputs, by falling total index.</summary>
    public static int[] Ranked(SobolIndices indices) =>
        [.. Enumerable.Range(0, indices.Total.Count).OrderByDescending(j => indices.Total[j].Value)];

    public static SvgFigure Draw(SobolIndices indices, string name)
    {
        var canvas = new Canvas();
        if (indices.IsConstant) return canvas.Finish("Sensitivity of", name, Canvas.HeadingHeight, [NoVariance(indices)]);

        int[] shown = [.. Ranked(indices).Take(MostInputs)];
        Estimate[] drawn = [.. shown.SelectMany(j => new[] { indices.FirstOrder[j], indices.Total[j] })];
        LinearScale scale = ScaleOf(drawn);
        var chart = new BarChart(canvas, scale);
        chart.DrawLegend((Canvas.Tint, "alone (first order)"), (Canvas.Orange, "with interactions (total)"));
        foreach (int j in shown)
            chart.DrawGroup(indices.Names[j], Bar(indices.FirstOrder[j], Canvas.Tint), Bar(indices.Total[j], Canvas.Orange));
        chart.DrawAxis("share of the variance");

        List<string> notes = [$"Black lines are {Shown.Confidence(indices.Mean)} intervals."];
        if (drawn.Any(index => index.Interval.Lower < -Overhang || index.Interval.Upper > scale.High)) notes.Add(Canvas.CutOff);
        if (shown.Length < indices.Total.Count)
            notes.Add($"These are the {shown.Length} of {Shown.Count(indices.Total.Count)} inputs with the largest totals.");
        return canvas.Finish("Sensitivity of", name, chart.Bottom, notes);
    }

    public static string NoVariance(SobolIndices indices) =>
        $"It was {Shown.Exact(indices.Mean.Value)} at every point tried, so it has no variance to share out.";

    private static (Bracket, string, string) Bar(Estimate index, string color)
    {
        bool isShare = Math.Abs(index.Value) < 10;
        string label = isShare ? (Math.Round(index.Value, 3) + 0.0).ToString("0.000", CultureInfo.InvariantCulture) : "?";
        return (Bracket.Of(index), color, label);
    }

    private static LinearScale ScaleOf(Estimate[] indices)
    {
        IEnumerable<double> all = indices.SelectMany(index => new[] { index.Interval.Lower, index.Interval.Upper });
        double[] ends = [0, .. all.Where(end => !double.IsNaN(end))];
        (double low, double high) = (Math.Max(ends.Min(), -Overhang), Math.Min(ends.Max(), 1 + Overhang));
        if (high == 0) high = 1;
        double round = LinearScale.Round(0, Math.Min(high, 1)).High;
        return new(low < -Slight * high ? low : 0, Math.Max(round, high));
    }
}
