using LatticeGen.Core;

namespace LatticeGen;

/// <summary>z = shift + Q (scales y), with the ratio of the normal densities at z and at y as its weight.</summary>
internal sealed class ImportanceStage : BlockTransform
{
    private readonly double[] scales, turnedShift;
    private readonly Rotation rotation;

    public ImportanceStage(Form form, int d)
    {
        scales = form.Scales.Length > 0 ? form.Scales : [.. Enumerable.Repeat(1.0, d)];
        turnedShift = form.Shift.Length > 0 ? Rotation.TurnBack(form.Reflections, form.Shift) : new double[d];
        rotation = new(form.Reflections);
    }

    public override bool HasWeights => true;

    public override int Roundings =>
        8 + (int)(2 * Dense.Dot(turnedShift, turnedShift) + scales.Sum(scale => 4 * Math.Abs(Math.Log(scale))));

    // The density of z does not change under Q, so the shift is added before it.
    public override void Apply(ref Block block)
    {
        Span<double> logWeight = block.Spare[..block.Count];
        logWeight.Fill(scales.Sum(scale => scale == 1 ? 0 : Math.Log(scale)));
        for (int j = 0; j < scales.Length; j++)
        {
            if (scales[j] != 1 || turnedShift[j] != 0) TailDamping.Widen(block[j], turnedShift[j], scales[j], logWeight);
        }

        VectorMath.MultiplyByExp(logWeight, block.Weights);
        rotation.Apply(ref block);
    }
}
