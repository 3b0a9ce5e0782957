using LatticeGen.Core;

namespace LatticeGen;

/// <summary>Notes each control variate, times the periodization's Jacobian and less its mean, so that its integral is 0.</summary>
internal sealed class ControlStage(Polynomial[] controls, Form form) : BlockTransform
{
    private readonly PolynomialEvaluator[] evaluators =
        Array.ConvertAll(controls, control => new PolynomialEvaluator(control, form.IsNormal));
    private readonly double[] means = Array.ConvertAll(controls, control => Basis.Mean(control, form.IsNormal));
    private readonly bool hasEdge = form.Part<EdgePart>() is not null;

    /// <summary>The notes of a tuning's own stage, at each of a set's points.</summary>
    public static (double[] Factors, double[][] Controls) At(PointSet set, TuningData tuning, CancellationToken cancellation)
    {
        (double[] factors, double[][] own) = (new double[set.N], Array.ConvertAll(tuning.Controls, _ => new double[set.N]));
        TunedPipeline.Visit(set, [.. TunedPipeline.Front(tuning), new ControlStage(tuning.Controls, tuning.Form)], (ref Block block) =>
        {
            block.Note(TunedPipeline.FactorNote).CopyTo(factors.AsSpan(block.First));
            for (int c = 0; c < own.Length; c++) block.Note(TunedPipeline.FirstControlNote + c).CopyTo(own[c].AsSpan(block.First));
        }, cancellation, own.Length);
        return (factors, own);
    }

    public override void Apply(ref Block block)
    {
        Span<double> factors = block.Note(TunedPipeline.FactorNote), sides = block.Note(TunedPipeline.SideNote);
        block.Weights.CopyTo(factors);
        for (int i = 0; hasEdge && i < factors.Length; i++) factors[i] *= EdgeStage.LiveFactor(sides[i]);
        for (int c = 0; c < evaluators.Length; c++)
        {
            Span<double> control = block.Note(TunedPipeline.FirstControlNote + c);
            evaluators[c].Evaluate(block.Points, control);
            Columns.Multiply(factors, control, control);
            Columns.Affine(-means[c], 1, control, control);
        }
    }
}
