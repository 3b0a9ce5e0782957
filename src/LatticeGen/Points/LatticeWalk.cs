using System.Buffers;
using System.Runtime.CompilerServices;
using LatticeGen.Core;

namespace LatticeGen;

/// <summary>Computes lattice points. An empty shift means none.</summary>
/// <remarks>
/// A shift is split as k/N + rest, with rest in [0, 1/N). A coordinate is then ((n z + k) mod N) / N + rest, which
/// needs no wrapping. Residues are whole numbers below 2^31 held in doubles, so stepping them is exact.
/// </remarks>
internal static class LatticeWalk
{
    private const int MaxStackState = 1536;

    // Rows are written this many vectors deep at a time, so that a band of them stays in the first-level cache.
    private const int Band = 16;

    [MethodImpl(Lanes.Hot)]
    public static void Write(int n, ReadOnlySpan<int> z, ReadOnlySpan<double> shift, int start, PointLayout layout)
    {
        int done = Lanes.Use512
            ? WriteVectors<Lanes512>(n, z, shift, start, layout)
            : WriteVectors<NativeLanes>(n, z, shift, start, layout);
        for (int j = 0; j < z.Length && done < layout.Count; j++)
        {
            (int residue, double rest) = Begin(n, z[j], shift.IsEmpty ? 0 : shift[j], start + done);
            for (int i = done; i < layout.Count; i++, residue = IntegerRing.Reduce(residue + (z[j] - n), n))
                layout[i, j] = (double)residue / n + rest;
        }
    }

    // The rest is capped so that even the largest residue stays below 1 after rounding.
    [MethodImpl(Lanes.Inline)]
    private static (int Residue, double Remainder) Begin(int n, int z, double shift, int index)
    {
        int k = Math.Min((int)(shift * n), n - 1);
        double rest = shift - (double)k / n, cap = 1 - DoubleDouble.Roundoff - (n - 1.0) / n;
        return ((int)(((long)index * z + k) % n), rest < 0 ? 0 : rest > cap ? cap : rest);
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

        // A tile is `width` consecutive points, and so d vectors. Each element has its residue, step and rest.
        int size = width * d;
        double[]? rented = 3 * size > MaxStackState ? ArrayPool<double>.Shared.Rent(3 * size) : null;
        Span<double> residues = rented ?? stackalloc double[3 * size];
        Span<double> steps = residues.Slice(size, size), rests = residues.Slice(2 * size, size);
        for (int j = 0; j < d; j++)
        {
            (int first, double rest) = Begin(n, z[j], shift.IsEmpty ? 0 : shift[j], start);
            int residue = first, back = z[j] - n, element = rows ? j : j * width, stride = rows ? d : 1;
            for (int p = 0; p < width; p++, residue = IntegerRing.Reduce(residue + back, n)) residues[element + p * stride] = residue;
            double step = IntegerRing.Reduce(residue - first, n);
            for (int p = 0; rows && p < width; p++) (steps[j + p * d], rests[j + p * d]) = (step, rest);
            if (rows) continue;
            lanes.Splat(step).Store(ref steps[element], 0);
            lanes.Splat(rest).Store(ref rests[element], 0);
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
    private static void Walk<T>(
        int n, DoubleDouble inverse, ref double state, int d, ref double output, nint vectorStride, nint tileStride, int tiles)
        where T : struct, ILanes<T>
    {
        T lanes = default, modulus = lanes.Splat(n), inverseHi = lanes.Splat(inverse.Hi), inverseLo = lanes.Splat(inverse.Lo);
        nint size = (nint)d * lanes.Count;
        for (nint element = 0, first = 0; element < size; element += lanes.Count, first += vectorStride)
        {
            T residue = lanes.Load(ref state, element), step = lanes.Load(ref state, size + element);
            T rest = lanes.Load(ref state, 2 * size + element);
            T stepBack = step.Sub(modulus), leap = Advance(step, step, stepBack), leapBack = leap.Sub(modulus);
            nint at = first, last = first + (tiles - 1) * tileStride;

            // Two tiles a turn, because one step's latency exceeds the time that a tile takes.
            for (; at < last; at += 2 * tileStride)
            {
                residue.Quotient(modulus, inverseHi, inverseLo).Add(rest).Store(ref output, at);
                Advance(residue, step, stepBack).Quotient(modulus, inverseHi, inverseLo).Add(rest).Store(ref output, at + tileStride);
                residue = Advance(residue, leap, leapBack);
            }

            if (at == last)
            {
                residue.Quotient(modulus, inverseHi, inverseLo).Add(rest).Store(ref output, at);
                residue = Advance(residue, step, stepBack);
            }

            residue.Store(ref state, element);
        }
    }

    // (residue + step) mod N, where stepBack = step - N.
    [MethodImpl(Lanes.Inline)]
    private static T Advance<T>(T residue, T step, T stepBack)
        where T : struct, ILanes<T> => residue.Add(stepBack).OrIfNegative(residue.Add(step));
}
