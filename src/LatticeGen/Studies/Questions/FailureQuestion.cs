using LatticeGen.Core;

namespace LatticeGen;

/// <summary>The probability that one output is at or below a threshold. With no name given, the model must have just one.</summary>
internal sealed class FailureQuestion(string? output, double threshold) : Question
{
    private int place;

    public override string Key => $"output {NumberText.Of(place)} at or below {NumberText.Of(threshold)}";

    public override int PilotRoundsByHand => 11;

    public override void Bind(string[] outputs)
    {
        place = output is null ? outputs.Length == 1 ? 0 : -1
            : Array.FindIndex(outputs, name => name.Equals(output, StringComparison.OrdinalIgnoreCase));
        string wanted = output is null ? "Name the output that is the limit state" : $"There is no output '{output}'";
        Names = place >= 0
            ? [outputs[place]]
            : throw Require.Invalid(nameof(output), $"{wanted}. The model has {string.Join(", ", outputs)}.");
    }

    public override int Unusable(double[] values) => double.IsNaN(values[place]) ? place : -1;

    public override int Components(FailurePolicy policy) => 1;

    public override double[] Terms(double[] values) => [values[place] <= threshold ? 1 : 0];

    public override void Check(IntegrationOptions options, bool limitsRounds)
    {
        if (!double.IsFinite(threshold)) throw Require.OutOfRange(nameof(threshold), $"The threshold must be finite, but is {threshold}.");

        // On the way to a tolerance, the search for failures is made anew as the study grows.
        if (limitsRounds && options.HasTolerance)
            throw Require.Invalid(nameof(options), $"By hand or in limited rounds, a failure probability takes a budget and no tolerance.");
    }

    public override Estimate[] Answer(int d, IAnswers answers, IntegrationOptions options, CancellationToken cancellation)
    {
        // A skipped call counts as safe, which gives the probability of failing and of working. That is then divided by the latter's.
        double Margin(ReadOnlySpan<double> x) => answers.At(x) is { } values ? values[place] - threshold : double.PositiveInfinity;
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
