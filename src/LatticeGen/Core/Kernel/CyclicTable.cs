using System.Buffers;
using System.Runtime.CompilerServices;

namespace LatticeGen.Core;

/// <summary>
/// W[i] = w(g^i) for a primitive root g. With n = g^i and z_j = g^(k_j), coordinate j of the points reads
/// W[i + k_j]: a contiguous slice. The table runs one block past its period, so no block wraps.
/// </summary>
internal sealed class CyclicTable : IDisposable
{
    private const int Block = SliceLoops.Block;
    private const int MaxPooled = 1 << 20;

    private readonly double[] hi, lo;

    public CyclicTable(Kernel kernel, Ring ring, int root, int threads, CancellationToken cancellation)
        : this(kernel, ring, root, ring.Classes, threads, cancellation)
    {
    }

    /// <summary>For a ring that is no field, where the powers of a root repeat up to sign after a shorter period.</summary>
    public CyclicTable(Kernel kernel, Ring ring, int root, int period, int threads, CancellationToken cancellation)
    {
        (Ring, Period) = (ring, period);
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

    /// <summary>What those doubles lack.</summary>
    public ReadOnlySpan<double> LowParts => lo.AsSpan(0, Period);

    /// <summary>W[first + exponent] onward, for one block.</summary>
    public void Slice(int exponent, int first, out ReadOnlySpan<double> wHi, out ReadOnlySpan<double> wLo)
    {
        int offset = Offset(exponent, first);
        wHi = hi.AsSpan(offset);
        wLo = lo.AsSpan(offset);
    }

    /// <summary>e^2 of the leading dimensions of a stage, within that stage's bound for the precision.</summary>
    /// <param name="stage">The dimensions and their weights.</param>
    /// <param name="exponents">k_j modulo the period, in the stage's order.</param>
    /// <param name="precise">Double-double in place of doubles.</param>
    /// <param name="threads">The most threads to use.</param>
    /// <param name="cancellation">Stops the sum.</param>
    public DoubleDouble SquaredError(Stage stage, int[] exponents, bool precise, int threads, CancellationToken cancellation)
    {
        BlockSum.Terms terms = precise
            ? (first, count, token) => SumPrecisely(stage, exponents, first, count, token)
            : (first, count, token) => Sum(stage, exponents, first, count, token);
        DoubleDouble sum = BlockSum.Of(Period, stage.Cost * (precise ? 6 : 1), threads, terms, cancellation);
        return (stage.AtOrigin + sum * Ring.Multiplicity) / Ring.Size;
    }

    /// <summary>The sum of one period.</summary>
    public DoubleDouble Sum(CancellationToken cancellation) => BlockSum.Of(Period, 1, 1, (first, count, _) =>
    {
        Span<double> block = Lanes.Align(stackalloc double[2 * Block + Lanes.Widest]);
        hi.AsSpan(first, count).CopyTo(block);
        lo.AsSpan(first, count).CopyTo(block.Slice(Block));
        return SliceLoops.SumPrecisely(block, block.Slice(Block), count);
    }, cancellation);

    public void Dispose()
    {
        if (hi.Length > MaxPooled) return;
        ArrayPool<double>.Shared.Return(hi);
        ArrayPool<double>.Shared.Return(lo);
    }

    private static double[] Rent(int length) => length <= MaxPooled ? ArrayPool<double>.Shared.Rent(length) : new double[length];

    [MethodImpl(Lanes.Hot)]
    private double Sum(Stage stage, int[] exponents, int first, int count, CancellationToken cancellation)
    {
        int[] offsets = ArrayPool<int>.Shared.Rent(stage.Weights.Length);
        for (int j = 0; j < stage.Weights.Length; j++) offsets[j] = Offset(exponents[j], first);
        double sum = stage.Interactions.SumInDoubles(hi, offsets, stage.Weights, count, cancellation);
        ArrayPool<int>.Shared.Return(offsets);
        return sum;
    }

    private DoubleDouble SumPrecisely(Stage stage, int[] exponents, int first, int count, CancellationToken cancellation) =>
        stage.SumPrecisely(count, (j, state, _) =>
        {
            Slice(exponents[j], first, out ReadOnlySpan<double> wHi, out ReadOnlySpan<double> wLo);
            stage.Interactions.Fold(wHi, wLo, stage.Weights[j], j, state, count);
        }, cancellation);

    private int Offset(int exponent, int first) => IntegerRing.Reduce(exponent + first - Period, Period);
}
