namespace LatticeGen.Reports;

/// <summary>What the page's words mean, for a reader who was sent only the page.</summary>
internal static class Glossary
{
    private static readonly (string, string)[] Always =
    [
        ("Interval", "How far off an estimate may be, since the model was called at only so many points. It is not the spread of the "
            + "output. A 95% interval is meant to miss the true value one time in twenty. An end of inf means that no limit can be given."),
        ("At least, at most", "One-sided bounds. Each alone is as sure as the interval. Use one when only one side matters."),
    ];

    private static readonly (string, string)[] OfOutputs =
    [
        ("Quantile", "The output is at or below its 0.95 quantile with probability 0.95."),
        ("Shortfall", "The 0.95 shortfall is the mean of the output's highest 5%. At every level it is the mean of the upper part."),
    ];

    private static readonly (string, string)[] OfSensitivity =
    [
        ("First order, total", "The share of an output's variance that an input explains alone, and the share that it has a part in. "
            + "An input whose total is near 0 could be fixed. Within its error, an estimate may come out below 0 or above 1."),
    ];

    private static readonly (string, string)[] OfFailure =
    [
        ("Reliability index", "So many standard deviations out, the tail of a normal variable has the probability of failure."),
        ("Mode of failure", "A separate region of the inputs where the system fails. Its most likely point shows what goes wrong there."),
    ];

    public static Section Of(bool hasOutputs, bool hasSensitivity, bool hasFailure)
    {
        (string Term, string Meaning)[] terms =
            [.. Always, .. hasOutputs ? OfOutputs : [], .. hasSensitivity ? OfSensitivity : [], .. hasFailure ? OfFailure : []];
        IEnumerable<Markup> entries = terms.Select(entry => Markup.Of($"<dt>{entry.Term}</dt><dd>{entry.Meaning}</dd>"));
        return new("How to read this page", Markup.Of($"<dl>{entries}</dl>"));
    }
}
