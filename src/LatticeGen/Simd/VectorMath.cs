using System.Runtime.CompilerServices;
using LatticeGen.Core;

namespace LatticeGen;

/// <summary>Elementary functions on lanes, from correctly rounded operations alone, so with the same bits on every machine.</summary>
internal static class VectorMath
{
    public const double Ln2 = 0.69314718055994531;

    /// <summary>e^(x + small) for x of at most 709, within two ulps. Results below 1e-307 are 0.</summary>
    [MethodImpl(Lanes.Inline)]
    public static T Exp<T>(T x, T small)
        where T : struct, ILaneMath<T>
    {
        // Adding this rounds to a whole number, which then stands in the low bits with the exponent's bias.
        const double Rounder = 6755399441055744.0 + 1023, Ln2High = 0.6931471803691238, Ln2Low = 1.9082149292705877e-10;
        T shifted = x * 1.4426950408889634 + Rounder, k = shifted - Rounder;
        T r = x - k * Ln2High + (small - k * Ln2Low), r2 = r * r, r4 = r2 * r2;
        T series = Septic(r, 1.0 / 2, 1.0 / 6, 1.0 / 24, 1.0 / 120, 1.0 / 720, 1.0 / 5040, 1.0 / 40320, 1.0 / 362880)
            + r4 * r4 * (1.0 / 3628800 + r * (1.0 / 39916800) + r2 * (1.0 / 479001600 + r * (1.0 / 6227020800)));
        return T.IfLess(x, -707, 0, (1 + (r + r2 * series)) * (shifted << 52));
    }

    /// <summary>-ln x for a positive x below 1e288: x = 2^e m with m within sqrt 2 of 1, and ln m = 2 atanh((m - 1) / (m + 1)).</summary>
    [MethodImpl(Lanes.Inline)]
    public static T NegativeLog<T>(T x)
        where T : struct, ILaneMath<T>
    {
        const long SqrtHalf = 0x3FE6A09E667F3BCD, Mantissa = (1L << 52) - 1, TwoTo52 = 0x4330000000000000;

        // Scaling by 2^64 makes denormals normal; the 1024 keeps the exponent field positive.
        T bits = T.AddBits(x * 18446744073709551616.0, T.Bits((1024L << 52) - SqrtHalf));
        T m = T.AddBits(bits & T.Bits(Mantissa), T.Bits(SqrtHalf)), minusE = (1L << 52) + 1024.0 + 64 - ((bits >>> 52) | T.Bits(TwoTo52));
        T t = (m - 1) / (m + 1), square = t * t;
        T series = Septic(square, 2.0 / 3, 2.0 / 5, 2.0 / 7, 2.0 / 9, 2.0 / 11, 2.0 / 13, 2.0 / 15, 2.0 / 17);
        return minusE * Ln2 - (t + t + t * square * series);
    }

    /// <summary>result *= e^x, with x taken as at most 600.</summary>
    public static void MultiplyByExp(ReadOnlySpan<double> x, Span<double> result) => LaneLoop.Map(default(TimesExp), x, result, result);

    // In Estrin's grouping, which shortens the chain of dependent operations.
    [MethodImpl(Lanes.Inline)]
    public static T Septic<T>(T x, double c0, double c1, double c2, double c3, double c4, double c5, double c6, double c7)
        where T : struct, ILaneMath<T>
    {
        T x2 = x * x, low = c0 + x * c1 + x2 * (c2 + x * c3), high = c4 + x * c5 + x2 * (c6 + x * c7);
        return low + x2 * x2 * high;
    }

    private readonly struct TimesExp : ILaneFunction
    {
        [MethodImpl(Lanes.Inline)]
        public T Of<T>(T x, T y)
            where T : struct, ILaneMath<T> => y * Exp(x.Min(600), 0);
    }
}
