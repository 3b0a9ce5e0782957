namespace LatticeGen.Reports;

/// <summary>How many calls of a study failed, why, and where.</summary>
internal static class FailedCallsSection
{
    private const int MostCauses = 10, MostCalls = 20, MostInputs = 12, LongestCause = 300;

    private const string Cause = "cause";

    public static Section Of(StudyResult result)
    {
        (IReadOnlyList<FailedCall> calls, PointTable inputs) = (result.FailedCalls, StudySections.Points(result));
        string count = $"{Shown.Count(result.Failed, "call")} failed. The estimates do not allow for what they should have given.";
        Markup[] details = calls.Count == 0 ? [] : [Causes(calls), Ranges(calls, inputs), Listed(calls, inputs)];
        return new("Failed calls", Markup.Lines([Markup.Paragraph(count), Probability(result), .. details]));
    }

    private static Markup Probability(StudyResult result)
    {
        if (result.Estimates[0].CallFailureProbability is not { } failing) return Markup.Empty;
        Bracket probability = Bracket.OfProbability(failing);
        string interval = $"{Shown.Confidence(failing)} interval {probability.IntervalText}";
        return Markup.Paragraph($"A call at random inputs fails with probability {probability.ValueText} ({interval}).");
    }

    private static Markup Causes(IReadOnlyList<FailedCall> calls)
    {
        IGrouping<string, FailedCall>[] causes = [.. calls.GroupBy(CauseOf).OrderByDescending(cause => cause.Count())];
        string[][] rows = [.. causes.Take(MostCauses).Select(cause => new[] { Shown.Count(cause.Count()), cause.Key })];
        string caption = causes.Length > MostCauses ? $"The {MostCauses} commonest of {Shown.Count(causes.Length)} causes" : "The causes";
        return new Table(["calls", Cause], rows) { Wordy = [Cause] }.ToHtml(caption);
    }

    // An input whose median among the failed calls is far from its own is the likely reason.
    private static Markup Ranges(IReadOnlyList<FailedCall> calls, PointTable inputs)
    {
        if (calls.Count == 1) return Markup.Empty;
        (double Least, double Median, double Greatest)[] ranges = [.. inputs.Names.Select((_, j) => Range(j))];
        string[][] rows = [.. inputs.Ranked([.. ranges.Select(range => range.Median)]).Take(MostInputs).Select(Row)];
        string cut = rows.Length < ranges.Length ? $": {rows.Length} of {Shown.Count(ranges.Length)}" : "";
        var table = new Table(["input", "least", "median", "greatest", "its usual median"], rows);
        return table.ToHtml("Where they failed, the most unusual inputs first" + cut);

        (double, double, double) Range(int j)
        {
            double[] values = [.. calls.Select(call => call.Inputs[j]).Order()];
            return (values[0], values[values.Length / 2], values[^1]);
        }

        string[] Row(int j)
        {
            (double least, double median, double greatest) = ranges[j];
            return [inputs.Names[j], inputs.Text(j, least), inputs.Text(j, median), inputs.Text(j, greatest), inputs.Median(j)];
        }
    }

    private static Markup Listed(IReadOnlyList<FailedCall> calls, PointTable inputs)
    {
        string[][] rows = [.. calls.Take(MostCalls).Select(call => new[] { $"call\u00A0{Core.NumberText.Of(call.Row)}", CauseOf(call) })];
        string caption = "Each failed call";
        if (calls.Count > MostCalls) caption = $"Each of the first {MostCalls} of {Shown.Count(calls.Count)} failed calls";
        return inputs.ToHtml(caption, new(["call", Cause], rows) { Wordy = [Cause] }, calls.Select(call => call.Inputs));
    }

    private static string CauseOf(FailedCall call) =>
        string.IsNullOrWhiteSpace(call.Cause) ? "none was given" : UserText.Name(call.Cause, LongestCause);
}
