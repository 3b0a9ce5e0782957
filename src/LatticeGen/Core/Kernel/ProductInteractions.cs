using System.Runtime.CompilerServices;

namespace LatticeGen.Core;

/// <summary>Product weights. The state is q = prod_j (1 + gamma_j^2 w_j) - 1, which is both the term and the slope.</summary>
internal sealed class ProductInteractions : Interactions
{
    /// <summary>The slices that one pass reads at once: few enough for the prefetcher to follow.</summary>
    public const int Streams = 8;

    public override int Rows => 1;

    /// <remarks>
    /// Let P_j be the peak of the first j factors and P that of all. Folding in factor j errs by at most c (P_j - 1),
    /// and later factors magnify that by at most P / P_j. Here c is 6u in doubles and 40u^2 in double-double, u = 2^-53.
    /// Light factors go first because they keep P_j - 1 small. Summing adds at most 16u or 128u^2 times P - 1.
    /// </remarks>
    public override StageBounds Bounds(double[] weights, DoubleDouble kernelAtZero)
    {
        const double U = DoubleDouble.Roundoff;
        DoubleDouble q = 0;
        double folding = 0, sensitivity = 0;
        foreach (double weight in weights)
        {
            DoubleDouble t = kernelAtZero * weight;
            q = q + t + q * t;
            folding += q.Hi / (1 + q.Hi);
            sensitivity += t.Hi / (1 + t.Hi);
        }

        double peak = 1 + q.Hi;
        double precisely = peak * (40 * U * U * folding + Kernel.RelativeError * sensitivity) + 128 * U * U * q.Hi;
        return new(q, peak * 6 * U * folding + 16 * U * q.Hi + precisely, precisely);
    }

    public override double SumInDoubles(
        double[] table, ReadOnlySpan<int> offsets, double[] weights, int count, CancellationToken cancellation) =>
            Lanes.Use512
            ? Sum<Lanes512>(table, offsets, weights, count, cancellation)
            : Sum<NativeLanes>(table, offsets, weights, count, cancellation);

    public override void Fold(
        ReadOnlySpan<double> wHi, ReadOnlySpan<double> wLo, double weight, int folded, Span<double> state, int count) =>
            SliceLoops.FoldPrecisely(wHi, wLo, weight, state, state.Slice(state.Length / 2), count);

    public override void Terms(ReadOnlySpan<double> state, Span<double> hi, Span<double> lo, int count)
    {
        state.Slice(0, count).CopyTo(hi);
        state.Slice(state.Length / 2, count).CopyTo(lo);
    }

    public override void Slopes(ReadOnlySpan<double> state, Span<double> hi, Span<double> lo, int count) => Terms(state, hi, lo, count);

    [MethodImpl(Lanes.Hot)]
    [SkipLocalsInit]
    private static double Sum<T>(double[] table, ReadOnlySpan<int> offsets, double[] weights, int count, CancellationToken cancellation)
        where T : struct, ILanes<T>
    {
        Span<double> q = Lanes.Align(stackalloc double[SliceLoops.Block + Lanes.Widest]);
        for (int j = 0; j < weights.Length; j += Streams)
        {
            cancellation.ThrowIfCancellationRequested();
            ReadOnlySpan<int> pass = offsets.Slice(j, Math.Min(Streams, weights.Length - j));
            SliceLoops.Fold<T>(ref table[0], pass, weights.AsSpan(j), ref q[0], Lanes.RoundUp(count, SliceLoops.Unroll), fresh: j == 0);
        }

        return weights.Length == 0 ? 0 : SliceLoops.Sum<T>(q, count);
    }
}
