using LatticeGen.Core;

namespace LatticeGen;

/// <summary>
/// For the integrand that was tuned: weight * (value - offset) + offset - control, then each control without its
/// constant. The pilot cannot tell well how much a control helps the final lattice, so the replications correct that.
/// </summary>
internal sealed class TunedValues(TuningData tuning) : ValueMap
{
    private readonly int[] varying = [.. Enumerable.Range(0, tuning.Controls.Length).Where(c => !tuning.Controls[c].IsConstant)];
    private readonly double[] means = Array.ConvertAll(tuning.Controls, control => Basis.Mean(control, tuning.Form.IsNormal));

    public override Regression? Regression => varying.Length == 0 ? null
        : new(tuning.Offsets.Length, c => varying.Contains(c) ? [tuning.Offsets.Length + Array.IndexOf(varying, c)] : []);

    public override int Outputs(int components) => components + varying.Length;

    public override void Apply(ref Block block, Span<double> values, int components)
    {
        TunedPipeline.WeighByMeasure(ref block, values, components);
        for (int c = 0; c < components; c++)
        {
            Span<double> row = values.Slice(c * block.Count, block.Count);
            Columns.Affine(-tuning.Offsets[c], 1, row, row);
            Columns.Weigh(row, block.Note(TunedPipeline.WeightNote));
            if (tuning.Controls.Length > 0) Columns.AddScaled(-1, block.Note(TunedPipeline.FirstControlNote + c), row);
            Columns.Affine(tuning.Offsets[c], 1, row, row);
        }

        for (int k = 0; k < varying.Length; k++)
        {
            Span<double> row = values.Slice((components + k) * block.Count, block.Count);
            Columns.Affine(means[varying[k]], -means[varying[k]], block.Note(TunedPipeline.FactorNote), row);
            Columns.AddScaled(1, block.Note(TunedPipeline.FirstControlNote + varying[k]), row);
        }
    }
}

/// <summary>
/// For any integrand: the weighted values, then the weight less 1, then each control with its offset. How much of these
/// to take off is fitted afterwards, so they cannot harm an integrand that they do not suit.
/// </summary>
internal sealed class ReusedValues(TuningData tuning, int components) : ValueMap
{
    // The weights of a narrowed map have tails too heavy for a control.
    private readonly bool weightIsTame = tuning.Form.Scales.All(scale => scale >= 1);

    public override Regression Regression => new(components, c => [.. Own(c), components]);

    public override int Outputs(int components) => components + 1 + tuning.Controls.Length;

    public override void Apply(ref Block block, Span<double> values, int components)
    {
        int count = block.Count;
        Weighing.Apply(ref block, values, components);
        Span<double> weights = block.Note(TunedPipeline.WeightNote), excess = values.Slice(components * count, count);
        if (weightIsTame) Columns.Affine(-1, 1, weights, excess);
        else excess.Clear();
        for (int c = 0; c < tuning.Controls.Length; c++)
        {
            Span<double> control = values.Slice((components + 1 + c) * count, count);
            Columns.Affine(-tuning.Offsets[c], tuning.Offsets[c], weights, control);
            Columns.AddScaled(1, block.Note(TunedPipeline.FirstControlNote + c), control);
        }
    }

    private int[] Own(int component) => tuning.Controls.Length == 0 ? [] : [components + 1 + (tuning.Controls.Length == components ? component : 0)];
}
