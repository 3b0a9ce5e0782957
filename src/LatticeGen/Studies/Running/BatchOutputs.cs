namespace LatticeGen;

/// <summary>The calls of a study's last batch, which give the distribution of every output whatever the question was.</summary>
internal sealed class BatchOutputs(Ledger ledger, Question question)
{
    private readonly List<(double[]?[] Values, double[] Weights)> replications = [];

    public void Restart() => replications.Clear();

    /// <summary>Takes in replications whose points are settled.</summary>
    public void Add(PlannedSet[] sets) => replications.AddRange(
        sets.Select(set => (Array.ConvertAll(set.Points, point => ledger.ValuesOf(ledger.RowsOf(point))), set.Weights)));

    /// <summary>By name, in the model's order. An output that was never a number has none.</summary>
    /// <param name="outputs">The names of all.</param>
    /// <param name="estimates">The question's.</param>
    public Dictionary<string, OutputDistribution> Distributions(string[] outputs, Estimate[] estimates)
    {
        var all = new Dictionary<string, OutputDistribution>(StringComparer.OrdinalIgnoreCase);
        bool areMeans = question.Quantity == Question.Mean;
        foreach ((int c, string name) in outputs.Index())
        {
            IEnumerable<double> values = replications.SelectMany(own => own.Values).OfType<double[]>().Select(own => own[c]);
            if (replications.Count < 2 || values.All(double.IsNaN)) continue;

            // A question about one output does not stop where another is NaN, so that one is known only where it is not.
            Estimate run = areMeans ? estimates[c] : ForOtherFigures(estimates[0], values.Any(double.IsNaN));
            all[name] = question.Distributions?[c].With(run) ?? new(() => new([.. Of(c)], strata: null), run, areMeans);
        }

        return all;
    }

    private static Estimate ForOtherFigures(Estimate estimate, bool hasGaps)
    {
        EstimateWarnings warnings = hasGaps ? EstimateWarnings.FailedCalls : estimate.Warnings & EstimateWarnings.FailedCalls;
        return estimate with { Verdict = new(warnings, Judge.ForSkew(estimate.Replications), 0, 0), Bounds = null, Converged = true };
    }

    // The calls that stand for one point of a plan are not independent, so a region may be missed as if they were one.
    private IEnumerable<Outcomes> Of(int output) => replications.Select(own =>
        new Outcomes(Array.ConvertAll(own.Values, values => values?[output] ?? double.NaN), own.Weights)
        {
            Heaviest = question.CallsPerPoint * Dense.Largest(own.Weights),
        });
}
