using LatticeGen.Core;

namespace LatticeGen;

/// <summary>The Sobol' indices of every output. Its estimates are the outputs' means.</summary>
internal sealed class SensitivityQuestion(Inputs inputs) : Question
{
    private readonly Factors factors = Factors.Each(inputs.Names);
    private int singles;

    public override string Key => $"Sobol' indices, {NumberText.Of(singles)} single points to a pair";

    public override int PilotRoundsByHand => 0;

    public override int CallsPerPoint => factors.Calls + singles;

    public override void Bind(string[] outputs)
    {
        PickFreeze.CheckOutputs(factors, outputs.Length);
        Names = outputs;
    }

    public override int Unusable(double[] values) => Array.FindIndex(values, value => !double.IsFinite(value));

    public override int Components(FailurePolicy policy) => new PickFreeze(factors, Names.Length, policy).Components;

    public override double[] Terms(double[] values) => values;

    public override void Check(IntegrationOptions options, bool limitsRounds)
    {
        if (!inputs.Measure.IsIndependent)
            throw Require.Invalid(nameof(inputs), $"Sobol' indices need independent inputs, but these are correlated.");
        options.OnFailure.Check(double.IsFinite);
        if (options.MaxEvaluations is long budget) factors.CheckBudget(budget, options);
        singles = PlannedAnalysis.SinglesFor(factors, options with { Effort = options.GivenEffort ?? Effort.Thorough });
    }

    public override Estimate[] Answer(int d, IAnswers answers, IntegrationOptions options, CancellationToken cancellation)
    {
        factors.CheckBudget(options.MaxEvaluations!.Value, options);
        double[] skipped = [.. Names.Select(_ => double.NaN)];
        var alone = new JobRunner(group: null, checkpointPath: null, TimeSpan.Zero, cancellation);
        var design = new PickFreeze(factors, Names.Length, options.OnFailure);
        Sensitivities = new PlannedAnalysis(design, singles, options, Call, cancellation).Run(alone);
        return [.. Sensitivities.Select(indices => indices.Mean with { Converged = indices.Converged })];

        double[][][] Call(PlannedSet[] sets)
        {
            options.Schedule!.Prepare(sets, isPilot: false);
            return Array.ConvertAll(sets, set => Array.ConvertAll(set.Points, point => answers.At(point) ?? skipped));
        }
    }
}
