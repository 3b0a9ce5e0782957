using System.Runtime.CompilerServices;
using LatticeGen.Core;
using static LatticeGen.VectorMath;
using Bits = System.Numerics.Vector<long>;
using V = System.Numerics.Vector;
using Vec = System.Numerics.Vector<double>;

namespace LatticeGen;

/// <summary>The standard normal distribution's quantile function.</summary>
/// <remarks>
/// Wichura's rational approximations (AS 241), good to about 1e-15 relative over all of (0, 1). Only correctly
/// rounded operations are used, so the bits are the same on every machine. The results are always finite:
/// 0 and 1 are read as the nearest doubles inside the interval.
/// </remarks>
public static class StandardNormal
{
    private const int Chunk = 512;

    /// <summary>The x with P(X &lt;= x) = p, for p in [0, 1].</summary>
    public static double InverseCdf(double p)
    {
        InverseCdf(new(in p), new(ref p));
        return p;
    }

    /// <summary>The quantiles of many probabilities in [0, 1], vectorised. The two spans may be the same.</summary>
    public static void InverseCdf(ReadOnlySpan<double> p, Span<double> quantiles)
    {
        Require.Length(quantiles.Length, p.Length, nameof(quantiles));
        if (p.Overlaps(quantiles, out int offset) && offset != 0) throw Require.Invalid(nameof(quantiles), $"The spans must be the same or not overlap.");
        int i = 0;
        while (i <= p.Length - Vec.Count && new Vec(p[i..]) is var v && V.GreaterThanOrEqualAll(v, Vec.Zero) && V.LessThanOrEqualAll(v, Vec.One)) i += Vec.Count;
        for (; i < p.Length; i++)
        {
            if (p[i] is not (>= 0 and <= 1)) throw Require.OutOfRange(nameof(p), $"p[{i}] must lie in [0, 1], but is {p[i]}.");
        }

        Quantiles(p, quantiles, double.Epsilon);
    }

    /// <summary>Maps coordinates in place. Both tails end at 2^-53, so a point at 0 mirrors one at 1, at 8.2 deviations.</summary>
    internal static void FromUniform(Span<double> u) => Quantiles(u, u, DoubleDouble.Roundoff);

    // The tails cost three times the centre, and 15% of values fall there at random. They are gathered and done
    // apart, so that no vector pays for both and no branch is mispredicted.
    [MethodImpl(Lanes.Hot)]
    [SkipLocalsInit]
    private static void Quantiles(ReadOnlySpan<double> p, Span<double> quantiles, double least)
    {
        Span<double> tails = stackalloc double[Chunk + Lanes.Widest];
        Span<int> places = stackalloc int[Chunk];
        for (int start = 0; start < p.Length; start += Math.Min(Chunk, p.Length - start))
        {
            ReadOnlySpan<double> input = p.Slice(start, Math.Min(Chunk, p.Length - start));
            Span<double> output = quantiles.Slice(start, input.Length);
            int count = GatherTails(input, tails, places), whole = input.Length - input.Length % Vec.Count;
            for (int i = 0; i < whole; i += Vec.Count) Centre(new(input[i..])).CopyTo(output[i..]);
            for (int i = whole; i < input.Length; i++) output[i] = Centre(new(input[i]))[0];
            new Vec(0.01).CopyTo(tails[count..]);
            for (int k = 0; k < count; k += Vec.Count) Tail(new(tails[k..]), least).CopyTo(tails[k..]);
            for (int k = 0; k < count; k++) output[places[k]] = tails[k];
        }
    }

    // Every place is stored, and kept only where the sign bit says that it lies outside the centre.
    [MethodImpl(Lanes.Hot | MethodImplOptions.NoInlining)]
    private static int GatherTails(ReadOnlySpan<double> p, Span<double> tails, Span<int> places)
    {
        int count = 0;
        for (int i = 0; i < p.Length; i++)
        {
            places[count] = i;
            count += (int)(BitConverter.DoubleToUInt64Bits(0.425 - Math.Abs(p[i] - 0.5)) >> 63);
        }

        for (int k = 0; k < count; k++) tails[k] = p[places[k]];
        return count;
    }

    [MethodImpl(Lanes.Inline)]
    private static Vec Centre(Vec p)
    {
        Vec q = p - new Vec(0.5), r = new Vec(0.180625) - q * q;
        Vec top = Septic(r, 3.3871328727963666080, 133.14166789178437745, 1971.5909503065514427, 13731.693765509461125,
            45921.953931549871457, 67265.770927008700853, 33430.575583588128105, 2509.0809287301226727);
        return q * top / Septic(r, 1, 42.313330701600911252, 687.18700749205790830, 5394.1960214247511077,
            21213.794301586595867, 39307.895800092710610, 28729.085735721942674, 5226.4952788528545610);
    }

    [MethodImpl(Lanes.Hot)]
    private static Vec Tail(Vec p, double least)
    {
        Bits lower = V.LessThan(p, new Vec(0.5));
        Vec tail = V.ConditionalSelect(lower, p, Vec.One - p), floor = V.ConditionalSelect(lower, new Vec(least), new Vec(DoubleDouble.Roundoff));
        Vec s = V.SquareRoot(NegativeLog(V.ConditionalSelect(V.LessThan(tail, floor), floor, tail))), r = s - new Vec(1.6);
        Vec top = Septic(r, 1.42343711074968357734, 4.63033784615654529590, 5.76949722146069140550, 3.64784832476320460504,
            1.27045825245236838258, 0.241780725177450611770, 0.0227238449892691845833, 7.74545014278341407640e-4);
        Vec bottom = Septic(r, 1, 2.05319162663775882187, 1.67638483018380384940, 0.689767334985100004550,
            0.148103976427480074590, 0.0151986665636164571966, 5.47593808499534494600e-4, 1.05075007164441684324e-9);
        if (V.GreaterThanAny(s, new Vec(5))) (top, bottom) = FarTail(s, top, bottom);
        return V.ConditionalSelect(lower, -top, top) / bottom;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static (Vec Top, Vec Bottom) FarTail(Vec s, Vec nearTop, Vec nearBottom)
    {
        Vec r = s - new Vec(5);
        Vec top = Septic(r, 6.65790464350110377720, 5.46378491116411436990, 1.78482653991729133580, 0.296560571828504891230,
            0.0265321895265761230930, 0.00124266094738807843860, 2.71155556874348757815e-5, 2.01033439929228813265e-7);
        Vec bottom = Septic(r, 1, 0.599832206555887937690, 0.136929880922735805310, 0.0148753612908506148525,
            7.86869131145613259100e-4, 1.84631831751005468180e-5, 1.42151175831644588870e-7, 2.04426310338993978564e-15);
        var far = V.GreaterThan(r, Vec.Zero);
        return (V.ConditionalSelect(far, top, nearTop), V.ConditionalSelect(far, bottom, nearBottom));
    }

    // -ln x for x in (0, 1/2]: x = 2^e m with m within sqrt 2 of 1, and ln m = 2 atanh((m - 1) / (m + 1)).
    [MethodImpl(Lanes.Inline)]
    private static Vec NegativeLog(Vec x)
    {
        const long SqrtHalf = 0x3FE6A09E667F3BCD, Mantissa = (1L << 52) - 1, TwoTo52 = 0x4330000000000000;

        // Scaling by 2^64 makes denormals normal; the 1024 keeps the exponent field positive.
        var bits = V.AsVectorInt64(x * 18446744073709551616.0) + new Bits((1024L << 52) - SqrtHalf);
        Vec m = V.AsVectorDouble((bits & new Bits(Mantissa)) + new Bits(SqrtHalf));
        Vec minusE = new Vec((1L << 52) + 1024 + 64) - V.AsVectorDouble(V.ShiftRightLogical(bits, 52) | new Bits(TwoTo52));
        Vec t = (m - Vec.One) / (m + Vec.One), square = t * t;
        Vec series = Septic(square, 2.0 / 3, 2.0 / 5, 2.0 / 7, 2.0 / 9, 2.0 / 11, 2.0 / 13, 2.0 / 15, 2.0 / 17);
        return minusE * 0.69314718055994531 - (t + t + t * square * series);
    }
}
