using LatticeGen.Core;

namespace LatticeGen;

/// <summary>Shifted and scaled normal scores. They reach strong singularities, and are the importance map of version 1 files.</summary>
internal sealed class Stretch : Mechanism
{
    // Wide enough to reach the last place that doubles resolve, at 0 and at 1.
    private const double ForZero = 10, ForOne = 4;

    /// <summary>
    /// The integral then comes out right, or else the loss at the end shows, as it does where the integral does not exist.
    /// </summary>
    public static Form Reaching(Form form, int d, IEnumerable<(int Variable, bool AtZero, bool AtOne)> ends)
    {
        double[] scales = [.. Enumerable.Repeat(1.0, d)];
        foreach ((int j, bool atZero, bool atOne) in ends) scales[j] = atZero ? ForZero : atOne ? ForOne : 1;
        return (form with { IsNormal = true }).With(new StretchPart([], scales));
    }

    public override BlockTransform? Stage(TuningData tuning)
    {
        if (tuning.Form.Part<StretchPart>() is not { } part) return null;

        // The density of z does not change under a rotation, so the shift is added before it.
        double[] shift = part.Shift.Length == 0 ? new double[tuning.Dimension]
            : Reflections.TurnBack(tuning.Form.Part<RotationPart>()?.Reflections ?? [], part.Shift);
        return new Widening(shift, part.Scales.Length > 0 ? part.Scales : Array.ConvertAll(shift, _ => 1.0), part.Narrows);
    }

    public override IEnumerable<string> Describe(TuningData tuning)
    {
        if (tuning.Form.Part<StretchPart>() is not { } part) yield break;
        double[] scales = part.Scales.Length > 0 ? part.Scales : [1];
        double distance = Math.Sqrt(Dense.Dot(part.Shift, part.Shift));
        yield return FormattableString.Invariant(
            $"importance map: moved by {distance:0.0#} standard deviations, scaled by {scales.Min():g2} to {scales.Max():g2}");
    }

    // z = shift + scales y, with the ratio of the normal densities at z and at y as its weight.
    private sealed class Widening(double[] shift, double[] scales, bool narrows) : BlockTransform
    {
        public override bool HasWeights => true;

        public override int Roundings => 8 + (int)(2 * Dense.Dot(shift, shift) + scales.Sum(scale => 4 * Math.Abs(Math.Log(scale))));

        public override void Apply(ref Block block)
        {
            Span<double> logWeight = block.Spare[..block.Count];
            logWeight.Fill(scales.Sum(scale => scale == 1 ? 0 : Math.Log(scale)));
            for (int j = 0; j < scales.Length; j++)
            {
                if (scales[j] != 1 || shift[j] != 0) TailDamping.Widen(block[j], shift[j], scales[j], logWeight);
            }

            VectorMath.MultiplyByExp(logWeight, block.Weights);

            // These weights have no bound, and their mean shows whether the points reach the whole domain.
            if (narrows) block.JacobianSum = Columns.Sum(block.Weights);
        }
    }
}
