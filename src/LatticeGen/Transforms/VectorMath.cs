using System.Runtime.CompilerServices;
using LatticeGen.Core;
using V = System.Numerics.Vector;
using Vec = System.Numerics.Vector<double>;

namespace LatticeGen;

/// <summary>Elementary functions on vectors, from correctly rounded operations alone, so with the same bits on every machine.</summary>
internal static class VectorMath
{
    /// <summary>e^(x + small) for x of at most 709, within two ulps. Results below 1e-307 are 0.</summary>
    [MethodImpl(Lanes.Inline)]
    public static Vec Exp(Vec x, Vec small)
    {
        // Adding this rounds to a whole number, which then stands in the low bits with the exponent's bias.
        const double Rounder = 6755399441055744.0 + 1023, Ln2High = 0.6931471803691238, Ln2Low = 1.9082149292705877e-10;
        Vec shifted = x * 1.4426950408889634 + new Vec(Rounder), k = shifted - new Vec(Rounder);
        Vec r = x - k * Ln2High + (small - k * Ln2Low), r2 = r * r, r4 = r2 * r2;
        Vec series = Septic(r, 1.0 / 2, 1.0 / 6, 1.0 / 24, 1.0 / 120, 1.0 / 720, 1.0 / 5040, 1.0 / 40320, 1.0 / 362880)
            + r4 * r4 * (new Vec(1.0 / 3628800) + r * (1.0 / 39916800) + r2 * (new Vec(1.0 / 479001600) + r * (1.0 / 6227020800)));
        Vec power = V.AsVectorDouble(V.ShiftLeft(V.AsVectorInt64(shifted), 52));
        return V.ConditionalSelect(V.LessThan(x, new Vec(-707)), Vec.Zero, (Vec.One + (r + r2 * series)) * power);
    }

    /// <summary>result *= e^x, with x taken as at most 600.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void MultiplyByExp(ReadOnlySpan<double> x, Span<double> result)
    {
        int i = 0;
        for (; i <= x.Length - Vec.Count; i += Vec.Count) (new Vec(result[i..]) * Exp(V.Min(new Vec(x[i..]), new Vec(600)), Vec.Zero)).CopyTo(result[i..]);
        for (; i < x.Length; i++) result[i] *= Exp(new(Math.Min(x[i], 600)), Vec.Zero)[0];
    }

    // In Estrin's grouping, which shortens the chain of dependent operations.
    [MethodImpl(Lanes.Inline)]
    public static Vec Septic(Vec x, double c0, double c1, double c2, double c3, double c4, double c5, double c6, double c7)
    {
        Vec x2 = x * x;
        Vec low = new Vec(c0) + x * c1 + x2 * (new Vec(c2) + x * c3), high = new Vec(c4) + x * c5 + x2 * (new Vec(c6) + x * c7);
        return low + x2 * x2 * high;
    }
}
