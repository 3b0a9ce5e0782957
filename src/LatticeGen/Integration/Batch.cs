namespace LatticeGen;

/// <summary>The replications of one source, run as waves that are small enough to hold in memory.</summary>
internal sealed class Batch
{
    private readonly Session session;
    private readonly Wave wave;
    private readonly Pipeline pipeline;
    private readonly IRecorder? recorder;
    private readonly int firstSet;
    private Replications replications;

    /// <param name="session">The run.</param>
    /// <param name="source">Where the points come from.</param>
    /// <param name="mayExtend">Whether to keep what is needed to give the replications more points later.</param>
    /// <param name="recorder">Is shown every point, if there is one.</param>
    public Batch(Session session, PointSource source, bool mayExtend = false, IRecorder? recorder = null)
    {
        (this.session, this.recorder, Source, firstSet) = (session, recorder, source, session.SetsUsed);
        BlockEvaluator evaluator = session.EvaluatorFor(source);
        wave = new(new(evaluator, session.Meter), session.Options, session.Runner, session.Meter, session.Seed, recorder);
        pipeline = evaluator.Pipeline;
        int outputs = evaluator.Components;
        bool extends = mayExtend && source.Complement() is not null
            && (long)session.Options.Replications * outputs <= KeptReplications.MaxValues;
        Summary? summary = session.Options.Summary;
        Regression? regression = evaluator.Regression ?? (summary is null ? null : new(outputs, _ => null, Shared: []));
        replications = regression is not null ? new RegressedReplications(outputs, regression, summary?.ControlMeans ?? [])
            : extends ? new KeptReplications(outputs)
            : new PooledReplications(new Moments[outputs], 0, new(outputs));
    }

    /// <summary>Takes in the replications first to first + count - 1 of a step, and returns their evaluations.</summary>
    private delegate long TakeWave(int first, int count, Func<WaveResult> run);

    public PointSource Source { get; private set; }

    /// <summary>Warnings that hold whatever its points show.</summary>
    public EstimateWarnings Known { get; init; }

    public bool CanExtend => replications is KeptReplications && Source.Complement() is not null;

    /// <summary>Whether all its replications were there from the start, whatever their size is now.</summary>
    public bool HasOnlyGrown => replications is KeptReplications and not RegressedReplications;

    public int Room => replications.Room;

    public void Add(int count)
    {
        if (replications.Count > 0) replications = replications.ForMore();
        InWaves(Source, session.SetsUsed, count, (_, size, run) => replications.Add(size, session.Runner, run));
        session.SetsUsed += count * Source.SetsPerReplication;
    }

    /// <summary>Doubles the points of every replication, and keeps those that it has.</summary>
    public void Extend()
    {
        var kept = (KeptReplications)replications;
        InWaves(Source.Complement()!, firstSet, kept.Count, (first, size, run) => kept.Extend(first, size, session.Runner, run));
        Source = Source.Doubled()!;
    }

    public Assessment Assess()
    {
        IntegrationOptions options = session.Options;
        int count = replications.Count;
        bool hasError = count > 1 && (options.RandomShift || Source.IsUniformUnshifted);
        double quantile = hasError ? Estimate.StudentQuantile(options.ConfidenceLevel, count - 1) : 1;
        var judge = new Judge(replications.Evidence, pipeline, count, Source.AllowsForSkew, Known);
        Estimate[] estimates = [.. replications.Moments.Select((moments, c) =>
        {
            double error = hasError ? moments.StandardError(count) : double.PositiveInfinity;
            return new Estimate
            {
                Value = moments.Mean.Hi,
                StandardError = error,
                ConfidenceLevel = options.ConfidenceLevel,
                Verdict = options.Measure is { IsEmpty: true }
                    ? new(EstimateWarnings.None, 1, 0, 0)
                    : judge.Of(c, replications.Witness(c), moments.Mean.Hi, quantile * error, Source.WaveControl?.LeastWidening(c) ?? 1),
                Replications = count,
                MaxPoints = Source.MaxPoints,
                Evaluations = session.Evaluations,
                Seed = session.Seed,
                Converged = true,
            };
        })];
        if (options.Summary is { } summary) estimates = summary.Of(estimates, ((RegressedReplications)replications).Deviations);
        return new(recorder?.Report(estimates) ?? estimates, options, session.Runner.ReplaysFirstRelease);
    }

    private void InWaves(PointSource source, int first, int count, TakeWave take)
    {
        for (int done = 0, size; done < count; done += size)
        {
            size = Math.Min(count - done, wave.MaxReplications(source));
            long later = SamplingPlan.Cost(source, count - done - size);
            session.Evaluations += take(
                done, size, () => wave.Run(source, first + done * source.SetsPerReplication, size, session.Evaluations, later));
            session.Meter.Set(session.Evaluations, session.Evaluations + later);
            source.WaveControl?.CloseWave();
            recorder?.CloseWave();
        }
    }
}
