using System.Runtime.CompilerServices;

namespace LatticeGen.Core;

/// <summary>Correlates in doubles. It may fuse operations, so its bits depend on the machine: it only rules values out.</summary>
internal sealed class DoubleCorrelator : Correlator
{
    private const int Size = 2 * Cell;

    public DoubleCorrelator(CyclicTable table, int threads, CancellationToken cancellation)
        : base(table.Period, Size) => Prepare(table.Values, [], threads, cancellation);

    /// <summary>
    /// Every sum is within this multiple of |q| |W| of the truth. A level of each of the three transforms adds at most
    /// (1 + sqrt 5 + 1) u, for its sum, its product and its root (Percival, 2003), and a sum folds two coefficients.
    /// </summary>
    public static double RelativeError(int period) => 2 * (13 * Depth(period) + 8) * DoubleDouble.Roundoff;

    public void Correlate(double[] q, double[] sums, int threads, CancellationToken cancellation)
    {
        Multiply(q, [], threads, cancellation);
        InRanges(Period, threads, (from, to) => Unload(sums, from, to), cancellation);
    }

    protected override void Halve(Pass pass, bool merge)
    {
        if (Lanes.Use512) Halve<Lanes512>(pass, merge);
        else Halve<NativeLanes>(pass, merge);
    }

    protected override void Quarter(Pass pass, bool merge)
    {
        if (Lanes.Use512) Quarter<Lanes512>(pass, merge);
        else Quarter<NativeLanes>(pass, merge);
    }

    protected override void MultiplyCells(int node, int first, int count)
    {
        if (Lanes.Use512) MultiplyCells<Lanes512>(node, first, count);
        else MultiplyCells<NativeLanes>(node, first, count);
    }

    [MethodImpl(Lanes.Inline)]
    private static void Split<T>(ref T aRe, ref T aIm, ref T bRe, ref T bIm, T cos, T sin)
        where T : struct, ILanes<T>
    {
        T re = bRe.Mul(cos).Sub(bIm.Mul(sin)), im = bRe.MulAdd(sin, bIm.Mul(cos));
        bRe = aRe.Sub(re);
        bIm = aIm.Sub(im);
        aRe = aRe.Add(re);
        aIm = aIm.Add(im);
    }

    [MethodImpl(Lanes.Inline)]
    private static void Merge<T>(ref T aRe, ref T aIm, ref T bRe, ref T bIm, T cos, T sin)
        where T : struct, ILanes<T>
    {
        T re = aRe.Sub(bRe), im = aIm.Sub(bIm);
        aRe = aRe.Add(bRe);
        aIm = aIm.Add(bIm);
        bRe = re.MulAdd(cos, im.Mul(sin));
        bIm = im.Mul(cos).Sub(re.Mul(sin));
    }

    [MethodImpl(Lanes.Hot)]
    private void Unload(double[] sums, int from, int to)
    {
        ReadOnlySpan<double> data = Data.Span;
        for (int k = from, run; k < to; k += run)
        {
            // Both places fall by one with each k, until one of them leaves its cell.
            (int lower, int upper) = Places(k);
            run = k == 0 ? 1 : Math.Min(to - k, 1 + Math.Min(lower % Cell, upper % Cell));
            ref double sum = ref sums[k], a = ref Unsafe.AsRef(in data[lower]), b = ref Unsafe.AsRef(in data[upper]);
            for (nint i = 0; i < run; i++) Unsafe.Add(ref sum, i) = Unsafe.Add(ref a, -i) + Unsafe.Add(ref b, -i);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void Halve<T>(Pass pass, bool merge)
        where T : struct, ILanes<T>
    {
        T lanes = default;
        for (int node = 0; node < pass.Nodes; node++)
        {
            int root = (pass.Node + node) * Twiddles.Width;
            T cos = lanes.Splat(Roots[root]), sin = lanes.Splat(Roots[root + 1]);
            ref double a = ref Data[(pass.First + 2 * node * pass.Part) * Size], b = ref Unsafe.Add(ref a, pass.Part * Size);
            for (nint cell = pass.From * Size; cell < pass.To * Size; cell += Size)
            {
                for (nint i = cell; i < cell + Cell; i += lanes.Count)
                {
                    T aRe = lanes.Load(ref a, i), aIm = lanes.Load(ref a, i + Cell);
                    T bRe = lanes.Load(ref b, i), bIm = lanes.Load(ref b, i + Cell);
                    if (merge) Merge(ref aRe, ref aIm, ref bRe, ref bIm, cos, sin);
                    else Split(ref aRe, ref aIm, ref bRe, ref bIm, cos, sin);
                    Lanes.StorePair(aRe, aIm, ref a, i, Cell);
                    Lanes.StorePair(bRe, bIm, ref b, i, Cell);
                }
            }
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void Quarter<T>(Pass pass, bool merge)
        where T : struct, ILanes<T>
    {
        T lanes = default;
        double[] roots = Roots;
        nint part = pass.Part * Size, from = pass.From * Size, to = pass.To * Size;
        for (int node = 0; node < pass.Nodes; node++)
        {
            // The right child's root is i times the left one's.
            int root = (pass.Node + node) * Twiddles.Width;
            T cos = lanes.Splat(roots[root]), sin = lanes.Splat(roots[root + 1]);
            T leftCos = lanes.Splat(roots[2 * root]), leftSin = lanes.Splat(roots[2 * root + 1]);
            T rightCos = lanes.Splat(-roots[2 * root + 1]);
            ref double a = ref Data[(pass.First + 4 * node * pass.Part) * Size], b = ref Unsafe.Add(ref a, part);
            ref double c = ref Unsafe.Add(ref b, part), d = ref Unsafe.Add(ref c, part);
            for (nint cell = from; cell < to; cell += Size)
            {
                for (nint i = cell; i < cell + Cell; i += lanes.Count)
                {
                    T aRe = lanes.Load(ref a, i), aIm = lanes.Load(ref a, i + Cell), bRe = lanes.Load(ref b, i);
                    T bIm = lanes.Load(ref b, i + Cell);
                    T cRe = lanes.Load(ref c, i), cIm = lanes.Load(ref c, i + Cell), dRe = lanes.Load(ref d, i);
                    T dIm = lanes.Load(ref d, i + Cell);
                    if (merge)
                    {
                        Merge(ref aRe, ref aIm, ref bRe, ref bIm, leftCos, leftSin);
                        Merge(ref cRe, ref cIm, ref dRe, ref dIm, rightCos, leftCos);
                        Merge(ref aRe, ref aIm, ref cRe, ref cIm, cos, sin);
                        Merge(ref bRe, ref bIm, ref dRe, ref dIm, cos, sin);
                    }
                    else
                    {
                        Split(ref aRe, ref aIm, ref cRe, ref cIm, cos, sin);
                        Split(ref bRe, ref bIm, ref dRe, ref dIm, cos, sin);
                        Split(ref aRe, ref aIm, ref bRe, ref bIm, leftCos, leftSin);
                        Split(ref cRe, ref cIm, ref dRe, ref dIm, rightCos, leftCos);
                    }

                    Lanes.StorePair(aRe, aIm, ref a, i, Cell);
                    Lanes.StorePair(bRe, bIm, ref b, i, Cell);
                    Lanes.StorePair(cRe, cIm, ref c, i, Cell);
                    Lanes.StorePair(dRe, dIm, ref d, i, Cell);
                }
            }
        }
    }

    // Coefficient t of the product is sum_j a_j e[8 + t - j], where e is r w followed by w. All cells are laid out
    // first, because a load that spans two recent stores has to wait for them.
    [MethodImpl(Lanes.Hot)]
    [SkipLocalsInit]
    private void MultiplyCells<T>(int node, int first, int count)
        where T : struct, ILanes<T>
    {
        const int Re = 0, Im = 2 * Cell, Copy = 4 * Cell, Room = 6 * Cell;
        T lanes = default;
        Span<double> laidOut = Lanes.Align(stackalloc double[Leaf * Room + Lanes.Widest]);
        for (int cell = 0; cell < count; cell++)
        {
            int root = (node + cell) / 2 * Twiddles.Width, sign = 1 - 2 * ((node + cell) & 1);
            T cos = lanes.Splat(sign * Roots[root]), sin = lanes.Splat(sign * Roots[root + 1]);
            ref double w = ref Spectrum[(first + cell) * Size], a = ref Data[(first + cell) * Size], e = ref laidOut[cell * Room];
            for (nint i = 0; i < Cell; i += lanes.Count)
            {
                T re = lanes.Load(ref w, i), im = lanes.Load(ref w, Cell + i);
                Lanes.StorePair(re.Mul(cos).Sub(im.Mul(sin)), re, ref e, Re + i, Cell);
                Lanes.StorePair(re.MulAdd(sin, im.Mul(cos)), im, ref e, Im + i, Cell);
                Lanes.StorePair(lanes.Load(ref a, i), lanes.Load(ref a, Cell + i), ref e, Copy + i, Cell);
            }
        }

        for (int cell = 0; cell < count; cell++)
        {
            ref double product = ref Data[(first + cell) * Size], e = ref laidOut[cell * Room];
            for (nint t = 0; t < Cell; t += lanes.Count)
            {
                T reRe = lanes.Splat(0), imIm = reRe, reIm = reRe, imRe = reRe;
                for (nint j = 0; j < Cell; j++)
                {
                    T aRe = lanes.Splat(Unsafe.Add(ref e, Copy + j)), aIm = lanes.Splat(Unsafe.Add(ref e, Copy + Cell + j));
                    T eRe = lanes.Load(ref e, Re + Cell + t - j), eIm = lanes.Load(ref e, Im + Cell + t - j);
                    reRe = aRe.MulAdd(eRe, reRe);
                    imIm = aIm.MulAdd(eIm, imIm);
                    reIm = aRe.MulAdd(eIm, reIm);
                    imRe = aIm.MulAdd(eRe, imRe);
                }

                Lanes.StorePair(reRe.Sub(imIm), reIm.Add(imRe), ref product, t, Cell);
            }
        }
    }
}
