using System.Runtime.CompilerServices;

namespace LatticeGen.Core;

/// <summary>
/// The inner loops. A block holds q = prod_j (1 + g_j w_j) - 1 for its points, and a dimension is folded in as
/// q + t + q t with t = g w. Keeping the 1 out makes rounding errors scale with the weights.
/// </summary>
internal static class SliceLoops
{
    /// <summary>The points in a block, whose running products stay in the first-level cache.</summary>
    public const int Block = 1024;

    /// <summary>The double-precision loops take multiples of this many points.</summary>
    public const int Unroll = 8 * Lanes.Widest;

    /// <summary>Folds table[offsets[j] + i] with weights[j] into q[i], in doubles. A fresh block starts from q = 0.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Fold<T>(
        ref double table, ReadOnlySpan<int> offsets, ReadOnlySpan<double> weights, ref double q, int count, bool fresh)
        where T : struct, ILanes<T>
    {
        T lanes = default, one = lanes.Splat(1), zero = lanes.Splat(0);
        nint width = lanes.Count;
        weights = weights.Slice(0, offsets.Length);
        for (nint i = 0; i < count; i += 4 * width)
        {
            ref double block = ref Unsafe.Add(ref q, i);
            ref double row = ref Unsafe.Add(ref table, i);
            T q0 = zero, q1 = zero, q2 = zero, q3 = zero;
            if (!fresh)
            {
                q0 = lanes.Load(ref block, 0);
                q1 = lanes.Load(ref block, width);
                q2 = lanes.Load(ref block, 2 * width);
                q3 = lanes.Load(ref block, 3 * width);
            }

            for (int j = 0; j < offsets.Length; j++)
            {
                ref double slice = ref Unsafe.Add(ref row, offsets[j]);
                T g = lanes.Splat(weights[j]);
                T t0 = g.Mul(lanes.Load(ref slice, 0)), t1 = g.Mul(lanes.Load(ref slice, width));
                T t2 = g.Mul(lanes.Load(ref slice, 2 * width)), t3 = g.Mul(lanes.Load(ref slice, 3 * width));
                q0 = q0.MulAdd(t0.Add(one), t0);
                q1 = q1.MulAdd(t1.Add(one), t1);
                q2 = q2.MulAdd(t2.Add(one), t2);
                q3 = q3.MulAdd(t3.Add(one), t3);
            }

            q0.Store(ref block, 0);
            q1.Store(ref block, width);
            q2.Store(ref block, 2 * width);
            q3.Store(ref block, 3 * width);
        }
    }

    /// <summary>Sums a block in doubles, destroying it. No term passes through more than 12 additions.</summary>
    [MethodImpl(Lanes.Hot)]
    public static double Sum<T>(Span<double> q, int count)
        where T : struct, ILanes<T>
    {
        T lanes = default;
        ref double first = ref q[0];
        int length = count <= 64 ? 64 : count <= 256 ? 256 : Block;
        q.Slice(count, length - count).Clear();
        for (nint quarter = length / 4; quarter >= 16; quarter /= 4)
        {
            for (nint i = 0; i < quarter; i += lanes.Count)
            {
                T front = lanes.Load(ref first, i).Add(lanes.Load(ref first, i + quarter));
                front.Add(lanes.Load(ref first, i + 2 * quarter).Add(lanes.Load(ref first, i + 3 * quarter))).Store(ref first, i);
            }
        }

        double sum = 0;
        for (int i = 0; i < 16; i += 4) sum += (q[i] + q[i + 1]) + (q[i + 2] + q[i + 3]);
        return sum;
    }

    /// <summary>Folds one dimension into a block in double-double. The bits do not depend on the vector width.</summary>
    public static void FoldPrecisely(
        ReadOnlySpan<double> wHi, ReadOnlySpan<double> wLo, double weight, Span<double> qHi, Span<double> qLo, int count)
    {
        count = Lanes.RoundUp(count);
        ref double hi = ref Lanes.First(wHi, count), lo = ref Lanes.First(wLo, count);
        if (Lanes.Use512) FoldPrecisely<Lanes512>(ref hi, ref lo, weight, ref qHi[0], ref qLo[0], count);
        else FoldPrecisely<NativeLanes>(ref hi, ref lo, weight, ref qHi[0], ref qLo[0], count);
    }

    /// <summary>Sums a block in double-double by halving, destroying it. The bits do not depend on the vector width.</summary>
    public static DoubleDouble SumPrecisely(Span<double> hi, Span<double> lo, int count)
    {
        int length = Lanes.Widest;
        while (length < count) length *= 2;
        hi.Slice(count, length - count).Clear();
        lo.Slice(count, length - count).Clear();
        if (Lanes.Use512) Halve<Lanes512>(ref hi[0], ref lo[0], length);
        else Halve<NativeLanes>(ref hi[0], ref lo[0], length);
        Span<DoubleDouble> rest = stackalloc DoubleDouble[Lanes.Widest];
        for (int i = 0; i < rest.Length; i++) rest[i] = new(hi[i], lo[i]);
        return DoubleDouble.PairwiseSum(rest);
    }

    /// <summary>The dot product of two blocks in double-double. The bits do not depend on the vector width.</summary>
    [MethodImpl(Lanes.Hot)]
    [SkipLocalsInit]
    public static DoubleDouble DotPrecisely(
        ReadOnlySpan<double> aHi, ReadOnlySpan<double> aLo, ReadOnlySpan<double> bHi, ReadOnlySpan<double> bLo, int count)
    {
        Span<double> hi = Lanes.Align(stackalloc double[2 * Block + Lanes.Widest]), lo = hi.Slice(Block);
        int padded = Lanes.RoundUp(count);
        ref double a = ref Lanes.First(aHi, padded), aLow = ref Lanes.First(aLo, padded);
        ref double b = ref Lanes.First(bHi, padded), bLow = ref Lanes.First(bLo, padded);
        if (Lanes.Use512) Multiply<Lanes512>(ref a, ref aLow, ref b, ref bLow, ref hi[0], padded);
        else Multiply<NativeLanes>(ref a, ref aLow, ref b, ref bLow, ref hi[0], padded);
        return SumPrecisely(hi, lo, count);
    }

    [MethodImpl(Lanes.Hot)]
    private static void Multiply<T>(ref double a, ref double aLow, ref double b, ref double bLow, ref double products, int count)
        where T : struct, ILanes<T>
    {
        T lanes = default;
        for (nint i = 0; i < count; i += lanes.Count)
        {
            T product =
                Lanes.Product(lanes.Load(ref a, i), lanes.Load(ref aLow, i), lanes.Load(ref b, i), lanes.Load(ref bLow, i), out T low);
            Lanes.StorePair(product, low, ref products, i, Block);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private static void FoldPrecisely<T>(ref double wHi, ref double wLo, double weight, ref double qHi, ref double qLo, int count)
        where T : struct, ILanes<T>
    {
        T lanes = default, g = lanes.Splat(weight);
        for (nint i = 0; i < count; i += lanes.Count)
        {
            T w = lanes.Load(ref wHi, i), t = g.Mul(w), tLow = g.ProductError(w, t).Add(g.Mul(lanes.Load(ref wLo, i)));
            T q = lanes.Load(ref qHi, i), qLow = lanes.Load(ref qLo, i);
            T product = q.Mul(t), productLow = q.ProductError(t, product).Add(q.Mul(tLow).Add(qLow.Mul(t)));
            T sum = q.Add(t), total = sum.Add(product);
            T low = Lanes.SumError(q, t, sum).Add(Lanes.SumError(sum, product, total)).Add(qLow.Add(tLow).Add(productLow));
            Lanes.StoreSum(total, low, ref qHi, ref qLo, i);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private static void Halve<T>(ref double hi, ref double lo, int length)
        where T : struct, ILanes<T>
    {
        T lanes = default;
        for (nint half = length / 2; half >= Lanes.Widest; half /= 2)
        {
            for (nint i = 0; i < half; i += lanes.Count)
                Lanes.Accumulate(lanes.Load(ref hi, i + half), lanes.Load(ref lo, i + half), ref hi, ref lo, i);
        }
    }
}
