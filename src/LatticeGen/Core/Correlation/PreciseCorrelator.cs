using System.Runtime.CompilerServices;

namespace LatticeGen.Core;

/// <summary>
/// Correlates in double-double, with the same bits on every machine. Where many values lie within its error of each
/// other these bits decide a table, so no operation here may ever change.
/// </summary>
internal sealed class PreciseCorrelator : Correlator
{
    private const int Low = 2 * Cell, Size = 4 * Cell;

    public PreciseCorrelator(CyclicTable table, int threads, CancellationToken cancellation)
        : base(table.Period, Size) => Prepare(table.Values, table.LowParts, threads, cancellation);

    /// <summary>As <see cref="DoubleCorrelator.RelativeError"/>, with a unit of 64 u^2, which also covers the roots' errors.</summary>
    public static double RelativeError(int period) => 64 * DoubleDouble.Roundoff * DoubleCorrelator.RelativeError(period);

    public void Correlate(double[] qHi, double[] qLo, DoubleDouble[] sums, int threads, CancellationToken cancellation)
    {
        Multiply(qHi, qLo, threads, cancellation);
        InRanges(Period, threads, (from, to) => Unload(sums, from, to), cancellation);
    }

    protected override void Halve(Pass pass, bool merge)
    {
        for (int node = 0; node < pass.Nodes; node++)
        {
            ref double root = ref Roots[(pass.Node + node) * Twiddles.Width];
            ref double a = ref Data[(pass.First + 2 * node * pass.Part + pass.From) * Size], b = ref Unsafe.Add(ref a, pass.Part * Size);
            if (Lanes.Use512) Halve<Lanes512>(ref a, ref b, ref root, pass.To - pass.From, merge);
            else Halve<NativeLanes>(ref a, ref b, ref root, pass.To - pass.From, merge);
        }
    }

    protected override void MultiplyCells(int node, int first, int count)
    {
        if (Lanes.Use512) MultiplyCells<Lanes512>(node, first, count);
        else MultiplyCells<NativeLanes>(node, first, count);
    }

    // In short runs, so that the second step finds the first one's results in the cache.
    private static void Halve<T>(ref double a, ref double b, ref double root, int cells, bool merge)
        where T : struct, ILanes<T>
    {
        const int Run = 32;
        for (int first = 0; first < cells; first += Run)
        {
            int count = Math.Min(Run, cells - first);
            ref double left = ref Unsafe.Add(ref a, first * Size), right = ref Unsafe.Add(ref b, first * Size);
            if (!merge) Rotate<T>(ref right, count, ref root, 1, 1);
            AddAndSubtract<T>(ref left, ref right, count);
            if (merge) Rotate<T>(ref right, count, ref root, 1, -1);
        }
    }

    // Multiplies cells by a root, with the given signs on its real and imaginary parts.
    [MethodImpl(Lanes.Hot | MethodImplOptions.NoInlining)]
    private static void Rotate<T>(ref double x, int cells, ref double root, double cosSign, double sinSign)
        where T : struct, ILanes<T>
    {
        T lanes = default, cos = lanes.Splat(cosSign * root), cosLow = lanes.Splat(cosSign * Unsafe.Add(ref root, 2));
        T sin = lanes.Splat(sinSign * Unsafe.Add(ref root, 1)), sinLow = lanes.Splat(sinSign * Unsafe.Add(ref root, 3));
        ref double low = ref Unsafe.Add(ref x, Low);
        for (nint cell = 0; cell < cells * Size; cell += Size)
        {
            for (nint i = cell; i < cell + Cell; i += lanes.Count)
            {
                T re = lanes.Load(ref x, i), reLow = lanes.Load(ref low, i), im = lanes.Load(ref x, i + Cell);
                T imLow = lanes.Load(ref low, i + Cell);
                T a = Lanes.Product(re, reLow, cos, cosLow, out T aLow), b = Lanes.Product(im, imLow, sin, sinLow, out T bLow);
                Lanes.StoreDifference(a, aLow, b, bLow, ref x, ref low, i);
                a = Lanes.Product(re, reLow, sin, sinLow, out aLow);
                b = Lanes.Product(im, imLow, cos, cosLow, out bLow);
                Lanes.StoreSum(a, aLow, b, bLow, ref x, ref low, i + Cell);
            }
        }
    }

    [MethodImpl(Lanes.Hot | MethodImplOptions.NoInlining)]
    private static void AddAndSubtract<T>(ref double a, ref double b, int cells)
        where T : struct, ILanes<T>
    {
        T lanes = default;
        ref double aLow = ref Unsafe.Add(ref a, Low), bLow = ref Unsafe.Add(ref b, Low);
        for (nint cell = 0; cell < cells * Size; cell += Size)
        {
            for (nint i = cell; i < cell + Low; i += lanes.Count)
            {
                T x = lanes.Load(ref a, i), xLow = lanes.Load(ref aLow, i), y = lanes.Load(ref b, i), yLow = lanes.Load(ref bLow, i);
                Lanes.StoreSum(x, xLow, y, yLow, ref a, ref aLow, i);
                Lanes.StoreDifference(x, xLow, y, yLow, ref b, ref bLow, i);
            }
        }
    }

    // sum += sign * sum_j a[j] e[8 + t - j] for each t, where e has its low parts two cells' widths further on.
    [MethodImpl(Lanes.Hot | MethodImplOptions.NoInlining)]
    private static void AddProduct<T>(double sign, ref double a, ref double e, ref double sum)
        where T : struct, ILanes<T>
    {
        T lanes = default;
        for (nint t = 0; t < Cell; t += lanes.Count)
        {
            T total = lanes.Load(ref sum, t), totalLow = lanes.Load(ref sum, Low + t);
            for (nint j = 0; j < Cell; j++)
            {
                T factor = lanes.Splat(sign * Unsafe.Add(ref a, j)), factorLow = lanes.Splat(sign * Unsafe.Add(ref a, Low + j));
                T product =
                    Lanes.Product(factor, factorLow, lanes.Load(ref e, Cell + t - j), lanes.Load(ref e, 3 * Cell + t - j), out T low);
                T next = total.Add(product);
                totalLow = totalLow.Add(Lanes.SumError(total, product, next).Add(low));
                total = next;
            }

            Lanes.StoreSum(total, totalLow, ref sum, ref Unsafe.Add(ref sum, Low), t);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void Unload(DoubleDouble[] sums, int from, int to)
    {
        ReadOnlySpan<double> data = Data.Span;
        for (int k = from; k < to; k++)
        {
            (int lower, int upper) = Places(k);
            sums[k] = new DoubleDouble(data[lower], data[lower + Low]) + new DoubleDouble(data[upper], data[upper + Low]);
        }
    }

    // As in the double correlator, e is r w followed by w: first for the real parts, then for the imaginary ones.
    [MethodImpl(Lanes.Hot)]
    private void MultiplyCells<T>(int node, int first, int count)
        where T : struct, ILanes<T>
    {
        Span<double> a = Lanes.Align(stackalloc double[4 * Size + Lanes.Widest]), turned = a.Slice(Size, Size), e = a.Slice(2 * Size);
        for (int cell = 0; cell < count; cell++)
        {
            Span<double> w = Spectrum.Span.Slice((first + cell) * Size, Size), product = Data.Span.Slice((first + cell) * Size, Size);
            int sign = 1 - 2 * ((node + cell) & 1);
            w.CopyTo(turned);
            Rotate<T>(ref turned[0], 1, ref Roots[(node + cell) / 2 * Twiddles.Width], sign, sign);
            for (int part = 0; part < 4; part++)
            {
                int at = part % 2 * Size + part / 2 * Low;
                turned.Slice(part * Cell, Cell).CopyTo(e.Slice(at));
                w.Slice(part * Cell, Cell).CopyTo(e.Slice(at + Cell));
            }

            product.CopyTo(a);
            product.Clear();
            AddProduct<T>(1, ref a[0], ref e[0], ref product[0]);
            AddProduct<T>(1, ref a[0], ref e[Size], ref product[Cell]);
            AddProduct<T>(-1, ref a[Cell], ref e[Size], ref product[0]);
            AddProduct<T>(1, ref a[Cell], ref e[0], ref product[Cell]);
        }
    }
}
