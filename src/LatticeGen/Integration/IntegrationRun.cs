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
    private readonly Moments[] moments;
    private int replications, setsUsed;
    private long evaluations;

    private IntegrationRun(PointSource source, BlockIntegrand integrand, IntegrationOptions options, JobRunner runner)
    {
        (this.options, this.runner) = (options, runner);
        var evaluator = new BlockEvaluator(source.PipelineFor(options), integrand, source.Dimension);
        seed = runner.Agree(() => options.Describe(source, integrand.Components), options.Seed, () => Probe(evaluator));
        meter = new(options.Progress);
        plan = new(source, options);
        wave = new(new(evaluator, meter), options, runner, meter, seed);
        moments = new Moments[integrand.Components];
    }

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
        for (int batch = options.Replications; ;)
        {
            AddReplications(source, batch);
            Estimate[] estimates = Estimates(source);
            if (plan.Next(source, estimates, setsUsed) is not var (next, count))
            {
                runner.Finish(meter.Report);
                return estimates;
            }

            if (next != source)
            {
                replications = 0;
                Array.Clear(moments);
            }

            (source, batch) = (next, count);
        }
    }

    private void AddReplications(PointSource source, int count)
    {
        for (int size; count > 0; count -= size)
        {
            size = Math.Min(count, wave.MaxReplications(source));
            long later = SamplingPlan.Cost(source, count - size);

            WaveSummary<Moments> summary = WaveSummary<Moments>.Remember(runner, () => RunWave(source, size, later));
            summary.Items.CopyTo(moments, 0);
            evaluations += summary.Evaluations;
            replications += size;
            setsUsed += size * source.SetsPerReplication;
            meter.Set(evaluations, evaluations + later);
        }
    }

    private WaveSummary<Moments> RunWave(PointSource source, int size, long later)
    {
        (long points, DoubleDouble[][] values) = wave.Run(source, setsUsed, size, evaluations, later);
        Moments[] after = [.. moments];
        for (int r = 0; r < values.Length; r++)
        {
            for (int c = 0; c < after.Length; c++) after[c] = after[c].With(values[r][c], replications + r + 1);
        }

        return new(points, after);
    }

    private Estimate[] Estimates(PointSource source)
    {
        bool unbiased = options.RandomShift || source.IsUniformUnshifted;
        double quantile = options.HasTolerance ? Estimate.StudentQuantile(options.ConfidenceLevel, replications - 1) : 0;
        return Array.ConvertAll(moments, m => new Estimate
        {
            Value = m.Mean.Hi,
            StandardError = unbiased ? m.StandardError(replications) : double.PositiveInfinity,
            ConfidenceLevel = options.ConfidenceLevel,
            Replications = replications,
            MaxPoints = source.MaxPoints,
            Evaluations = evaluations,
            Seed = seed,
            Converged = !options.HasTolerance || quantile * m.StandardError(replications) <= plan.Tolerance(m.Mean.Hi),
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
