namespace LatticeGen.Core;

/// <summary>Sums a long range block by block, pairwise, in an order that does not depend on the threads.</summary>
internal static class BlockSum
{
    private const int BlocksPerChunk = 8;
    private const int Chunk = BlocksPerChunk * SliceLoops.Block;

    // Below this many terms a second thread costs more than it saves.
    private const long ParallelWork = 1 << 19;

    /// <summary>The sum over the terms first to first + count - 1, at most one block of them.</summary>
    public delegate DoubleDouble Terms(int first, int count, CancellationToken cancellation);

    public static DoubleDouble Of(int length, long costPerTerm, int threads, Terms terms, CancellationToken cancellation)
    {
        var chunks = new DoubleDouble[(length + (long)Chunk - 1) / Chunk];
        Workers.For(chunks.Length, length * costPerTerm < ParallelWork ? 1 : threads, SumChunk, cancellation);
        return DoubleDouble.PairwiseSum(chunks);

        void SumChunk(int chunk, CancellationToken token)
        {
            Span<DoubleDouble> blocks = stackalloc DoubleDouble[BlocksPerChunk];
            int used = 0;
            for (long first = (long)chunk * Chunk; first < length && used < BlocksPerChunk; first += SliceLoops.Block)
                blocks[used++] = terms((int)first, (int)Math.Min(SliceLoops.Block, length - first), token);
            chunks[chunk] = DoubleDouble.PairwiseSum(blocks.Slice(0, used));
        }
    }
}
