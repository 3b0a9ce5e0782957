namespace LatticeGen.Reports;

/// <summary>The distribution function, in the band of its intervals.</summary>
internal static class CdfFigure
{
    // A band that is never wider than this hides behind the line, which is about a hundredth of the axis thick.
    private const double Hidden = 0.012;

    public static SvgFigure Draw(Outline outline, string name)
    {
        var canvas = new Canvas();
        var plot = new Plot(canvas, outline.Scale, new LinearScale(0, 1));
        plot.DrawAxes(name, "probability of this or less");
        (double Value, Bracket Probability)[] curve = outline.Curve();
        IEnumerable<Markup> Points(Func<Bracket, double> height) =>
            curve.Select(point => Markup.Of($"{plot.X(point.Value)},{plot.Y(height(point.Probability))}"));

        IEnumerable<Markup> band = Points(probability => probability.Upper).Concat(Points(probability => probability.Lower).Reverse());
        IEnumerable<Markup> line = Points(probability => probability.Value);
        canvas.Add($"""<polygon class="band" points="{band}" fill="{Canvas.Tint}"/>""");
        canvas.Add($"""<polyline points="{line}" fill="none" stroke="{Canvas.Blue}" stroke-width="1.5" stroke-linejoin="round"/>""");

        double widest = curve.Max(point => point.Probability.Upper - point.Probability.Lower);
        string note = widest < Hidden
            ? $"The band of {outline.Confidence} intervals is as thin as the line."
            : $"The band is the {outline.Confidence} interval at each value.";
        return canvas.Finish("Distribution function of", name, Plot.Bottom, [note, .. outline.Outside()]);
    }
}
