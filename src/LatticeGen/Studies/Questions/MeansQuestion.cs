namespace LatticeGen;

/// <summary>The mean of every output.</summary>
internal class MeansQuestion : Question
{
    public override string Key => "means";

    public override int PilotRoundsByHand => 0;

    public override void Bind(string[] outputs) => Names = outputs;

    public override int Unusable(double[] values) => Array.FindIndex(values, value => !double.IsFinite(value));

    public override int Components(FailurePolicy policy) => Names.Length + (policy.Skips ? 1 : 0);

    public override double[] Terms(double[] values) => values;

    public override void Check(IntegrationOptions options, bool limitsRounds) => options.OnFailure.Check(double.IsFinite);

    public override Estimate[] Answer(int d, IAnswers answers, IntegrationOptions options, CancellationToken cancellation)
    {
        IntegrationOptions settled = options with
        {
            OnFailure = FailurePolicy.Stop,
            Summary = options.OnFailure.Skips ? new SkippedCalls(Names.Length, null) { KnownLevels = () => answers.Levels } : null,
        };
        BlockIntegrand integrand = BlockIntegrand.Of(Components(options.OnFailure), (ReadOnlySpan<double> x, Span<double> values) =>
        {
            if (answers.At(x) is { } outputs) outputs.CopyTo(values);
            else values[^1] = 1;
        });
        return Run(d, integrand, settled, cancellation);
    }

    protected virtual Estimate[] Run(int d, BlockIntegrand integrand, IntegrationOptions options, CancellationToken cancellation) =>
        TunedRun.Open(d, () => integrand, options, cancellation, mechanisms: Mechanisms).Integrate();
}
