using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using LatticeGen.Core;

namespace LatticeGen;

/// <summary>Cyclic convolution with one fixed sequence whose length is a power of two, for a different sequence in each lane.</summary>
/// <remarks>
/// It splits by four on the way down and joins on the way up, depth first. So the spectrum is never put in order, and
/// all but the first levels stay in the cache.
/// </remarks>
internal sealed class LaneFourier
{
    private readonly Complex[] roots, spectrum;

    public LaneFourier(Complex[] sequence)
    {
        Size = sequence.Length;
        roots = [.. Enumerable.Range(0, Size).Select(k => Complex.FromPolarCoordinates(1, -2 * Math.PI * k / Size))];
        NativeLanes[] values = [.. sequence.SelectMany(value => (NativeLanes[])[value.Real / Size, value.Imaginary / Size])];
        Transform(values, Size);
        spectrum = [.. values.Chunk(2).Select(pair => new Complex(LaneLoop.First(pair[0]), LaneLoop.First(pair[1])))];
    }

    public int Size { get; }

    /// <summary>Works in place, on each entry's real part followed by its imaginary part.</summary>
    public void Convolve<T>(Span<T> values)
        where T : struct, ILaneMath<T> => Convolve(ref MemoryMarshal.GetReference(values[..(2 * Size)]), Size, ref spectrum[0]);

    [MethodImpl(Lanes.Inline)]
    private static void Put<T>(ref T entry, T re, T im, double cos, double sin)
        where T : struct, ILaneMath<T>
    {
        T c = cos, s = sin;
        entry = re * c - im * s;
        Unsafe.Add(ref entry, 1) = re * s + im * c;
    }

    [MethodImpl(Lanes.Inline)]
    private static T Get<T>(ref T entry, double cos, double sin, out T im)
        where T : struct, ILaneMath<T>
    {
        T c = cos, s = sin, x = entry, y = Unsafe.Add(ref entry, 1);
        im = y * c - x * s;
        return x * c + y * s;
    }

    [MethodImpl(Lanes.Inline)]
    private static void Pair<T>(ref T a)
        where T : struct, ILaneMath<T>
    {
        T ar = a, ai = Unsafe.Add(ref a, 1), br = Unsafe.Add(ref a, 2), bi = Unsafe.Add(ref a, 3);
        a = ar + br;
        Unsafe.Add(ref a, 1) = ai + bi;
        Unsafe.Add(ref a, 2) = ar - br;
        Unsafe.Add(ref a, 3) = ai - bi;
    }

    private void Transform(Span<NativeLanes> values, int size)
    {
        if (size == 2) Pair(ref values[0]);
        if (size < 4) return;
        Split(ref values[0], size, 1);
        for (int part = 0; part < 4; part++) Transform(values[(part * size / 2)..], size / 4);
    }

    [MethodImpl(Lanes.Hot)]
    private void Convolve<T>(ref T values, int size, ref Complex factors)
        where T : struct, ILaneMath<T>
    {
        if (size > 128)
        {
            Split(ref values, size, 1);
            for (int part = 0; part < size; part += size / 4)
                Convolve(ref Unsafe.Add(ref values, 2 * part), size / 4, ref Unsafe.Add(ref factors, part));
            Join(ref values, size, 1);
            return;
        }

        int length = size;
        for (; length >= 4; length /= 4) Split(ref values, length, size / length);
        for (int k = 0; k < size; k += 2)
        {
            ref T a = ref Unsafe.Add(ref values, 2 * k), b = ref Unsafe.Add(ref a, 2);
            ref Complex first = ref Unsafe.Add(ref factors, k), second = ref Unsafe.Add(ref first, 1);
            if (length == 2) Pair(ref a);
            Put(ref a, a, Unsafe.Add(ref a, 1), first.Real, first.Imaginary);
            Put(ref b, b, Unsafe.Add(ref b, 1), second.Real, second.Imaginary);
            if (length == 2) Pair(ref a);
        }

        for (length *= 4; length <= size; length *= 4) Join(ref values, length, size / length);
    }

    // One level, on so many consecutive runs of a length.
    [MethodImpl(Lanes.Hot)]
    private void Split<T>(ref T values, int length, int runs)
        where T : struct, ILaneMath<T>
    {
        nint quarter = length / 2;
        for (int k = 0, stride = Size / length; k < length / 4; k++)
        {
            Complex w1 = roots[k * stride], w2 = roots[2 * k * stride], w3 = roots[3 * k * stride];
            for (nint run = 0; run < runs; run++)
            {
                ref T a = ref Unsafe.Add(ref values, 4 * quarter * run + 2 * k), b = ref Unsafe.Add(ref a, quarter);
                ref T c = ref Unsafe.Add(ref b, quarter), d = ref Unsafe.Add(ref c, quarter);
                T pr = a + c, pi = Unsafe.Add(ref a, 1) + Unsafe.Add(ref c, 1), mr = a - c;
                T mi = Unsafe.Add(ref a, 1) - Unsafe.Add(ref c, 1);
                T qr = b + d, qi = Unsafe.Add(ref b, 1) + Unsafe.Add(ref d, 1), nr = b - d;
                T ni = Unsafe.Add(ref b, 1) - Unsafe.Add(ref d, 1);
                a = pr + qr;
                Unsafe.Add(ref a, 1) = pi + qi;
                Put(ref b, mr + ni, mi - nr, w1.Real, w1.Imaginary);
                Put(ref c, pr - qr, pi - qi, w2.Real, w2.Imaginary);
                Put(ref d, mr - ni, mi + nr, w3.Real, w3.Imaginary);
            }
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void Join<T>(ref T values, int length, int runs)
        where T : struct, ILaneMath<T>
    {
        nint quarter = length / 2;
        for (int k = 0, stride = Size / length; k < length / 4; k++)
        {
            Complex w1 = roots[k * stride], w2 = roots[2 * k * stride], w3 = roots[3 * k * stride];
            for (nint run = 0; run < runs; run++)
            {
                ref T a = ref Unsafe.Add(ref values, 4 * quarter * run + 2 * k), b = ref Unsafe.Add(ref a, quarter);
                ref T c = ref Unsafe.Add(ref b, quarter), d = ref Unsafe.Add(ref c, quarter);
                T br = Get(ref b, w1.Real, w1.Imaginary, out T bi), cr = Get(ref c, w2.Real, w2.Imaginary, out T ci);
                T dr = Get(ref d, w3.Real, w3.Imaginary, out T di);
                T pr = a + cr, pi = Unsafe.Add(ref a, 1) + ci, mr = a - cr, mi = Unsafe.Add(ref a, 1) - ci;
                T qr = br + dr, qi = bi + di, nr = br - dr, ni = bi - di;
                a = pr + qr;
                Unsafe.Add(ref a, 1) = pi + qi;
                b = mr - ni;
                Unsafe.Add(ref b, 1) = mi + nr;
                c = pr - qr;
                Unsafe.Add(ref c, 1) = pi - qi;
                d = mr + ni;
                Unsafe.Add(ref d, 1) = mi - nr;
            }
        }
    }
}
