namespace LatticeGen;

/// <summary>
/// The way of a point: a map for each coordinate, the measure's uniforms or normals, any rotation and importance
/// map, and the measure's own map.
/// </summary>
internal sealed class Pipeline(IEnumerable<BlockTransform> stages)
{
    private readonly BlockTransform[] stages = [.. stages];

    public bool HasWeights => Array.Exists(stages, stage => stage.HasWeights);

    /// <summary>Whether every coordinate gets the same map and no weight, so that points can have any layout.</summary>
    public bool IgnoresLayout { get; private init; }

    /// <summary>How many notes the stages keep for each point.</summary>
    public int Notes { get; init; }

    /// <summary>Null where the values are only to be weighted.</summary>
    public ValueMap? Values { get; init; }

    /// <summary>A user's own choice: one periodization on the lattice's coordinates, and a measure.</summary>
    public static Pipeline Of(Periodization? periodization, int latticeDimension, int dimension, Measure? measure)
    {
        var stages = new List<BlockTransform>();
        if (periodization is not null) stages.Add(new SameMap(periodization, latticeDimension));
        if (measure is { TakesNormals: true }) stages.Add(new NormalScores());
        if (measure is not null) stages.Add(new MeasureMap(measure));
        bool mapsAllAlike = periodization is null || (!periodization.HasJacobian && latticeDimension == dimension);
        return new(stages) { IgnoresLayout = mapsAllAlike && measure is null };
    }

    public int MemoryPerPoint(int d) => 2 * d + 1 + Notes;

    /// <summary>Lays a block out in memory that has <see cref="MemoryPerPoint"/> doubles for each of at least as many points.</summary>
    public Block BlockIn(Span<double> memory, int d, int count)
    {
        int room = memory.Length / MemoryPerPoint(d);
        return new(memory.Slice(room, d * count), memory.Slice((d + 1) * room, d * count), memory[..count], memory[((2 * d + 1) * room)..]);
    }

    public void Apply(ref Block block)
    {
        block.Weights.Fill(1);
        foreach (BlockTransform stage in stages) stage.Apply(ref block);
    }

    private sealed class SameMap(Periodization map, int coordinates) : BlockTransform
    {
        public override bool HasWeights => map.HasJacobian;

        public override void Apply(ref Block block)
        {
            if (!map.HasJacobian) map.Apply(block.Points[..(coordinates * block.Count)], []);
            for (int j = 0; map.HasJacobian && j < coordinates; j++) map.Apply(block[j], block.Weights);
        }
    }
}

/// <summary>From uniform variables to standard normal ones.</summary>
internal sealed class NormalScores : BlockTransform
{
    public override void Apply(ref Block block) => StandardNormal.FromUniform(block.Points);
}

/// <summary>The last stage: from a measure's uniforms or normals to the integrand's variables.</summary>
internal sealed class MeasureMap(Measure measure) : BlockTransform
{
    public override bool HasWeights => measure.HasWeights;

    public override void Apply(ref Block block)
    {
        measure.Apply(block.Points, block.Spare, block.Weights);
        block.Swap();
    }
}
