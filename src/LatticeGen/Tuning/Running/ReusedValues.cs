using LatticeGen.Core;

namespace LatticeGen;

/// <summary>
/// For any integrand: the weighted values, then twins with the tuning's offset and control taken off, then the weight
/// less 1, then any model. How much of these to use is fitted afterwards, so they cannot harm an integrand that they do not suit.
/// </summary>
internal sealed class ReusedValues(TuningData tuning, int components) : ValueMap
{
    // An integrand with other components than the model's takes up to so many of them as controls.
    private const int MostShared = 6;

    private readonly ModelHead[] heads = tuning.Model?.Heads ?? [];

    // The weights of a narrowed map have tails too heavy for a control.
    private readonly bool weightIsTame = tuning.Form.Part<StretchPart>() is not { Narrows: true };
    private readonly int twins = tuning.Controls.Length == 0 ? 0 : components;

    public override Regression Regression =>
        new(components, c => twins == 0 ? null : components + c, Shared: [components + twins]) { EstimatedOf = Models };

    private int FirstModel => components + twins + 1;

    public override int Outputs(int components) => FirstModel + heads.Length;

    public override double Cancelled(int output) =>
        output < components || output >= components + twins ? 0 : Math.Abs(tuning.Offsets[Own(output)]) + tuning.Controls[Own(output)].Size;

    public override void Apply(ref Block block, Span<double> values, int components)
    {
        int count = block.Count;
        Weighing.Apply(ref block, values, components);
        Span<double> weights = block.Note(TunedPipeline.WeightNote), excess = values.Slice((components + twins) * count, count);
        if (weightIsTame) Columns.Affine(-1, 1, weights, excess);
        else excess.Clear();
        block.Notes(TunedPipeline.ModelNote(tuning), heads.Length).CopyTo(values[(FirstModel * count)..]);
        for (int c = 0; c < twins; c++)
        {
            int own = Own(components + c);
            Span<double> twin = values.Slice((components + c) * count, count);
            Columns.Affine(tuning.Offsets[own], -tuning.Offsets[own], weights, twin);
            Columns.AddScaled(1, values.Slice(c * count, count), twin);
            Columns.AddScaled(-1, block.Note(TunedPipeline.FirstControlNote + own), twin);
        }
    }

    private int Own(int twin) => tuning.Controls.Length == components ? twin - components : 0;

    private EstimatedControl[] Models(int component)
    {
        int count = Math.Min(heads.Length, MostShared);
        IEnumerable<int> used = heads.Length == components ? [component] : Enumerable.Range(0, count).Select(k => k * heads.Length / count);
        return [.. used.Select(k => new EstimatedControl(FirstModel + k, Deviations(heads[k].Means)))];

        static double[] Deviations(double[] means) => Array.ConvertAll(means, mean => mean - means.Average());
    }
}
