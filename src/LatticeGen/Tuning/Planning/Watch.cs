using LatticeGen.Core;

namespace LatticeGen;

/// <summary>
/// What a pilot keeps of each point: the components, and then the stages' notes. Where there are too many components, each
/// that it watches is a sum of several, with random signs so that they do not cancel.
/// </summary>
internal sealed class Watch(int components, int notes = 0) : ValueMap
{
    private const int MostWatched = 64;

    public int Components => components;

    public int Count => Math.Min(components, MostWatched);

    public bool IsWhole => components <= MostWatched;

    public override int Outputs(int components) => Count + notes;

    public override void Apply(ref Block block, Span<double> values, int components)
    {
        int count = block.Count;
        var signs = new RandomStream(0, Purpose.Pilot, 0);
        for (int c = Count; c < components; c++)
            Columns.AddScaled(2 * signs.NextBelow(2) - 1, values.Slice(c * count, count), values[(c % Count * count)..]);
        for (int note = 0; note < notes; note++) block.Note(TunedPipeline.FactorNote + note).CopyTo(values[((Count + note) * count)..]);
    }
}
