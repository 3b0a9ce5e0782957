using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using LatticeGen.Core;

namespace LatticeGen;

/// <summary>Turns a block that is held coordinate by coordinate into one that is held point by point.</summary>
internal static class Transposition
{
    [MethodImpl(Lanes.Hot)]
    public static void Apply(ReadOnlySpan<double> columns, int d, Span<double> rows)
    {
        int count = columns.Length / d, tiled = Avx.IsSupported && d >= 4 ? count / 8 * 8 : 0;
        ref double from = ref Lanes.First(columns, columns.Length), to = ref Lanes.First(rows, columns.Length);

        // Eight points at a time use up each cache line that is read. A last tile overlaps the one before.
        for (int i = 0; i < tiled; i += 8)
        {
            for (int next = 0; next < d; next += 4)
            {
                int j = Math.Min(next, d - 4);
                Tile(ref Unsafe.Add(ref from, j * count + i), (nuint)count, ref Unsafe.Add(ref to, i * d + j), (nuint)d);
                Tile(ref Unsafe.Add(ref from, j * count + i + 4), (nuint)count, ref Unsafe.Add(ref to, (i + 4) * d + j), (nuint)d);
            }
        }

        for (int j = 0; j < d && tiled < count; j++)
        {
            for (int i = tiled; i < count; i++) rows[i * d + j] = columns[j * count + i];
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static void Tile(ref double from, nuint fromStride, ref double to, nuint toStride)
    {
        Vector256<double> a = Vector256.LoadUnsafe(ref from), b = Vector256.LoadUnsafe(ref from, fromStride);
        Vector256<double> c = Vector256.LoadUnsafe(ref from, 2 * fromStride), d = Vector256.LoadUnsafe(ref from, 3 * fromStride);
        Vector256<double> abEven = Avx.UnpackLow(a, b), abOdd = Avx.UnpackHigh(a, b), cdEven = Avx.UnpackLow(c, d);
        Vector256<double> cdOdd = Avx.UnpackHigh(c, d);
        Avx.Permute2x128(abEven, cdEven, 0x20).StoreUnsafe(ref to);
        Avx.Permute2x128(abOdd, cdOdd, 0x20).StoreUnsafe(ref to, toStride);
        Avx.Permute2x128(abEven, cdEven, 0x31).StoreUnsafe(ref to, 2 * toStride);
        Avx.Permute2x128(abOdd, cdOdd, 0x31).StoreUnsafe(ref to, 3 * toStride);
    }
}
