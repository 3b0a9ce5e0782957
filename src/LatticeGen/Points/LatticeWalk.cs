using System.Buffers;
using System.Runtime.CompilerServices;
using LatticeGen.Core;

namespace LatticeGen;

/// <summary>
/// Computes lattice points. Residues n z mod N are whole numbers below 2^31 held in doubles, so stepping them is
/// exact and nothing drifts. An empty shift means none.
/// </summary>
internal static class LatticeWalk
{
    private const int MaxStackState = 1536;

    // Rows are written this many vectors deep at a time, so that a band of them stays in the first-level cache.
    private const int Band = 16;

    public static void Write(int n, ReadOnlySpan<int> z, ReadOnlySpan<double> shift, int start, PointLayout layout)
    {
        int done = Lanes.Use512 ? WriteVectors<Lanes512>(n, z, shift, start, layout) : WriteVectors<NativeLanes>(n, z, shift, start, layout);
        for (int j = 0; j < z.Length && done < layout.Count; j++)
        {
            int residue = (int)((long)(start + done) * z[j] % n);
            double offset = shift.IsEmpty ? 0 : shift[j];
            for (int i = done; i < layout.Count; i++, residue = IntegerRing.Reduce(residue + (z[j] - n), n))
            {
                double x = (double)residue / n + offset;
                layout[i, j] = x - Math.Floor(x);
            }
        }
    }

    // Writes as many whole vectors of points as the layout allows, and returns how many points that was.
    [MethodImpl(Lanes.Hot)]
    [SkipLocalsInit]
    private static int WriteVectors<T>(int n, ReadOnlySpan<int> z, ReadOnlySpan<double> shift, int start, PointLayout layout)
        where T : struct, ILanes<T>
    {
        T lanes = default;
        int width = lanes.Count, d = z.Length, tiles = layout.Count / width;
        bool rows = layout.DimensionStride == 1 && layout.PointStride == d;
        if (tiles == 0 || !(rows || layout.PointStride == 1)) return 0;

        // A tile is `width` consecutive points, and so d vectors. Each element has its residue, step and shift.
        int size = width * d;
        double[]? rented = 3 * size > MaxStackState ? ArrayPool<double>.Shared.Rent(3 * size) : null;
        Span<double> residues = rented ?? stackalloc double[3 * size];
        Span<double> steps = residues.Slice(size, size), shifts = residues.Slice(2 * size, size);
        for (int j = 0; j < d; j++)
        {
            int residue = (int)((long)start * z[j] % n), first = residue, back = z[j] - n;
            int element = rows ? j : j * width, stride = rows ? d : 1;
            for (int p = 0; p < width; p++, residue = IntegerRing.Reduce(residue + back, n)) residues[element + p * stride] = residue;
            double step = IntegerRing.Reduce(residue - first, n), offset = shift.IsEmpty ? 0 : shift[j];
            for (int p = 0; p < width; p++, element += stride) (steps[element], shifts[element]) = (step, offset);
        }

        DoubleDouble inverse = (DoubleDouble)1 / n;
        if (rows)
        {
            for (int tile = 0; tile < tiles; tile += Band)
                Walk<T>(n, inverse, ref residues[0], d, ref layout.Values[tile * size], width, size, Math.Min(Band, tiles - tile));
        }
        else
        {
            Walk<T>(n, inverse, ref residues[0], d, ref layout.Values[0], layout.DimensionStride, width, tiles);
        }

        if (rented is not null) ArrayPool<double>.Shared.Return(rented);
        return tiles * width;
    }

    // Advances each of the d vectors of the state through `tiles` tiles.
    [MethodImpl(Lanes.Hot | MethodImplOptions.NoInlining)]
    private static void Walk<T>(int n, DoubleDouble inverse, ref double state, int d, ref double output, nint vectorStride, nint tileStride, int tiles)
        where T : struct, ILanes<T>
    {
        T lanes = default, modulus = lanes.Splat(n), one = lanes.Splat(1), inverseHi = lanes.Splat(inverse.Hi), inverseLo = lanes.Splat(inverse.Lo);
        nint size = (nint)d * lanes.Count;
        for (nint element = 0, first = 0; element < size; element += lanes.Count, first += vectorStride)
        {
            T residue = lanes.Load(ref state, element), step = lanes.Load(ref state, size + element), shift = lanes.Load(ref state, 2 * size + element);
            T stepBack = step.Sub(modulus);
            for (nint at = first, end = first + tiles * tileStride; at < end; at += tileStride)
            {
                T x = residue.Quotient(modulus, inverseHi, inverseLo).Add(shift);
                x.Sub(one).OrIfNegative(x).Store(ref output, at);
                residue = residue.Add(stepBack).OrIfNegative(residue.Add(step));
            }

            residue.Store(ref state, element);
        }
    }
}
