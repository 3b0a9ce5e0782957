using System.Numerics;

namespace LatticeGen;

/// <summary>Takes a block of points through the pipeline to the integrand, and makes the outputs from its values.</summary>
internal sealed class BlockEvaluator(Pipeline pipeline, BlockIntegrand integrand, int d)
{
    private readonly bool weighted = pipeline.HasWeights;
    private readonly ValueMap? valueMap = pipeline.Values ?? (pipeline.HasWeights ? ValueMap.Weighing : null);

    public int Dimension => d;

    /// <summary>The number of outputs.</summary>
    public int Components { get; } = pipeline.Values?.Outputs(integrand.Components) ?? integrand.Components;

    public Pipeline Pipeline => pipeline;

    public Regression? Regression => valueMap?.Regression;

    /// <summary>
    /// The points that fit the cache: a power of two that depends on the sizes alone, because it decides the order of summation.
    /// </summary>
    public int BlockSize => Math.Clamp(1 << BitOperations.Log2((uint)(16384 / Math.Max(d, Rows))), 8, 512);

    /// <summary>The doubles of working memory that a point takes.</summary>
    public int MemoryPerPoint => pipeline.MemoryPerPoint(d) + Rows;

    /// <summary>The doubles of a point's record: its weight, and the integrand's own components.</summary>
    public int RecordWidth => 1 + integrand.Components;

    private int Rows => Math.Max(Components, integrand.Components);

    /// <summary>Output c of point first + i at [c * count + i], somewhere in the memory.</summary>
    /// <param name="set">Where the points come from.</param>
    /// <param name="first">The index of the first.</param>
    /// <param name="count">How many there are.</param>
    /// <param name="memory"><see cref="MemoryPerPoint"/> doubles for each of at least as many points.</param>
    /// <param name="tally">Takes the Jacobians and what lies at unresolved points, unless it is empty.</param>
    /// <param name="cancellation">Checked before each call of the integrand.</param>
    /// <param name="record">Takes a row of <see cref="RecordWidth"/> for each point, unless it is empty.</param>
    public Span<double> Evaluate(
        PointSet set, int first, int count, Span<double> memory, Span<double> tally, CancellationToken cancellation,
        Span<double> record = default)
    {
        int room = memory.Length / MemoryPerPoint;
        Span<double> values = memory[..(Rows * count)];
        Block block = Points(set, first, count, memory[(Rows * room)..]);
        double excused = 0;
        ReadOnlySpan<double> ownWeights = pipeline.Excuse is var (note, _) ? block.Note(note) : [];
        var stakes = new Stakes(weighted ? block.Weights : [], ownWeights, pipeline.Excuse?.Limit ?? 0, new(ref excused));
        try
        {
            integrand.Evaluate(block.Points, d, stakes, values[..(integrand.Components * count)], cancellation);
        }
        catch (NonFiniteIntegrandException error) when (error.Point.Length == d
            && pipeline.Measure?.Hint(error.Point.AsSpan(), 0) is string hint)
        {
            throw error.With(hint);
        }

        if (!tally.IsEmpty) tally[Tally.Jacobians] += block.JacobianSum;
        for (int c = 0; !tally.IsEmpty && (block.HasUnresolved || excused > 0) && c < integrand.Components; c++)
        {
            // An excused value is taken to be as large as the largest beside it.
            Span<double> own = values.Slice(c * count, count);
            new Tally(Components).Sums(tally, c)[Tally.Unresolved] +=
                (block.HasUnresolved ? block.UnresolvedPart(own) : 0) + excused * Dense.Largest(own);
        }

        for (int i = 0; !record.IsEmpty && i < count; i++)
        {
            // The 0 that stands for an excused value is not one of the integrand's.
            Span<double> row = record.Slice(i * RecordWidth, RecordWidth);
            for (int c = 0; c < integrand.Components; c++) row[1 + c] = values[c * count + i];
            row[0] = excused > 0 && stakes.IsSlight(i) && row[1..].Contains(0) ? 0 : stakes.Weight(i);
        }

        valueMap?.Apply(ref block, values, integrand.Components);
        return values[..(Components * count)];
    }

    /// <summary>Stands for the points that the integrand would be given: the first, the middle and the last of a set.</summary>
    public string Fingerprint(PointSet set)
    {
        double[] memory = new double[pipeline.MemoryPerPoint(d)];
        return LatticeGen.Fingerprint.Of<double>(
            [.. new[] { 0, set.N / 2, set.N - 1 }.SelectMany(i => Points(set, i, 1, memory).Points.ToArray())]);
    }

    /// <summary>All the points that the integrand will be given for a set. It must take them point by point.</summary>
    public PlannedSet Plan(PointSet set)
    {
        var planned = new PlannedSet(new double[set.N][], new double[set.N]);
        double[] memory = new double[BlockSize * pipeline.MemoryPerPoint(d)];
        for (int first = 0; first < set.N; first += BlockSize)
        {
            Block block = Points(set, first, Math.Min(BlockSize, set.N - first), memory);
            block.Weights.CopyTo(planned.Weights.AsSpan(first));
            for (int i = 0; i < block.Count; i++) planned.Points[first + i] = block.Points.Slice(i * d, d).ToArray();
        }

        return planned;
    }

    // In the layout that the integrand takes.
    private Block Points(PointSet set, int first, int count, Span<double> memory)
    {
        Block block = pipeline.BlockIn(memory, d, count);
        block.First = first;
        bool byColumns = integrand.TakesColumns || !pipeline.IgnoresLayout;
        set.Write(first, byColumns ? new(block.Points, count, 1, count) : new(block.Points, count, d, 1));
        pipeline.Apply(ref block);
        if (!byColumns || integrand.TakesColumns) return block;

        Transposition.Apply(block.Points, d, block.Spare);
        block.Swap();
        return block;
    }
}
