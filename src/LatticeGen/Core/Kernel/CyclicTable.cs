using System.Buffers;
using System.Runtime.CompilerServices;

namespace LatticeGen.Core;

/// <summary>
/// W[i] = w(g^i) for a primitive root g. With n = g^i and z_j = g^(k_j), coordinate j of the points reads
/// W[i + k_j]: a contiguous slice. The table runs one block past its period, so no block wraps.
/// </summary>
internal sealed class CyclicTable : IDisposable
{
    /// <summary>The slices that one pass reads at once: few enough for the prefetcher to follow.</summary>
    public const int Streams = 8;

    private const int Block = SliceLoops.Block;
    private const int MaxPooled = 1 << 20;

    private readonly double[] hi, lo;

    public CyclicTable(Kernel kernel, Ring ring, int root, int threads, CancellationToken cancellation)
    {
        Ring = ring;
        Period = ring.Classes;
        int length = Period + Lanes.RoundUp(Math.Min(Period, Block), SliceLoops.Unroll);
        hi = Rent(length);
        lo = Rent(length);

        KernelValues values = kernel.On(ring, threads, cancellation);
        int[] powers = ring.Powers(root, Math.Min(Period, Block));
        Workers.For((Period + Block - 1) / Block, Period < 1 << 17 ? 1 : threads, (block, _) =>
        {
            int first = block * Block;
            Span<int> residues = stackalloc int[Math.Min(Block, Period - first)];
            ring.Scale(powers, ring.Power(root, first), residues);
            values(residues, hi.AsSpan(first), lo.AsSpan(first));
        }, cancellation);
        for (int i = Period; i < length; i++) (hi[i], lo[i]) = (hi[i - Period], lo[i - Period]);
    }

    public Ring Ring { get; }

    public int Period { get; }

    /// <summary>One period of W in doubles.</summary>
    public ReadOnlySpan<double> Values => hi.AsSpan(0, Period);

    /// <summary>e^2 of the leading dimensions of a stage, within that stage's bound for the precision.</summary>
    /// <param name="stage">The dimensions and their weights.</param>
    /// <param name="exponents">k_j modulo the period, in the stage's order.</param>
    /// <param name="precise">Double-double in place of doubles.</param>
    /// <param name="threads">The most threads to use.</param>
    /// <param name="cancellation">Stops the sum.</param>
    public DoubleDouble SquaredError(Stage stage, int[] exponents, bool precise, int threads, CancellationToken cancellation)
    {
        BlockSum.Terms terms = precise
            ? (first, count, token) => SumPrecisely(stage.Weights, exponents, first, count, token)
            : Lanes.Use512 ? (first, count, token) => Sum<Lanes512>(stage.Weights, exponents, first, count, token)
            : (first, count, token) => Sum<NativeLanes>(stage.Weights, exponents, first, count, token);
        DoubleDouble sum = BlockSum.Of(Period, stage.Weights.Length * (precise ? 6L : 1), threads, terms, cancellation);
        return (stage.AtOrigin + sum * Ring.Multiplicity) / Ring.Size;
    }

    public void Dispose()
    {
        if (hi.Length > MaxPooled) return;
        ArrayPool<double>.Shared.Return(hi);
        ArrayPool<double>.Shared.Return(lo);
    }

    private static double[] Rent(int length) => length <= MaxPooled ? ArrayPool<double>.Shared.Rent(length) : new double[length];

    [MethodImpl(Lanes.Hot)]
    [SkipLocalsInit]
    private double Sum<T>(double[] weights, int[] exponents, int first, int count, CancellationToken cancellation)
        where T : struct, ILanes<T>
    {
        Span<double> q = Lanes.Align(stackalloc double[Block + Lanes.Widest]);
        Span<int> offsets = stackalloc int[Streams];
        for (int j = 0; j < weights.Length; j += Streams)
        {
            cancellation.ThrowIfCancellationRequested();
            int streams = Math.Min(Streams, weights.Length - j);
            for (int s = 0; s < streams; s++) offsets[s] = Offset(exponents[j + s], first);
            SliceLoops.Fold<T>(ref hi[0], offsets.Slice(0, streams), weights.AsSpan(j), ref q[0], Lanes.RoundUp(count, SliceLoops.Unroll), fresh: j == 0);
        }

        return weights.Length == 0 ? 0 : SliceLoops.Sum<T>(q, count);
    }

    [MethodImpl(Lanes.Hot)]
    private DoubleDouble SumPrecisely(double[] weights, int[] exponents, int first, int count, CancellationToken cancellation)
    {
        Span<double> qHi = Lanes.Align(stackalloc double[2 * Block + Lanes.Widest]), qLo = qHi.Slice(Block);
        for (int j = 0; j < weights.Length; j++)
        {
            cancellation.ThrowIfCancellationRequested();
            int offset = Offset(exponents[j], first);
            SliceLoops.FoldPrecisely(hi.AsSpan(offset), lo.AsSpan(offset), weights[j], qHi, qLo, count);
        }

        return SliceLoops.SumPrecisely(qHi, qLo, count);
    }

    private int Offset(int exponent, int first) => IntegerRing.Reduce(exponent + first - Period, Period);
}
