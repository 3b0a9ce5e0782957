using System.Runtime.CompilerServices;

namespace LatticeGen.Core;

/// <summary>What every vector loop shares.</summary>
internal static class Lanes
{
    /// <summary>The widest vector, in doubles. Buffers are padded to a multiple of it.</summary>
    public const int Widest = 8;

    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>AggressiveOptimization, which netstandard2.0 cannot name. A compiler exits before tiering catches up.</summary>
    public const MethodImplOptions Hot = (MethodImplOptions)512;

#if NET
    public static bool Use512 =>
        System.Runtime.Intrinsics.Vector512.IsHardwareAccelerated && System.Runtime.Intrinsics.X86.Avx512F.IsSupported;
#else
    public static bool Use512 => false;
#endif

    public static int RoundUp(int count, int multiple = Widest) => (count + multiple - 1) / multiple * multiple;

    /// <summary>The exact value of a + b - sum, where sum is the rounded sum (Knuth).</summary>
    [MethodImpl(Inline)]
    public static T SumError<T>(T a, T b, T sum)
        where T : struct, ILanes<T>
    {
        T fromB = sum.Sub(a);
        return a.Sub(sum.Sub(fromB)).Add(b.Sub(fromB));
    }

    /// <summary>Stores a + b, for a small b, as a normalised double-double.</summary>
    [MethodImpl(Inline)]
    public static void StoreSum<T>(T a, T b, ref double hi, ref double lo, nint offset)
        where T : struct, ILanes<T>
    {
        T sum = a.Add(b);
        sum.Store(ref hi, offset);
        b.Sub(sum.Sub(a)).Store(ref lo, offset);
    }

    /// <summary>Stores the sum of two double-doubles.</summary>
    [MethodImpl(Inline)]
    public static void StoreSum<T>(T a, T aLow, T b, T bLow, ref double hi, ref double lo, nint offset)
        where T : struct, ILanes<T>
    {
        T sum = a.Add(b);
        StoreSum(sum, SumError(a, b, sum).Add(aLow.Add(bLow)), ref hi, ref lo, offset);
    }

    /// <summary>Stores the difference of two double-doubles.</summary>
    [MethodImpl(Inline)]
    public static void StoreDifference<T>(T a, T aLow, T b, T bLow, ref double hi, ref double lo, nint offset)
        where T : struct, ILanes<T>
    {
        T difference = a.Sub(b), fromB = a.Sub(difference);
        T error = a.Sub(difference.Add(fromB)).Add(fromB.Sub(b));
        StoreSum(difference, error.Add(aLow.Sub(bLow)), ref hi, ref lo, offset);
    }

    /// <summary>Adds a double-double to a stored one.</summary>
    [MethodImpl(Inline)]
    public static void Accumulate<T>(T a, T aLow, ref double hi, ref double lo, nint offset)
        where T : struct, ILanes<T> => StoreSum(a.Load(ref hi, offset), a.Load(ref lo, offset), a, aLow, ref hi, ref lo, offset);

    /// <summary>The product of two double-doubles, not normalised.</summary>
    [MethodImpl(Inline)]
    public static T Product<T>(T a, T aLow, T b, T bLow, out T low)
        where T : struct, ILanes<T>
    {
        T product = a.Mul(b);
        low = a.ProductError(b, product).Add(a.Mul(bLow).Add(aLow.Mul(b)));
        return product;
    }

    [MethodImpl(Inline)]
    public static void StorePair<T>(T first, T second, ref double destination, nint offset, nint distance)
        where T : struct, ILanes<T>
    {
        first.Store(ref destination, offset);
        second.Store(ref destination, offset + distance);
    }

    /// <summary>Where a loop without bounds checks starts, after checking that it has that much room.</summary>
    [MethodImpl(Inline)]
    public static ref double First(ReadOnlySpan<double> values, int count) => ref Unsafe.AsRef(in values.Slice(0, count)[0]);

    /// <summary>Skips up to seven elements of fixed memory to reach a cache line's start.</summary>
    public static unsafe Span<double> Align(Span<double> memory)
    {
        fixed (double* first = memory) return memory.Slice((int)(-(long)first & 63) / sizeof(double));
    }
}
