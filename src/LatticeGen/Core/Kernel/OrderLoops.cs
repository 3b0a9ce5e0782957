using System.Buffers;
using System.Runtime.CompilerServices;

namespace LatticeGen.Core;

/// <summary>The inner loops for order weights. The bits of those in double-double do not depend on the vector width.</summary>
internal static class OrderLoops
{
    // The points whose orders stay in the first-level cache together.
    private const int Group = 4 * Lanes.Widest;

    /// <summary>p_0, the factor of each step p_l += ratio gamma^2 w p_(l-1), and what each p_l counts for in a term.</summary>
    public readonly record struct Recurrence(double Unit, double[] Ratios, DoubleDouble[] Factors);

    public static double Sum(
        double[] table, ReadOnlySpan<int> offsets, double[] weights, Recurrence recurrence, int count,
        CancellationToken cancellation) => Lanes.Use512
        ? Sum<Lanes512>(table, offsets, weights, recurrence, count, cancellation)
        : Sum<NativeLanes>(table, offsets, weights, recurrence, count, cancellation);

    /// <summary>target += factor * x.</summary>
    public static void AddScaled(
        DoubleDouble factor, ReadOnlySpan<double> xHi, ReadOnlySpan<double> xLo, Span<double> hi, Span<double> lo, int count)
    {
        count = Lanes.RoundUp(count);
        ref double x = ref Lanes.First(xHi, count), xLow = ref Lanes.First(xLo, count);
        if (Lanes.Use512) AddScaled<Lanes512>(factor, ref x, ref xLow, ref Lanes.First(hi, count), ref Lanes.First(lo, count), count);
        else AddScaled<NativeLanes>(factor, ref x, ref xLow, ref Lanes.First(hi, count), ref Lanes.First(lo, count), count);
    }

    /// <summary>target += factor * w * source, for rows that hold their high parts in one half and their low parts in the other.</summary>
    public static void AddProduct(
        double factor, ReadOnlySpan<double> wHi, ReadOnlySpan<double> wLo, ReadOnlySpan<double> source, Span<double> target, int count)
    {
        count = Lanes.RoundUp(count);
        int half = target.Length / 2;
        ref double w = ref Lanes.First(wHi, count), wLow = ref Lanes.First(wLo, count);
        ref double from = ref Lanes.First(source, half + count), to = ref Lanes.First(target, half + count);
        if (Lanes.Use512) AddProduct<Lanes512>(factor, ref w, ref wLow, ref from, ref to, half, count);
        else AddProduct<NativeLanes>(factor, ref w, ref wLow, ref from, ref to, half, count);
    }

    [MethodImpl(Lanes.Hot)]
    [SkipLocalsInit]
    private static double Sum<T>(
        double[] table, ReadOnlySpan<int> offsets, double[] weights, Recurrence recurrence, int count, CancellationToken cancellation)
        where T : struct, ILanes<T>
    {
        T lanes = default;
        int orders = recurrence.Factors.Length;
        double[] rented = ArrayPool<double>.Shared.Rent((orders + 1) * Group + Lanes.Widest);
        Span<double> p = Lanes.Align(rented).Slice(0, (orders + 1) * Group);
        Span<double> terms = Lanes.Align(stackalloc double[SliceLoops.Block + Lanes.Widest]);
        p.Slice(0, Group).Fill(recurrence.Unit);
        for (int first = 0; first < count; first += Group)
        {
            cancellation.ThrowIfCancellationRequested();
            p.Slice(Group).Clear();
            for (int j = 0; j < weights.Length; j++)
                Step<T>(ref table[offsets[j] + first], weights[j], recurrence.Ratios, ref p[0], Math.Min(j + 1, orders));
            for (nint i = 0; i < Group; i += lanes.Count)
            {
                T sum = lanes.Splat(0);
                for (int l = orders; l >= 1; l--)
                    sum = lanes.Load(ref p[l * Group], i).MulAdd(lanes.Splat(recurrence.Factors[l - 1].Hi), sum);
                sum.Store(ref terms[first], i);
            }
        }

        ArrayPool<double>.Shared.Return(rented);
        return SliceLoops.Sum<T>(terms, count);
    }

    [MethodImpl(Lanes.Inline)]
    private static void Step<T>(ref double w, double weight, double[] ratios, ref double p, int highest)
        where T : struct, ILanes<T>
    {
        T lanes = default;
        for (int l = highest; l >= 1; l--)
        {
            T factor = lanes.Splat(weight * ratios[l - 1]);
            for (nint i = 0, at = l * Group; i < Group; i += lanes.Count, at += lanes.Count)
                factor.Mul(lanes.Load(ref w, i)).MulAdd(lanes.Load(ref p, at - Group), lanes.Load(ref p, at)).Store(ref p, at);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private static void AddScaled<T>(DoubleDouble factor, ref double xHi, ref double xLo, ref double hi, ref double lo, int count)
        where T : struct, ILanes<T>
    {
        T lanes = default, f = lanes.Splat(factor.Hi), fLow = lanes.Splat(factor.Lo);
        for (nint i = 0; i < count; i += lanes.Count)
        {
            T product = Lanes.Product(f, fLow, lanes.Load(ref xHi, i), lanes.Load(ref xLo, i), out T low);
            Lanes.Accumulate(product, low, ref hi, ref lo, i);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private static void AddProduct<T>(
        double factor, ref double wHi, ref double wLo, ref double source, ref double target, nint half, int count)
        where T : struct, ILanes<T>
    {
        T lanes = default, f = lanes.Splat(factor);
        for (nint i = 0; i < count; i += lanes.Count)
        {
            T w = lanes.Load(ref wHi, i), t = f.Mul(w), tLow = f.ProductError(w, t).Add(f.Mul(lanes.Load(ref wLo, i)));
            T product = Lanes.Product(t, tLow, lanes.Load(ref source, i), lanes.Load(ref source, half + i), out T low);
            Lanes.Accumulate(product, low, ref target, ref Unsafe.Add(ref target, half), i);
        }
    }
}
