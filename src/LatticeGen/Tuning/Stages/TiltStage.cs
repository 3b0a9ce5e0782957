namespace LatticeGen;

/// <summary>u = k y / (1 - y + k y) for each uniform variable: an importance map whose weights stay between k and 1 / k.</summary>
internal sealed class TiltStage(double[] tilts) : BlockTransform
{
    public override bool HasWeights => true;

    public override void Apply(ref Block block)
    {
        Span<double> weights = block.Weights;
        for (int j = 0; j < tilts.Length; j++)
        {
            double k = tilts[j];
            if (k == 1) continue;
            Span<double> y = block[j];
            for (int i = 0; i < y.Length; i++)
            {
                double inverse = 1 / (1 - y[i] + k * y[i]);
                y[i] *= k * inverse;
                weights[i] *= k * inverse * inverse;
            }
        }
    }
}
