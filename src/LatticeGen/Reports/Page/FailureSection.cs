namespace LatticeGen.Reports;

/// <summary>A probability of failure, with the words that a page needs for it.</summary>
internal sealed record FailureFinding(string Name, string Quantity, Estimate Probability, PointTable Inputs);

/// <summary>A probability of failure, its reliability index, and the modes of failure.</summary>
internal static class FailureSection
{
    // Gives two decimals to the one bound that an index has where no point failed.
    private const double IndexResolution = 0.1;

    public static Section Of(FailureFinding finding)
    {
        (string name, Estimate failure) = (UserText.Name(finding.Name), finding.Probability);
        string[][] rows = [EstimateTable.ProbabilityRow(finding.Quantity, failure), IndexRow(failure)];
        Markup table = EstimateTable.Of("quantity", Shown.Confidence(failure), rows).ToHtml($"How likely {name} is to fail");
        return new($"Failure of {name}", Markup.Lines(table, Modes(finding.Name, failure, finding.Inputs)))
        {
            Cautions = [new($"the probability that {name} fails", failure.Warnings)],
        };
    }

    // The index falls as the probability rises, so their ends change places.
    private static string[] IndexRow(Estimate failure)
    {
        static double Index(double probability) => Reliability.Index(Math.Clamp(probability, 0, 1));
        var index = new Bracket(Index(failure.Value), Index(failure.Interval.Upper), Index(failure.Interval.Lower))
        {
            Resolution = IndexResolution,
        };
        return EstimateTable.Row("reliability index", failure, index, Index(failure.UpperBound), Index(failure.LowerBound));
    }

    private static Markup Modes(string name, Estimate failure, PointTable inputs)
    {
        if (failure.Value == 0) return Markup.Paragraph("No point failed. That does not make the probability 0: go by its upper bound.");
        Region[] modes = [.. ModesFigure.Modes(failure).Take(ModesFigure.MostModes)];
        if (modes.Length == 0) return Markup.Paragraph(ModesFigure.NoModes);
        var shares = new Table(["mode", "share"], [.. modes.Select((mode, k) => new[] { ModesFigure.Label(k), Shown.Share(mode.Share) })]);
        IEnumerable<IReadOnlyList<double>> points = modes.Select(mode => (IReadOnlyList<double>)mode.Point);
        Markup table = inputs.ToHtml("The most likely point of each mode of failure", shares, points);
        return modes.Length == 1 ? table : Markup.Of($"""<div class="beside">{ModesFigure.Draw(failure, name).Markup}{table}</div>""");
    }
}
