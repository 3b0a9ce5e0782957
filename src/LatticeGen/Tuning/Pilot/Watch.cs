using LatticeGen.Core;

namespace LatticeGen;

/// <summary>
/// The few components that a pilot looks at, followed by the point's weight. Of an integrand with many, it sees
/// sums with random signs, of all components brought to one scale.
/// </summary>
internal sealed class Watch : ValueMap
{
    public const int MaxWatched = 8;

    private readonly double[][] mixtures = [];

    /// <summary>Watches every component as it is.</summary>
    public Watch(int components) => Count = components;

    /// <summary>Mixes the components, by their means and spreads in a first sample.</summary>
    public Watch(Sample first)
    {
        Count = MaxWatched;
        Means = Array.ConvertAll(first.Values, values => values.Sum(value => value / values.Length));
        double[] spreads = [.. first.Values.Select((values, c) => values.Max(value => Math.Abs(value - Means[c])))];
        var random = new RandomStream(0, Purpose.Pilot, 0);
        mixtures =
            [.. Enumerable.Range(0, Count).Select(
                _ => Array.ConvertAll(spreads, spread => spread > 1e-290 ? (2 * random.NextBelow(2) - 1) / spread : 0))];
    }

    public int Count { get; }

    /// <summary>The mean of each component where they are mixed, else null.</summary>
    public double[]? Means { get; }

    public override int Outputs(int components) => Count + 1;

    public override void Apply(ref Block block, Span<double> values, int components)
    {
        int count = block.Count;
        TunedPipeline.WeighByMeasure(ref block, values, components);
        if (Means is not null)
        {
            double[] mixed = new double[Count * count];
            for (int m = 0; m < Count; m++)
                BlockProduct.Row(-Dense.Dot(mixtures[m], Means), mixtures[m], values, mixed.AsSpan(m * count, count));
            mixed.CopyTo(values);
        }

        block.Note(TunedPipeline.WeightNote).CopyTo(values[(Count * count)..]);
    }
}
