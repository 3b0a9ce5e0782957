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

    // The density of z does not change under Q, so the shift is added before it.
    public override void Apply(ref Block block)
    {
        Span<double> logWeight = block.Spare[..block.Count];
        logWeight.Fill(scales.Sum(scale => scale == 1 ? 0 : Math.Log(scale)));
        for (int j = 0; j < scales.Length; j++)
        {
            if (scales[j] == 1 && turnedShift[j] == 0) continue;
            Span<double> y = block[j];
            for (int i = 0; i < y.Length; i++)
            {
                double z = turnedShift[j] + scales[j] * y[i];
                logWeight[i] += 0.5 * (y[i] - z) * (y[i] + z);
                y[i] = z;
            }
        }

        for (int i = 0; i < logWeight.Length; i++) block.Weights[i] *= Math.Exp(Math.Min(logWeight[i], 600));
        rotation.Apply(ref block);
    }
}
