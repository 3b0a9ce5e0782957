namespace LatticeGen;

/// <summary>Takes a block of points through the pipeline to the integrand, and weights its values.</summary>
internal sealed class BlockEvaluator(Pipeline pipeline, BlockIntegrand integrand, int d)
{
    private readonly bool weighted = pipeline.HasWeights;

    public int Dimension => d;

    public int Components => integrand.Components;

    /// <summary>The doubles of working memory that a point takes.</summary>
    public int MemoryPerPoint => 2 * d + 1;

    /// <summary>Writes component c at point first + i, times the point's weight, to values[c * count + i].</summary>
    /// <param name="set">Where the points come from.</param>
    /// <param name="first">The index of the first.</param>
    /// <param name="memory"><see cref="MemoryPerPoint"/> doubles for each of at least as many points.</param>
    /// <param name="values">Its length decides the count.</param>
    /// <param name="cancellation">Checked before each call of the integrand.</param>
    public void Evaluate(PointSet set, int first, Span<double> memory, Span<double> values, CancellationToken cancellation)
    {
        int count = values.Length / Components, room = memory.Length / MemoryPerPoint;
        var block = new Block(memory.Slice(room, d * count), memory.Slice((d + 1) * room, d * count), memory[..count]);
        bool byColumns = integrand.TakesColumns || !pipeline.IgnoresLayout;
        set.Write(first, byColumns ? new(block.Points, count, 1, count) : new(block.Points, count, d, 1));
        pipeline.Apply(ref block);
        if (byColumns && !integrand.TakesColumns) ToRows(ref block);

        ReadOnlySpan<double> weights = weighted ? block.Weights : [];
        integrand.Evaluate(block.Points, d, weights, values, cancellation);
        for (int c = 0; weighted && c < Components; c++) Weigh(values.Slice(c * count, count), weights);
    }

    // A point of no weight counts as zero, whatever the integrand gave there.
    private static void Weigh(Span<double> values, ReadOnlySpan<double> weights)
    {
        for (int i = 0; i < values.Length; i++) values[i] = weights[i] == 0 ? 0 : weights[i] * values[i];
    }

    private void ToRows(ref Block block)
    {
        Span<double> rows = block.Spare;
        for (int j = 0; j < d; j++)
        {
            ReadOnlySpan<double> column = block[j];
            for (int i = 0; i < column.Length; i++) rows[i * d + j] = column[i];
        }

        block.Swap();
    }
}
