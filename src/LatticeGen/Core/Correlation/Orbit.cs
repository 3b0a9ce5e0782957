using System.Runtime.CompilerServices;

namespace LatticeGen.Core;

/// <summary>
/// The points n = g^i of one cycle, as a search by components builds them up. The next component g^k adds
/// gamma^2 sum_i (Gamma_1^2 + q[i]) W[i + k] to their terms, so only the correlation S[k] of q and W depends on it.
/// </summary>
/// <remarks>Sums are in units of 1 / scale, a power of two that the search chooses to keep them in range.</remarks>
internal sealed class Orbit
{
    private const int Block = SliceLoops.Block;

    private readonly CyclicTable table;
    private readonly Interactions interactions;
    private readonly int threads, stride;
    private readonly CancellationToken cancellation;
    private readonly double[][] states;
    private readonly double[] qHi, qLo, squares;
    private readonly double kernelSquares;
    private DoubleCorrelator? rough;
    private PreciseCorrelator? precise;
    private int folded;

    public Orbit(CyclicTable table, Interactions interactions, int threads, CancellationToken cancellation)
    {
        (this.table, this.interactions, this.cancellation) = (table, interactions, cancellation);
        this.threads = (long)Period * interactions.Rows < 1 << 15 ? 1 : threads;
        stride = Lanes.RoundUp(Math.Min(Period, Block));
        states = [.. Enumerable.Range(0, (Period + Block - 1) / Block).Select(_ => new double[2 * interactions.Rows * stride])];
        (qHi, qLo) = (new double[Lanes.RoundUp(Period)], new double[Lanes.RoundUp(Period)]);
        squares = new double[states.Length];
        foreach (double w in table.Values) kernelSquares += w * w;
    }

    public int Period => table.Period;

    /// <summary>|q| |W|, which bounds every S[k], and which their rounding errors are in proportion to.</summary>
    public double Size => Math.Sqrt(squares.Sum()) * Math.Sqrt(kernelSquares);

    /// <summary>Forgets all components.</summary>
    public void Reset()
    {
        foreach (double[] values in states.Concat([qHi, qLo, squares])) values.AsSpan().Clear();
        folded = 0;
    }

    /// <summary>Gives back the memory of its transforms.</summary>
    public void Release()
    {
        rough?.Release();
        precise?.Release();
        (rough, precise) = (null, null);
    }

    /// <summary>Takes in the component g^k with the weight gamma^2.</summary>
    public void Fold(int k, double weight, double scale)
    {
        const int Run = 16;
        Workers.For((states.Length + Run - 1) / Run, threads, (run, _) =>
        {
            for (int block = run * Run; block < Math.Min(states.Length, (run + 1) * Run); block++) FoldBlock(block, k, weight, scale);
        }, cancellation);
        folded++;
    }

    public void Correlate(double[] sums) => (rough ??= new(table, threads, cancellation)).Correlate(qHi, sums, threads, cancellation);

    public void Correlate(DoubleDouble[] sums) =>
        (precise ??= new(table, threads, cancellation)).Correlate(qHi, qLo, sums, threads, cancellation);

    /// <summary>S[k] alone, in double-double and in one fixed order: within 128 u^2 <see cref="Size"/> of the truth.</summary>
    public DoubleDouble Sum(int k) => BlockSum.Of(Period, 4, threads, (first, count, _) =>
    {
        table.Slice(k, first, out ReadOnlySpan<double> wHi, out ReadOnlySpan<double> wLo);
        return SliceLoops.DotPrecisely(qHi.AsSpan(first), qLo.AsSpan(first), wHi, wLo, count);
    }, cancellation);

    // Scales q, and returns its sum of squares, in an order that no vector width changes.
    [MethodImpl(Lanes.Hot)]
    [SkipLocalsInit]
    private static double Scale<T>(Span<double> hi, Span<double> lo, double scale)
        where T : struct, ILanes<T>
    {
        Span<double> sums = stackalloc double[Lanes.Widest];
        T lanes = default, factor = lanes.Splat(scale);
        ref double high = ref hi[0], low = ref lo[0];
        for (int lane = 0; lane < Lanes.Widest; lane += lanes.Count)
        {
            T sum = lanes.Splat(0);
            for (nint i = lane; i < hi.Length; i += Lanes.Widest)
            {
                T q = lanes.Load(ref high, i).Mul(factor);
                q.Store(ref high, i);
                lanes.Load(ref low, i).Mul(factor).Store(ref low, i);
                sum = sum.Add(q.Mul(q));
            }

            sum.Store(ref sums[lane], 0);
        }

        return sums[0] + sums[1] + sums[2] + sums[3] + sums[4] + sums[5] + sums[6] + sums[7];
    }

    private void FoldBlock(int block, int k, double weight, double scale)
    {
        int first = block * Block, count = Math.Min(Block, Period - first);
        Span<double> hi = qHi.AsSpan(first, Lanes.RoundUp(count)), lo = qLo.AsSpan(first, hi.Length);
        table.Slice(k, first, out ReadOnlySpan<double> wHi, out ReadOnlySpan<double> wLo);
        interactions.Fold(wHi, wLo, weight, folded, states[block], count);
        interactions.Slopes(states[block], hi, lo, count);
        hi.Slice(count).Clear();
        lo.Slice(count).Clear();
        squares[block] = Lanes.Use512 ? Scale<Lanes512>(hi, lo, scale) : Scale<NativeLanes>(hi, lo, scale);
    }
}
