using System.Runtime.CompilerServices;
using LatticeGen.Core;

namespace LatticeGen;

/// <summary>Arithmetic on one coordinate of a block of points. Nothing is fused, so the bits do not depend on the machine.</summary>
internal static class Columns
{
    public static bool AllFinite(ReadOnlySpan<double> x) => AllInside(x, double.NegativeInfinity, double.PositiveInfinity);

    /// <summary>Whether any value is at most the one bound, at least the other, or NaN.</summary>
    public static bool AnyOutside(ReadOnlySpan<double> x, double low, double high) => !AllInside(x, low, high);

    /// <summary>result = offset + scale * x.</summary>
    public static void Affine(double offset, double scale, ReadOnlySpan<double> x, Span<double> result) =>
        LaneLoop.Map(new Line(offset, scale), x, x, result);

    /// <summary>result = a * b.</summary>
    public static void Multiply(ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> result) =>
        LaneLoop.Map(default(Product), a, b, result);

    /// <summary>values *= weights, but 0 wherever the weight is.</summary>
    public static void Weigh(Span<double> values, ReadOnlySpan<double> weights) => LaneLoop.Map(default(Weighed), values, weights, values);

    /// <summary>result = max(result, sign * x).</summary>
    public static void Max(double sign, ReadOnlySpan<double> x, Span<double> result) => LaneLoop.Map(new Larger(sign), x, result, result);

    public static void Clamp(Span<double> x, double least, double most) => LaneLoop.Map(new Clamped(least, most), x, x, x);

    /// <summary>result += scale * x.</summary>
    public static void AddScaled(double scale, ReadOnlySpan<double> x, Span<double> result) =>
        LaneLoop.Map(new PlusScaled(scale), x, result, result);

    /// <summary>In eight partial sums on every machine.</summary>
    [MethodImpl(Lanes.Hot)]
    public static double Sum(ReadOnlySpan<double> x)
    {
        double a = 0, b = 0, c = 0, d = 0, e = 0, f = 0, g = 0, h = 0;
        for (; x.Length >= 8; x = x[8..])
            (a, b, c, d, e, f, g, h) = (a + x[0], b + x[1], c + x[2], d + x[3], e + x[4], f + x[5], g + x[6], h + x[7]);
        foreach (double value in x) a += value;
        return a + b + (c + d) + (e + f + (g + h));
    }

    private static bool AllInside(ReadOnlySpan<double> x, double low, double high) =>
        Lanes.Use512 ? AllInside<Lanes512>(x, low, high) : AllInside<NativeLanes>(x, low, high);

    [MethodImpl(Lanes.Hot | MethodImplOptions.NoInlining)]
    private static bool AllInside<T>(ReadOnlySpan<double> x, double low, double high)
        where T : struct, ILaneMath<T>
    {
        // Each lane's flag falls to 0 at the first value outside.
        T lanes = default, least = low, most = high;
        ref double first = ref System.Runtime.InteropServices.MemoryMarshal.GetReference(x);
        T even = 1, odd = 1;
        int i = 0, width = lanes.Count;
        for (; i <= x.Length - 2 * width; i += 2 * width)
        {
            T a = lanes.Load(ref first, i), b = lanes.Load(ref first, i + width);
            even = T.IfLess(least, a, T.IfLess(a, most, even, 0), 0);
            odd = T.IfLess(least, b, T.IfLess(b, most, odd, 0), 0);
        }

        while (i < x.Length && x[i] > low && x[i] < high) i++;
        return i == x.Length && T.Less(even * odd, 1) == 0;
    }

    private readonly struct Line(double offset, double scale) : ILaneFunction
    {
        [MethodImpl(Lanes.Inline)]
        public T Of<T>(T x, T y)
            where T : struct, ILaneMath<T> => offset + scale * x;
    }

    private readonly struct Product : ILaneFunction
    {
        [MethodImpl(Lanes.Inline)]
        public T Of<T>(T x, T y)
            where T : struct, ILaneMath<T> => x * y;
    }

    private readonly struct Weighed : ILaneFunction
    {
        [MethodImpl(Lanes.Inline)]
        public T Of<T>(T x, T y)
            where T : struct, ILaneMath<T> => T.IfZero(y, 0, y * x);
    }

    private readonly struct Larger(double sign) : ILaneFunction
    {
        [MethodImpl(Lanes.Inline)]
        public T Of<T>(T x, T y)
            where T : struct, ILaneMath<T> => (x * sign).Max(y);
    }

    private readonly struct Clamped(double least, double most) : ILaneFunction
    {
        [MethodImpl(Lanes.Inline)]
        public T Of<T>(T x, T y)
            where T : struct, ILaneMath<T> => T.IfLess(x, least, least, T.IfLess(most, x, most, x));
    }

    private readonly struct PlusScaled(double scale) : ILaneFunction
    {
        [MethodImpl(Lanes.Inline)]
        public T Of<T>(T x, T y)
            where T : struct, ILaneMath<T> => y + scale * x;
    }
}
