using LatticeGen.Core;

namespace LatticeGen;

/// <summary>One far quantile or shortfall of one output.</summary>
internal sealed class FarQuestion(string? output, FarFigure figure) : OneOutputQuestion(output, "whose tail is wanted")
{
    public override string Key => $"output {NumberText.Of(Place)}, its {figure.Name}";

    public override string Quantity => figure.Name;

    public override int Unusable(double[] values) => double.IsFinite(values[Place]) ? -1 : Place;

    // It is no mean of terms, so nothing is shown on the way.
    public override double[] Terms(double[] values) => [double.NaN];

    public override void Check(IntegrationOptions options, bool limitsRounds)
    {
        figure.Check(options);
        DistributionRun.Check(options);
        options.OnFailure.Check(double.IsFinite);
        CheckRounds(options, limitsRounds, "a far level");
    }

    public override Estimate[] Answer(int d, IAnswers answers, IntegrationOptions options, CancellationToken cancellation)
    {
        IntegrationOptions settled = options with { OnFailure = FailurePolicy.Stop };
        return [DistributionRun.Tail(d, x => answers.At(x)![Place], figure, settled, cancellation)];
    }
}
