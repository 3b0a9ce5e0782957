using LatticeGen.Core;

namespace LatticeGen;

/// <summary>
/// The way of a point: a map for each coordinate, the measure's uniforms or normals, any rotation and importance
/// map, and the measure's own map.
/// </summary>
internal sealed record Pipeline
{
    private readonly BlockTransform[] stages;

    public Pipeline(IEnumerable<BlockTransform> stages) => this.stages = [.. stages];

    public bool HasWeights => Array.Exists(stages, stage => stage.HasWeights);

    /// <summary>The units of roundoff by which an estimate can be off in any case. The value itself takes two.</summary>
    public int Roundings => 2 + stages.Sum(stage => stage.Roundings);

    /// <summary>Where the points end up, if that is not the unit cube.</summary>
    public Measure? Measure { get; init; }

    /// <summary>Whether every coordinate gets the same map and no weight, so that points can have any layout.</summary>
    public bool IgnoresLayout { get; private init; }

    /// <summary>How many notes the stages keep for each point.</summary>
    public int Notes { get; init; }

    /// <summary>Where values that are not finite are excused: at the points whose weight in this note is below the limit.</summary>
    public (int Note, double Limit)? Excuse { get; init; }

    /// <summary>Whether the Jacobians that it sums are the weights of an importance map that has no bound.</summary>
    public bool IsNarrowed { get; init; }

    /// <summary>Null where the values are only to be weighted.</summary>
    public ValueMap? Values { get; init; }

    /// <summary>A user's own choice: one periodization on the lattice's coordinates, and a measure.</summary>
    public static Pipeline Of(Periodization? periodization, int latticeDimension, int dimension, Measure? measure, int dampedTails = 0)
    {
        var stages = new List<BlockTransform>();
        if (periodization is not null) stages.Add(new SameMap(periodization, latticeDimension));
        if (measure is { TakesNormals: true }) stages.Add(new NormalScores(periodization?.HasJacobian == true ? latticeDimension : 0));
        if (dampedTails > 0) stages.Add(new TailDamping(dampedTails));
        if (measure is { IsIdentity: false }) stages.Add(new MeasureMap(measure));
        bool mapsAllAlike = periodization is null || (!periodization.HasJacobian && latticeDimension == dimension);
        return new(stages) { IgnoresLayout = mapsAllAlike && measure is null, Measure = measure };
    }

    /// <inheritdoc cref="BlockTransform.Unmet"/>
    public double Unmet(double points) => stages.Sum(stage => stage.Unmet(points));

    public int MemoryPerPoint(int d) => 2 * d + 2 + Notes;

    /// <summary>Lays a block out in memory that has <see cref="MemoryPerPoint"/> doubles for each of at least as many points.</summary>
    public Block BlockIn(Span<double> memory, int d, int count)
    {
        int room = memory.Length / MemoryPerPoint(d);
        Span<double> points = memory.Slice(2 * room, d * count), spare = memory.Slice((d + 2) * room, d * count);
        return new(points, spare, memory[..count], memory.Slice(room, count), memory[((2 * d + 2) * room)..]);
    }

    public void Apply(ref Block block)
    {
        block.Weights.Fill(1);
        foreach (BlockTransform stage in stages) stage.Apply(ref block);
    }

    private sealed class SameMap(Periodization map, int coordinates) : BlockTransform
    {
        public override bool HasWeights => map.HasJacobian;

        public override int Roundings => coordinates * map.Roundings;

        public override void Apply(ref Block block)
        {
            if (!map.HasJacobian)
            {
                map.Apply(block.Points[..(coordinates * block.Count)], []);
                return;
            }

            for (int j = 0; j < coordinates; j++)
            {
                map.Apply(block[j], block.Weights);
                block.MarkUnresolved(block[j], -1, 1 - DoubleDouble.Roundoff);
            }

            block.JacobianSum = Columns.Sum(block.Weights);
        }
    }
}

/// <summary>
/// From uniform variables to standard normal ones. Only smooth maps, on so many leading ones, reach the end of their range.
/// </summary>
internal sealed class NormalScores(int smoothlyMapped) : BlockTransform
{
    public override int Roundings => 8;

    public override void Apply(ref Block block)
    {
        block.MarkUnresolved(block.Points[..(smoothlyMapped * block.Count)], DoubleDouble.Roundoff, 2);
        StandardNormal.FromUniform(block.Points);
    }
}

/// <summary>The last stage: from a measure's uniforms or normals to the integrand's variables.</summary>
internal sealed class MeasureMap(Measure measure) : BlockTransform
{
    public override bool HasWeights => measure.HasWeights;

    public override int Roundings => measure.Roundings;

    public override void Apply(ref Block block)
    {
        measure.Apply(block.Points, block.Spare, block.Weights);
        block.Swap();
        measure.MarkEnds(ref block, 0);
    }
}
