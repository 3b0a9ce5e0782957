using static System.FormattableString;

namespace LatticeGen;

/// <summary>A study's estimates and what they cost; or, where its calls are made by hand, how many it waits for.</summary>
public sealed record StudyResult
{
    internal StudyResult(Inputs inputs) => Inputs = inputs;

    /// <summary>The outputs that the estimates are of.</summary>
    public IReadOnlyList<string> Names { get; internal init; } = [];

    /// <summary>
    /// One for each name, and none while calls are pending. Each has the study's <see cref="Estimate.Rule"/>, unless they are the
    /// means beside <see cref="Sensitivities"/>.
    /// </summary>
    public IReadOnlyList<Estimate> Estimates { get; internal init; } = [];

    /// <summary>What the estimates are, in words: "mean", "probability of 0 or less", "0.99999 quantile".</summary>
    public string Quantity { get; internal init; } = Question.Mean;

    /// <summary>
    /// Every output's distribution, in the model's order, from the same calls. <see cref="Study.PropagateAsync"/> gives the narrowest
    /// intervals. There are none while calls are pending, or after a single replication.
    /// </summary>
    public IReadOnlyDictionary<string, OutputDistribution> Distributions { get; internal init; } =
        new Dictionary<string, OutputDistribution>();

    /// <summary>The study's inputs, in the order of a <see cref="Region.Point"/>.</summary>
    public IReadOnlyList<string> InputNames => Inputs.Names;

    /// <summary>From <see cref="Study.SensitivityAsync"/>, the Sobol' indices for each name. Other questions have none.</summary>
    public IReadOnlyList<SobolIndices> Sensitivities { get; internal init; } = [];

    /// <summary>The points behind the estimates, the pilot's included. Equal points share one call.</summary>
    public long Evaluations { get; internal init; }

    /// <summary>Those of them that the journal already had.</summary>
    public long Reused { get; internal init; }

    /// <summary>The calls that this run made, retries included.</summary>
    public long Calls { get; internal init; }

    /// <summary>The points of the journal at which every call failed.</summary>
    public long Failed => FailedCalls.Count;

    /// <summary>Those points, each with the cause.</summary>
    public IReadOnlyList<FailedCall> FailedCalls { get; internal init; } = [];

    /// <summary>The rows of the journal that wait to be filled in by hand.</summary>
    public int Pending { get; internal init; }

    /// <summary>The most rounds of such rows that remain, the present one included. Retries take further ones.</summary>
    public int RoundsLeft { get; internal init; }

    /// <summary>The seed that repeats the study. Its journal holds it too.</summary>
    public long Seed { get; internal init; }

    /// <summary>What the user should know about the journal, a sentence or two each.</summary>
    public IReadOnlyList<string> Notes { get; internal init; } = [];

    internal Inputs Inputs { get; }

    /// <summary>The estimate for the output with this name.</summary>
    public Estimate this[string name] =>
        Estimates.Where((_, c) => Names[c].Equals(name, StringComparison.OrdinalIgnoreCase)).FirstOrDefault()
        ?? throw Require.Invalid(nameof(name), $"There is no estimate for '{name}'. {this}");

    /// <summary>A line for each estimate and any tables of indices, then the cost, and any notes and warnings.</summary>
    public override string ToString()
    {
        IEnumerable<string> notes = Notes.Select(note => "note " + note);
        if (Pending > 0)
        {
            string later = RoundsLeft == 1 ? "This is the last round" : Invariant($"At most {RoundsLeft - 1} more rounds follow");
            return string.Join(Environment.NewLine, notes.Prepend(Invariant($"{Pending} calls are pending in the journal. {later}.")));
        }

        int width = Names.Max(name => name.Length) + 2;
        EstimateWarnings warnings = Estimates.Aggregate(EstimateWarnings.None, (all, estimate) => all | estimate.Warnings);
        warnings = Sensitivities.Where(indices => !indices.IsConstant).Aggregate(warnings, (all, indices) => all | indices.Warnings);
        string[] lines =
        [
            .. Names.Zip(Estimates, (name, estimate) => name.PadRight(width) + Label(estimate) + Text(estimate) + Remarks(estimate)),
            .. Names.Zip(Sensitivities, Table).SelectMany(table => table),
            .. Estimates[0].CallFailureProbability is { } failing ? [$"A call fails with probability {Text(failing)}."] : (string[])[],
            Invariant($"{Evaluations} evaluations: {Reused} reused, {Calls} calls made, {Failed} failed. Seed {Seed}."),
            .. notes, .. warnings.Explain().Select(line => "warning " + line),
        ];
        return string.Join(Environment.NewLine, lines);
    }

    // Only a far figure has bounds of its own, and nothing else would tell it from a mean.
    private string Label(Estimate estimate) => estimate.Bounds is null ? "" : Quantity + " ";

    private static IEnumerable<string> Table(string name, SobolIndices indices)
    {
        string doubts = indices.IsConstant || indices.Warnings == EstimateWarnings.None ? "" : $" ({indices.Warnings})";
        return [$"Shares of the variance of {name}{doubts}:", .. indices.Table().Select(line => "  " + line)];
    }

    private static string Text(Estimate estimate) => EstimateText.Figure(estimate);

    private static string Remarks(Estimate estimate) => $" ({EstimateText.Confidence(estimate)}"
        + (estimate.Converged ? "" : ", not converged") + (estimate.Warnings == EstimateWarnings.None ? ")" : $", {estimate.Warnings})");
}
