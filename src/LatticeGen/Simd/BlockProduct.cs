using System.Runtime.CompilerServices;
using LatticeGen.Core;

namespace LatticeGen;

/// <summary>A matrix times a block of points. Each sum goes along its row in order, whatever the tile that it is part of.</summary>
internal static class BlockProduct
{
    public const int TileRows = 4;

    /// <summary>result = offset + sum_j scales[j] * (column j of the block).</summary>
    public static void Row(double offset, ReadOnlySpan<double> scales, ReadOnlySpan<double> block, Span<double> result)
    {
        if (Lanes.Use512) Row<Lanes512>(offset, scales, block[..(scales.Length * result.Length)], result);
        else Row<NativeLanes>(offset, scales, block[..(scales.Length * result.Length)], result);
    }

    /// <summary>The same for several rows, none shorter than the one before. A load of the block then serves four of them.</summary>
    public static void Rows(ReadOnlySpan<double> offsets, ReadOnlySpan<double[]> rows, ReadOnlySpan<double> block, Span<double> results)
    {
        int count = results.Length / rows.Length, k = 0;
        for (; k <= rows.Length - TileRows && count % (2 * Lanes.Widest) == 0; k += TileRows)
        {
            int shared = rows[k].Length;
            Span<double> tile = results.Slice(k * count, TileRows * count);
            if (Lanes.Use512) Tile<Lanes512>(offsets[k..], rows[k..], block[..(shared * count)], tile);
            else Tile<NativeLanes>(offsets[k..], rows[k..], block[..(shared * count)], tile);
            for (int r = 1; r < TileRows; r++)
            {
                for (int j = shared; j < rows[k + r].Length; j++)
                    Columns.AddScaled(rows[k + r][j], block.Slice(j * count, count), tile[(r * count)..]);
            }
        }

        for (; k < rows.Length; k++) Row(offsets[k], rows[k], block, results.Slice(k * count, count));
    }

    [MethodImpl(Lanes.Hot)]
    private static void Row<T>(double offset, ReadOnlySpan<double> scales, ReadOnlySpan<double> block, Span<double> result)
        where T : struct, ILaneMath<T>
    {
        T lanes = default;
        ref double points = ref System.Runtime.InteropServices.MemoryMarshal.GetReference(block);
        int count = result.Length, width = lanes.Count, i = 0;
        for (; i <= count - 4 * width; i += 4 * width)
        {
            T a = offset, b = a, c = a, d = a;
            nint at = i;
            foreach (double value in scales)
            {
                T scale = value;
                a += scale * lanes.Load(ref points, at);
                b += scale * lanes.Load(ref points, at + width);
                c += scale * lanes.Load(ref points, at + 2 * width);
                d += scale * lanes.Load(ref points, at + 3 * width);
                at += count;
            }

            Lanes.StorePair(a, b, ref result[i], 0, width);
            Lanes.StorePair(c, d, ref result[i], 2 * width, width);
        }

        for (; i <= count - width; i += width)
        {
            T sum = offset;
            for (int j = 0; j < scales.Length; j++) sum += scales[j] * lanes.Load(ref points, (nint)j * count + i);
            sum.Store(ref result[i], 0);
        }

        for (; i < count; i++)
        {
            double sum = offset;
            for (int j = 0; j < scales.Length; j++) sum += scales[j] * block[j * count + i];
            result[i] = sum;
        }
    }

    [MethodImpl(Lanes.Hot)]
    private static void Tile<T>(ReadOnlySpan<double> offsets, ReadOnlySpan<double[]> rows, ReadOnlySpan<double> block, Span<double> tile)
        where T : struct, ILaneMath<T>
    {
        T lanes = default;
        ref double points = ref System.Runtime.InteropServices.MemoryMarshal.GetReference(block), to = ref tile[0];
        ReadOnlySpan<double> first = rows[0], second = rows[1].AsSpan(0, first.Length);
        ReadOnlySpan<double> third = rows[2].AsSpan(0, first.Length), fourth = rows[3].AsSpan(0, first.Length);
        nint count = tile.Length / TileRows, width = lanes.Count;
        for (nint i = 0; i < count; i += 2 * width)
        {
            T a0 = offsets[0], a1 = a0, b0 = offsets[1], b1 = b0, c0 = offsets[2], c1 = c0, d0 = offsets[3], d1 = d0;
            nint at = i;
            for (int j = 0; j < first.Length; j++, at += count)
            {
                T x0 = lanes.Load(ref points, at), x1 = lanes.Load(ref points, at + width);
                T a = first[j], b = second[j], c = third[j], d = fourth[j];
                a0 += a * x0;
                a1 += a * x1;
                b0 += b * x0;
                b1 += b * x1;
                c0 += c * x0;
                c1 += c * x1;
                d0 += d * x0;
                d1 += d * x1;
            }

            Lanes.StorePair(a0, a1, ref to, i, width);
            Lanes.StorePair(b0, b1, ref to, count + i, width);
            Lanes.StorePair(c0, c1, ref to, 2 * count + i, width);
            Lanes.StorePair(d0, d1, ref to, 3 * count + i, width);
        }
    }
}
