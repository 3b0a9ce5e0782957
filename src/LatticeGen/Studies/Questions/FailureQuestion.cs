using LatticeGen.Core;

namespace LatticeGen;

/// <summary>The probability that one output is at or below a threshold.</summary>
internal sealed class FailureQuestion(string? output, double threshold) : OneOutputQuestion(output, "that is the limit state")
{
    public override string Key => $"output {NumberText.Of(Place)} at or below {NumberText.Of(threshold)}";

    public override string Quantity => $"probability of {NumberText.Of(threshold)} or less";

    public override int Unusable(double[] values) => double.IsNaN(values[Place]) ? Place : -1;

    public override double[] Terms(double[] values) => [values[Place] <= threshold ? 1 : 0];

    public override void Check(IntegrationOptions options, bool limitsRounds)
    {
        if (!double.IsFinite(threshold)) throw Require.OutOfRange(nameof(threshold), $"The threshold must be finite, but is {threshold}.");
        CheckRounds(options, limitsRounds, "a failure probability");
    }

    public override Estimate[] Answer(int d, IAnswers answers, IntegrationOptions options, CancellationToken cancellation)
    {
        // A skipped call counts as safe, which gives the probability of failing and of working. That is then divided by the latter's.
        double Margin(ReadOnlySpan<double> x) => answers.At(x) is { } values ? values[Place] - threshold : double.PositiveInfinity;
        IntegrationOptions settled = options with { OnFailure = FailurePolicy.Stop };
        TunedRun run =
            TunedRun.Open(d, () => new MarginIntegrand(Margin), settled, cancellation, mechanisms: [new JointDescents(), .. Mechanisms]);
        Estimate both = Reliability.FailureProbability(run, settled);
        if (!options.OnFailure.Skips) return [both];
        Estimate skipped = answers.SkippedShare(both);
        if (!(skipped.Value < 1)) throw SkippedCalls.NoneWorked();
        Estimate ratio = both.Times(1 / (1 - skipped.Value));

        // Whatever their correlation, the two relative errors do no worse than add.
        double added = ratio.Value * skipped.StandardError / (1 - skipped.Value);
        ratio = ratio with { StandardError = ratio.StandardError + added, CallFailureProbability = skipped };
        return [ratio with { Converged = ratio.Converged && (!options.HasTolerance || ratio.HalfWidth <= options.Tolerance(ratio.Value)) }];
    }
}
