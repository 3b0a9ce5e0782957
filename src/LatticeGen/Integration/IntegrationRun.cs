using LatticeGen.Core;

namespace LatticeGen;

/// <summary>One call of Integrate: batches of replications, each run as waves small enough to hold in memory.</summary>
internal sealed class IntegrationRun
{
    private readonly IntegrationOptions options;
    private readonly JobRunner runner;
    private readonly ProgressMeter meter;
    private readonly SamplingPlan plan;
    private readonly Wave wave;
    private readonly long seed;
    private readonly int components;
    private Replications replications;
    private int setsUsed;
    private long evaluations;

    private IntegrationRun(PointSource source, BlockIntegrand integrand, IntegrationOptions options, JobRunner runner)
    {
        (this.options, this.runner) = (options, runner);
        var evaluator = new BlockEvaluator(source.PipelineFor(options), integrand, source.Dimension);
        seed = runner.Agree(() => options.Describe(source, integrand.Components), options.Seed, () => Probe(evaluator));
        meter = new(options.Progress);
        plan = new(source, options);
        wave = new(new(evaluator, meter), options, runner, meter, seed);
        components = integrand.Components;
        bool extends = options.HasTolerance && source.Complement() is not null && (long)options.Replications * components <= KeptReplications.MaxValues;
        replications = extends ? new KeptReplications(components) : new PooledReplications(new Moments[components], 0);
    }

    /// <summary>Takes in the replications first to first + count - 1 of a batch, and returns their evaluations.</summary>
    private delegate long TakeWave(int first, int count, Func<WaveResult> run);

    public static Estimate[] Execute(PointSource source, Func<BlockIntegrand> integrand, IntegrationOptions? options, CancellationToken cancellation)
    {
        options ??= new();
        var runner = new JobRunner(options.Processes, options.CheckpointPath, options.CheckpointInterval, cancellation);
        BlockIntegrand? checkedIntegrand = null;
        runner.Together(() =>
        {
            checkedIntegrand = integrand();
            options.Check(source);
        });
        return new IntegrationRun(source, checkedIntegrand!, options, runner).Run(source);
    }

    private Estimate[] Run(PointSource source)
    {
        Add(source, options.Replications);
        while (true)
        {
            Estimate[] estimates = Estimates(source);
            switch (plan.Next(source, estimates, setsUsed, canExtend: replications is KeptReplications))
            {
                case Step.Extend:
                    Extend(source.Complement()!, (KeptReplications)replications);
                    source = source.Doubled()!;
                    break;
                case Step.Restart(PointSource larger):
                    (source, replications) = (larger, new PooledReplications(new Moments[components], 0));
                    Add(source, options.Replications);
                    break;
                case Step.Replicate(int count):
                    if (replications is KeptReplications kept) replications = kept.Pooled();
                    Add(source, count);
                    break;
                default:
                    runner.Finish(meter.Report);
                    return estimates;
            }
        }
    }

    private void Add(PointSource source, int count)
    {
        InWaves(source, setsUsed, count, (_, size, run) => replications.Add(size, runner, run));
        setsUsed += count * source.SetsPerReplication;
    }

    private void Extend(PointSource complement, KeptReplications kept) =>
        InWaves(complement, 0, kept.Count, (first, _, run) => kept.Extend(first, runner, run));

    private void InWaves(PointSource source, int firstSet, int count, TakeWave take)
    {
        for (int done = 0, size; done < count; done += size)
        {
            size = Math.Min(count - done, wave.MaxReplications(source));
            long later = SamplingPlan.Cost(source, count - done - size);
            evaluations += take(done, size, () => wave.Run(source, firstSet + done * source.SetsPerReplication, size, evaluations, later));
            meter.Set(evaluations, evaluations + later);
        }
    }

    private Estimate[] Estimates(PointSource source)
    {
        bool unbiased = options.RandomShift || source.IsUniformUnshifted;
        int count = replications.Count;
        double quantile = options.HasTolerance ? Estimate.StudentQuantile(options.ConfidenceLevel, count - 1) : 0;
        return Array.ConvertAll(replications.Moments, m => new Estimate
        {
            Value = m.Mean.Hi,
            StandardError = unbiased ? m.StandardError(count) : double.PositiveInfinity,
            ConfidenceLevel = options.ConfidenceLevel,
            Replications = count,
            MaxPoints = source.MaxPoints,
            Evaluations = evaluations,
            Seed = seed,
            Converged = !options.HasTolerance || quantile * m.StandardError(count) <= plan.Tolerance(m.Mean.Hi),
        });
    }

    // The integrand at one fixed point, by which a checkpoint notices that the function was edited.
    private static double[] Probe(BlockEvaluator evaluator)
    {
        var point = new PaddedPoints(null, 1, evaluator.Dimension, seed: 0, index: -1);
        var sums = new DoubleDouble[evaluator.Components];
        new RangeSum(evaluator, new(null)).Compute(point, 0, 1, sums, CancellationToken.None);
        return Array.ConvertAll(sums, sum => sum.Hi);
    }
}
