namespace LatticeGen;

/// <summary>
/// The plain weighted means of the replications that are complete so far. They lack the control variates of the result, so their
/// interval is wider.
/// </summary>
internal sealed class RunningEstimate(Ledger ledger, Question question, double level)
{
    private readonly List<(PlannedSet Set, int Settled)> open = [];
    private readonly List<(double[] Means, double Skipped)> whole = [];

    /// <summary>The latest that could be made. With one replication, a half-width is infinite.</summary>
    public (string Name, double Value, double HalfWidth)[] Present { get; private set; } = [];

    /// <summary>The replications of another plan follow. The present estimate stands until they give one.</summary>
    public void Restart()
    {
        open.Clear();
        whole.Clear();
    }

    public void Expect(PlannedSet[] sets) => open.AddRange(sets.Select(set => (set, 0)));

    public void Update()
    {
        int before = whole.Count;
        for (int s = 0; s < open.Count; s++)
        {
            (PlannedSet set, int settled) = open[s];
            while (settled < set.Points.Length && ledger.IsSettled(ledger.RowsOf(set.Points[settled]))) settled++;
            open[s] = (set, settled);
            if (settled == set.Points.Length) whole.Add(Means(set));
        }

        open.RemoveAll(entry => entry.Settled == entry.Set.Points.Length);
        if (whole.Count == before) return;
        double[][] known = [.. whole.Select(replication => replication.Means).Where(means => Columns.AllFinite(means))];
        if (known.Length < (Present.Length == 0 ? 1 : 2)) return;
        Estimate[] estimates = [.. question.Names.Select((_, c) => Of(known.Select(means => means[c]), Estimate.Exact(0, new())))];
        Present = [.. question.Names.Zip(estimates, (name, estimate) => (name, estimate.Value, estimate.HalfWidth))];
    }

    /// <summary>The means of one complete replication, or 0 if all its calls failed.</summary>
    public double[] Levels(PlannedSet set) => Array.ConvertAll(Means(set).Means, mean => double.IsFinite(mean) ? mean : 0);

    /// <summary>The probability that a call is skipped, with the sizes of another estimate from the same replications.</summary>
    /// <remarks>They are sorted, so that no rounding depends on the order in which they were completed.</remarks>
    public Estimate SkippedShare(Estimate like) => SkippedCalls.Bounded(Of(whole.Select(replication => replication.Skipped).Order(), like));

    private Estimate Of(IEnumerable<double> values, Estimate like)
    {
        (Moments moments, int count) = (default, 0);
        foreach (double value in values) moments = moments.With(value, ++count);
        return like with
        {
            Value = moments.Mean.Hi,
            StandardError = moments.StandardError(count),
            Replications = count,
            ConfidenceLevel = level,
            Verdict = new(EstimateWarnings.None, 1, 0, 0),
        };
    }

    private (double[] Means, double Skipped) Means(PlannedSet set)
    {
        (double[] sums, double counted, double skipped) = (new double[question.Names.Length], 0, 0);
        foreach ((double[] point, double weight) in set.Points.Zip(set.Weights))
        {
            double[]? values = ledger.Outputs is null ? null : ledger.ValuesOf(ledger.RowsOf(point));
            if (values is not null) Columns.AddScaled(weight, question.Terms(values), sums);
            (counted, skipped) = values is null ? (counted, skipped + weight) : (counted + weight, skipped);
        }

        return (Array.ConvertAll(sums, sum => sum / counted), skipped / set.Points.Length);
    }
}
