using LatticeGen.Core;

namespace LatticeGen;

/// <summary>
/// For the integrand that was tuned: weight * (value - offset) + offset - control, then twins with just the control's
/// constant. The pilot cannot tell well how much a control helps the final lattice, so the replications correct that.
/// </summary>
internal sealed class TunedValues(TuningData tuning) : ValueMap
{
    private readonly int[] varying = Twinned(tuning);
    private readonly double[] means = Array.ConvertAll(tuning.Controls, control => Basis.Mean(control, tuning.Form.IsNormal));

    public override Regression? Regression => varying.Length == 0 ? null
        : new(Components, c => varying.Contains(c) ? Components + Array.IndexOf(varying, c) : null, Shared: []);

    private int Components => tuning.Offsets.Length;

    /// <summary>The components that have a twin.</summary>
    public static int[] Twinned(TuningData tuning) =>
        [.. Enumerable.Range(0, tuning.Controls.Length).Where(c => !tuning.Controls[c].IsConstant)];

    public override int Outputs(int components) => components + varying.Length;

    public override double Cancelled(int output) =>
        Math.Abs(tuning.Offsets[Own(output)]) + (means.Length == 0 ? 0 : tuning.Controls[Own(output)].Size);

    public override double Offset(int component) => tuning.Offsets[component];

    public override void Apply(ref Block block, Span<double> values, int components)
    {
        int count = block.Count;
        TunedPipeline.WeighByMeasure(ref block, values, components);
        for (int c = 0, twins = 0; c < components; c++)
        {
            Span<double> row = values.Slice(c * count, count);
            Columns.Affine(-tuning.Offsets[c], 1, row, row);
            Columns.Weigh(row, block.Note(TunedPipeline.WeightNote));
            if (twins < varying.Length && varying[twins] == c)
            {
                Span<double> twin = values.Slice((components + twins++) * count, count);
                Columns.Affine(tuning.Offsets[c] + means[c], -means[c], block.Note(TunedPipeline.FactorNote), twin);
                Columns.AddScaled(1, row, twin);
            }

            if (means.Length > 0) Columns.AddScaled(-1, block.Note(TunedPipeline.FirstControlNote + c), row);
            Columns.Affine(tuning.Offsets[c], 1, row, row);
        }
    }

    private int Own(int output) => output < Components ? output : varying[output - Components];
}
