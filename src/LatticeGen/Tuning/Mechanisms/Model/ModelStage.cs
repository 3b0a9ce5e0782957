using LatticeGen.Core;

namespace LatticeGen;

/// <summary>Notes a stored model's components at the measure's variables, each times the point's weight and less its mean.</summary>
internal sealed class ModelStage(ModelData data, int d, int firstNote) : BlockTransform
{
    private readonly Surrogate model = new(data);
    private readonly double[] means = Array.ConvertAll(data.Heads, head => head.Means.Average());

    public override void Apply(ref Block block)
    {
        model.Evaluate(block.Points, d, default, block.Notes(firstNote, means.Length), CancellationToken.None);
        for (int c = 0; c < means.Length; c++)
        {
            Span<double> note = block.Note(firstNote + c);
            Columns.Weigh(note, block.Weights);
            Columns.Affine(-means[c], 1, note, note);
        }
    }
}
