namespace LatticeGen;

/// <summary>What all batches of one call share: the integrand, the seed, the processes, and the count of what is spent.</summary>
internal sealed class Session
{
    private readonly Witnesses? witnesses;

    private Session(BlockIntegrand integrand, IntegrationOptions options, JobRunner runner)
    {
        if (runner.OwnsFile) (integrand, witnesses) = Witnesses.Of(integrand);
        (Integrand, Options, Runner, Meter) = (integrand, options, runner, new(options.Progress));
    }

    public BlockIntegrand Integrand { get; }

    public IntegrationOptions Options { get; }

    public JobRunner Runner { get; }

    public ProgressMeter Meter { get; }

    public long Seed { get; private set; }

    public long Evaluations { get; set; }

    /// <summary>The index of the next point set. No index serves twice, so every set is independent of all before.</summary>
    public int SetsUsed { get; set; }

    /// <summary>Checks the arguments on every process, so that a mistake on one ends the run on all.</summary>
    public static Session Open(
        Func<BlockIntegrand> integrand, IntegrationOptions? options, Action<IntegrationOptions> check, CancellationToken cancellation)
    {
        options ??= new();
        var runner = new JobRunner(options.Processes, options.CheckpointPath, options.CheckpointInterval, cancellation);
        BlockIntegrand? checkedIntegrand = null;
        runner.Together(() =>
        {
            checkedIntegrand = integrand();
            check(options);
            (checkedIntegrand, options) = CallGuard.Apply(checkedIntegrand, options, cancellation);
            options.Summary?.Check(checkedIntegrand.Components, options);
        });
        runner.Events = options.OnFailure.Stops ? null : options.Guard!.Failures;
        return new(checkedIntegrand!, options, runner);
    }

    /// <summary>The integrand at one fixed point, by which a checkpoint notices that the function was edited.</summary>
    public static double[] Probe(BlockEvaluator evaluator)
    {
        var point = new PaddedPoints(null, 1, evaluator.Dimension, seed: 0, index: -1);
        return evaluator.Evaluate(point, 0, 1, new double[evaluator.MemoryPerPoint], [], CancellationToken.None).ToArray();
    }

    /// <summary>Settles the seed with the other processes and any checkpoint.</summary>
    public void Agree(Func<string> source, Func<double[]> probe)
    {
        string form = Integrand is LogIntegrand ? ", for a logarithm"
            : Integrand is MarginIntegrand ? ", for a limit state"
            : Options.Summary is { } summary ? ", for " + summary.Description : "";
        var identity = new RunIdentity(() => Options.Describe(source() + form, Integrand.Components), probe, Options.Measure, witnesses);
        Seed = Runner.Agree(identity, Options.Seed);
    }

    /// <inheritdoc cref="SkippedCalls.ForPilot"/>
    public BlockIntegrand ForPilot(double[]? offsets) => (Options.Summary as SkippedCalls)?.ForPilot(Integrand, offsets) ?? Integrand;

    public BlockEvaluator EvaluatorFor(PointSource source)
    {
        BlockIntegrand integrand = (Options.Summary as SkippedCalls)?.ForBatch(Integrand, source.Offsets) ?? Integrand;
        return new(source.PipelineFor(Options, Integrand.Components), integrand, source.Dimension);
    }

    /// <summary>Ends the run, and returns its estimates as the caller wants them.</summary>
    public Estimate[] Finish(params Estimate[] estimates)
    {
        Runner.Finish(Meter.Report);
        if (Runner.Events is { Shared: > 0 and long failed }) estimates = Array.ConvertAll(estimates, estimate => estimate.After(failed));
        return Integrand is LogIntegrand { Shift: double shift } ? [LogIntegrand.Logarithm(estimates[0], shift)] : estimates;
    }
}
