namespace LatticeGen.Reports;

/// <summary>Bars for bins and stems for atoms, each with its interval.</summary>
internal static class HistogramFigure
{
    // The axis reaches at most so many times the tallest bar, so that a wide interval or an atom does not flatten the rest.
    private const double Headroom = 2;

    private const double BetweenBars = 0.4, StemWidth = 2.5, Dot = 3.5, Arrow = 5;

    // More stems get no dots, which would touch.
    private const int MostDots = 40;

    public static SvgFigure Draw(Outline outline, string name)
    {
        Atom[] stems = [.. outline.Atoms.Where(atom => outline.Scale.Holds(atom.Value))];
        (Canvas canvas, Scale up) = (new(), Probabilities(outline.Bins, stems));
        var plot = new Plot(canvas, outline.Scale, up);
        plot.DrawAxes(name, outline.Bins.Length > 0 ? "probability of the bin" : "probability");
        foreach (Bin bin in outline.Bins.Where(bin => bin.Probability.Value > 0))
        {
            (double left, double right) = (plot.X(bin.Lower) + BetweenBars, plot.X(bin.Upper) - BetweenBars);
            string tip = $"{Shown.Exact(bin.Lower)} to {Shown.Exact(bin.Upper)}: {Words(bin.Probability)}";
            canvas.Box(left, Plot.Base, right, plot.Y(bin.Probability.Value), Canvas.Tint, tip);
            plot.DrawInterval((left + right) / 2, bin.Probability, cap: (right - left) / 4);
        }

        foreach (Atom atom in stems) DrawStem(canvas, plot, atom, up.Holds(atom.Probability.Value), stems.Length <= MostDots ? Dot : 0);
        return canvas.Finish("Histogram of", name, Plot.Bottom, [.. Notes(outline, up)]);
    }

    private static LinearScale Probabilities(Bin[] bins, Atom[] stems)
    {
        Bracket[] bars = [.. bins.Select(bin => bin.Probability).Where(probability => probability.Value > 0)];
        Bracket[] all = [.. bars, .. stems.Select(atom => atom.Probability)];
        double tallest = (bars.Length > 0 ? bars : all).Select(probability => probability.Value).Append(0).Max();
        if (tallest == 0) return new(0, 1);
        double limit = Headroom * tallest;
        return LinearScale.Round(0, all.Where(probability => probability.Value <= limit).Max(shown => Math.Min(shown.Upper, limit)));
    }

    private static void DrawStem(Canvas canvas, Plot plot, Atom atom, bool fits, double dot)
    {
        (double x, double y) = (plot.X(atom.Value), plot.Y(atom.Probability.Value));
        string tip = $"Exactly {Shown.Exact(atom.Value)}: {Words(atom.Probability)}";
        canvas.Box(x - StemWidth / 2, Plot.Base, x + StemWidth / 2, y, Canvas.Orange, tip);
        if (fits)
        {
            canvas.Add($"""<circle cx="{x}" cy="{y}" r="{dot}" fill="{Canvas.Orange}"/>""");
            plot.DrawInterval(x, atom.Probability, cap: dot);
        }
        else
        {
            canvas.Add($"""<path d="M{x - Arrow} {y}H{x + Arrow}L{x} {y - 2 * Arrow}Z" fill="{Canvas.Orange}"/>""");
        }
    }

    private static IEnumerable<string> Notes(Outline outline, Scale up)
    {
        bool isDiscrete = outline.Bins.Length == 0;
        if (isDiscrete) yield return $"Only {Shown.Count(outline.Atoms.Length, "value")} came up.";
        yield return $"Black lines are {outline.Confidence} intervals.";
        if (outline.Bins.Any(bin => bin.Probability.Value > 0 && !up.Holds(bin.Probability.Upper))) yield return Canvas.CutOff;
        foreach (Atom atom in outline.Atoms.Where(atom => !isDiscrete || !double.IsFinite(atom.Value)))
        {
            string stem = outline.Scale.Holds(atom.Value) ? " (the stem)" : "";
            yield return $"{Shown.Share(atom.Probability.Value)} is exactly {Shown.Exact(atom.Value)}{stem}.";
        }

        foreach (string note in outline.Outside()) yield return note;
    }

    private static string Words(Bracket probability) => $"probability {probability.ValueText} ({probability.IntervalText})";
}
