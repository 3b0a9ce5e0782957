using System.Runtime.CompilerServices;
using LatticeGen.Core;
using static LatticeGen.VectorMath;
#if NET10_0_OR_GREATER
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
#endif

namespace LatticeGen;

/// <summary>Wichura's rational approximations (AS 241), along a column.</summary>
/// <remarks>
/// The tails cost three times the centre, and 15% of values fall there at random. They are gathered and done apart, so
/// that no vector pays for both and no branch is mispredicted.
/// </remarks>
internal static class NormalQuantiles
{
    private const int Chunk = 512;
    private const double Central = 0.425;

    /// <summary>The spans may be the same. A probability below the least counts as that.</summary>
    [MethodImpl(Lanes.Hot)]
    [SkipLocalsInit]
    public static void Of(ReadOnlySpan<double> p, Span<double> quantiles, double least)
    {
        Span<double> tails = Lanes.Align(stackalloc double[Chunk + 3 * Lanes.Widest]);
        Span<int> places = stackalloc int[Chunk];
        for (int start = 0; start < p.Length; start += Math.Min(Chunk, p.Length - start))
        {
            ReadOnlySpan<double> input = p.Slice(start, Math.Min(Chunk, p.Length - start));
            Span<double> output = quantiles.Slice(start, input.Length);
            int done = Packed(input, output, tails, least);
            if (done == input.Length) continue;
            input = input[done..];
            output = output[done..];
            int count = GatherTails(input, tails, places);
            LaneLoop.Map(default(Centre), input, input, output);
            OfTails(tails, count, least);
            for (int k = 0; k < count; k++) output[places[k]] = tails[k];
        }
    }

    // Short loops let the processor work on several vectors at once, where one long formula would not.
    [MethodImpl(Lanes.Inline)]
    private static void OfTails(Span<double> tails, int count, double least)
    {
        tails.Slice(count, Lanes.Widest).Fill(0.01);
        Span<double> padded = tails[..Lanes.RoundUp(count)];
        LaneLoop.Map(new Depth(least), padded, padded, padded);
        LaneLoop.Map(default(Tail), padded, padded, padded);
    }

    // AVX-512 packs and unpacks the tails of whole vectors in one instruction each. Returns how many values that served.
    [MethodImpl(Lanes.Hot | MethodImplOptions.NoInlining)]
    private static int Packed(ReadOnlySpan<double> p, Span<double> quantiles, Span<double> tails, double least)
    {
#if NET10_0_OR_GREATER
        int whole = p.Length / 8 * 8;
        if (!Lanes.Use512 || whole == 0) return 0;
        ref double from = ref Lanes.First(p, whole), to = ref Lanes.First(quantiles, whole), packed = ref Lanes.First(tails, whole + 8);
        nuint count = 0;
        for (nuint i = 0; i < (nuint)whole; i += 8)
        {
            Vector512<double> values = Vector512.LoadUnsafe(ref from, i), isTail = IsTail(values);
            Avx512F.Compress(values, isTail, values).StoreUnsafe(ref packed, count);
            count += (nuint)ulong.PopCount(isTail.ExtractMostSignificantBits());
        }

        OfTails(tails, (int)count, least);
        count = 0;
        for (nuint i = 0; i < (nuint)whole; i += 8)
        {
            Vector512<double> values = Vector512.LoadUnsafe(ref from, i), isTail = IsTail(values);
            Vector512<double> centre = default(Centre).Of<Lanes512>(new(values), default).Vector;
            Avx512F.Expand(centre, isTail, Vector512.LoadUnsafe(ref packed, count)).StoreUnsafe(ref to, i);
            count += (nuint)ulong.PopCount(isTail.ExtractMostSignificantBits());
        }

        return whole;

        [MethodImpl(Lanes.Inline)]
        static Vector512<double> IsTail(Vector512<double> p) =>
            Vector512.LessThan(Vector512.Create(Central), Vector512.Abs(p - Vector512.Create(0.5)));
#else
        return 0;
#endif
    }

    [MethodImpl(Lanes.Hot | MethodImplOptions.NoInlining)]
    private static int GatherTails(ReadOnlySpan<double> p, Span<double> tails, Span<int> places)
    {
        // Every place is stored, and kept only where the sign bit says that it lies outside the centre.
        int count = 0;
        for (int i = 0; i < p.Length; i++)
        {
            places[count] = i;
            count += (int)(BitConverter.DoubleToUInt64Bits(Central - Math.Abs(p[i] - 0.5)) >> 63);
        }

        for (int k = 0; k < count; k++) tails[k] = p[places[k]];
        return count;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static T FarTail<T>(T s)
        where T : struct, ILaneMath<T>
    {
        T r = s - 5;
        T top = Septic(r, 6.65790464350110377720, 5.46378491116411436990, 1.78482653991729133580, 0.296560571828504891230,
            0.0265321895265761230930, 0.00124266094738807843860, 2.71155556874348757815e-5, 2.01033439929228813265e-7);
        return top / Septic(r, 1, 0.599832206555887937690, 0.136929880922735805310, 0.0148753612908506148525,
            7.86869131145613259100e-4, 1.84631831751005468180e-5, 1.42151175831644588870e-7, 2.04426310338993978564e-15);
    }

    private readonly struct Centre : ILaneFunction
    {
        [MethodImpl(Lanes.Inline)]
        public T Of<T>(T x, T y)
            where T : struct, ILaneMath<T>
        {
            T q = x - 0.5, r = 0.180625 - q * q;
            T top = Septic(r, 3.3871328727963666080, 133.14166789178437745, 1971.5909503065514427, 13731.693765509461125,
                45921.953931549871457, 67265.770927008700853, 33430.575583588128105, 2509.0809287301226727);
            return q * top / Septic(r, 1, 42.313330701600911252, 687.18700749205790830, 5394.1960214247511077,
                21213.794301586595867, 39307.895800092710610, 28729.085735721942674, 5226.4952788528545610);
        }
    }

    /// <summary>sqrt(-ln p) of the nearer tail, negative for the lower one.</summary>
    private readonly struct Depth(double least) : ILaneFunction
    {
        [MethodImpl(Lanes.Inline)]
        public T Of<T>(T x, T y)
            where T : struct, ILaneMath<T>
        {
            T s = T.Sqrt(NegativeLog(T.IfLess(x, 0.5, x.Max(least), (1 - x).Max(DoubleDouble.Roundoff))));
            return T.IfLess(x, 0.5, -s, s);
        }
    }

    private readonly struct Tail : ILaneFunction
    {
        [MethodImpl(Lanes.Inline)]
        public T Of<T>(T x, T y)
            where T : struct, ILaneMath<T>
        {
            T s = x.Abs(), r = s - 1.6;
            T top = Septic(r, 1.42343711074968357734, 4.63033784615654529590, 5.76949722146069140550, 3.64784832476320460504,
                1.27045825245236838258, 0.241780725177450611770, 0.0227238449892691845833, 7.74545014278341407640e-4);
            T size = top / Septic(r, 1, 2.05319162663775882187, 1.67638483018380384940, 0.689767334985100004550,
                0.148103976427480074590, 0.0151986665636164571966, 5.47593808499534494600e-4, 1.05075007164441684324e-9);
            if (T.Less(5, s) != 0) size = T.IfLess(5, s, FarTail(s), size);
            return T.IfLess(x, 0, -size, size);
        }
    }
}
