namespace LatticeGen.Reports;

/// <summary>The share that each mode has of a probability of failure.</summary>
internal static class ModesFigure
{
    public const int MostModes = 12;

    public const string NoModes = "The search found no separate mode of failure.";

    public static IReadOnlyList<Region> Modes(Estimate failure) => failure.Value > 0 ? failure.Rule?.Regions ?? [] : [];

    public static string Label(int mode) => $"mode\u00A0{Shown.Count(mode + 1)}";

    public static SvgFigure Draw(Estimate failure, string name)
    {
        (Canvas canvas, IReadOnlyList<Region> modes) = (new(), Modes(failure));
        if (modes.Count == 0) return canvas.Finish("Failure modes of", name, Canvas.HeadingHeight, [NoModes]);

        var chart = new BarChart(canvas, LinearScale.Round(0, modes.Max(mode => mode.Share)));
        for (int k = 0; k < Math.Min(modes.Count, MostModes); k++)
        {
            double share = modes[k].Share;
            chart.DrawGroup(Label(k), (new(share, share, share), Canvas.Orange, Shown.Share(share)));
        }

        chart.DrawAxis("share of the probability of failure");
        List<string> notes = ["The shares are rough, and have no intervals."];
        if (modes.Count > MostModes) notes.Add($"These are the largest {MostModes} of {modes.Count} modes.");
        return canvas.Finish("Failure modes of", name, chart.Bottom, notes);
    }
}
