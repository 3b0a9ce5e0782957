using LatticeGen.Core;

namespace LatticeGen;

/// <summary>Notes each control variate, times the periodization's Jacobian and less its mean, so that its integral is 0.</summary>
internal sealed class ControlStage(Polynomial[] controls, Form form) : BlockTransform
{
    private readonly PolynomialEvaluator[] evaluators =
        Array.ConvertAll(controls, control => new PolynomialEvaluator(control, form.IsNormal));
    private readonly double[] means = Array.ConvertAll(controls, control => Basis.Mean(control, form.IsNormal));
    private readonly bool hasEdge = form.Part<EdgePart>() is not null;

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
