namespace LatticeGen;

/// <summary>Keeps the outputs of a run's batch, also in its checkpoint, and makes their distributions.</summary>
/// <param name="outputs">The leading components of the integrand.</param>
/// <param name="description">What tells such a run from others.</param>
/// <param name="figure">What is held to the tolerance in place of the mean of a single output, if anything.</param>
internal sealed class DistributionRecorder(int outputs, string description, Func<OutputDistribution, Estimate>? figure = null)
    : IRunRecorder
{
    private Session session = null!;
    private TunedRule rule = null!;
    private Records records = null!;
    private Strata?[]? strata;
    private EstimateWarnings ofPilot;
    private int firstSet;

    // Where the checkpoint has records that nothing was decided by.
    private int? unused;

    public string Description => description;

    /// <summary>64 MB. It decides the waves, so a checkpoint depends on it.</summary>
    public int Room { get; init; } = 1 << 23;

    // Otherwise the run's own estimates are integrals against those weights.
    private bool RunGivesMeans => figure is null && session.Options.Measure is not { HasWeights: true };

    public void Begin(Session session, TunedRule rule, EstimateWarnings ofPilot)
    {
        (this.session, this.rule, this.ofPilot, firstSet, unused) = (session, rule, ofPilot, session.SetsUsed, null);
        records = new(outputs, 1 + session.Integrand.Components, Room, session.Seed);
    }

    public void Take(double[][] records) =>
        session.Runner.Together(() => this.records.Add(records, session.Options.MaxThreads, session.Runner.Cancellation));

    // A resumed run skips a finished wave, so the checkpoint keeps the records as they were after it.
    public void CloseWave()
    {
        (JobRunner runner, bool isFresh) = (session.Runner, false);
        strata = null;
        if (!runner.HasCheckpoint) return;
        if (unused is int place) runner.Forget(place);
        unused = runner.Place;
        double[] stored = runner.Remember(() =>
        {
            isFresh = true;
            return records.ToDoubles();
        });
        if (!isFresh && stored.Length > 0) runner.Decode(() => records.Restore(stored, rule.MaxPoints));
    }

    public Estimate[] Report(Estimate[] estimates)
    {
        unused = null;
        session.Runner.CheckStored(records.Replications == estimates[0].Replications);
        bool isEven = !rule.Tuning.Form.HasWeights && !rule.Tuning.Maps.Any(CoordinateMaps.HasJacobian);
        if (RunGivesMeans) return isEven ? [.. estimates.Select((mean, c) => Jumps.Allowed(mean, records.Of(c)))] : estimates;
        if (figure is null) return [.. estimates.Select((estimate, c) => Distribution(c, estimate, isMean: false).Mean)];
        End();
        return [figure(Distribution(0, estimates[0], isMean: false)).With(ofPilot)];
    }

    public void End() => strata ??= records.IsWhole && RankModel.Suits(session.Options.Effort, rule, outputs, records.Replications)
        ? new RankModel(session, rule, firstSet, [.. Enumerable.Range(0, outputs).Select(records.Of)]).FindStrata()
        : new Strata?[outputs];

    /// <summary>For each output, given the estimate of its mean that the run ended with.</summary>
    public OutputDistribution[] Distributions(Estimate[] means) => [.. means.Select((mean, c) => Distribution(c, mean, isMean: true))];

    private OutputDistribution Distribution(int output, Estimate run, bool isMean)
    {
        (Records own, Strata? parts) = (records, strata?[output]);
        return new(() => new(own.Of(output), parts), run, isMean);
    }
}
