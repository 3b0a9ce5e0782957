using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using LatticeGen.Core;

namespace LatticeGen;

/// <summary>
/// The coordinates of a leading set, if there is one, followed by independent uniforms. Each point has its own
/// <see cref="RandomStream"/>, so any range of points can be computed alone, and each lane can follow one.
/// </summary>
internal sealed class PaddedPoints(PointSet? leading, int n, int dimension, long seed, int index, int firstPoint = 0)
    : PointSet(n, dimension)
{
    internal override void Write(int start, PointLayout layout)
    {
        leading?.Write(start, layout);
        int first = leading?.Dimension ?? 0;
        int done = Lanes.Use512 ? WriteVectors<Lanes512>(first, start, layout) : WriteVectors<NativeLanes>(first, start, layout);
        for (int i = done; i < layout.Count; i++)
        {
            var random = new RandomStream(seed, Purpose.Uniforms, index, firstPoint + start + i);
            for (int j = first; j < Dimension; j++) layout[i, j] = random.NextDouble();
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static void Put<T>(T low, T high, PointLayout layout, int point, int j)
        where T : struct, ILaneMath<T>
    {
        T uniforms = T.FromInteger(((low & T.Bits(uint.MaxValue)) | (high << 32)) >>> 11) * DoubleDouble.Roundoff;
        if (layout.PointStride == 1) uniforms.Store(ref layout[point, j], 0);
        else Scatter(uniforms, ref layout[point, j], layout.PointStride);
    }

    [MethodImpl(Lanes.Hot | MethodImplOptions.NoInlining)]
    private static void Scatter<T>(T values, ref double first, int stride)
        where T : struct, ILaneMath<T>
    {
        for (int p = 0; p < values.Count; p++) Unsafe.Add(ref first, p * stride) = Unsafe.Add(ref Unsafe.As<T, double>(ref values), p);
    }

    // Four vectors of points go side by side, to hide the latency of the products. Returns how many points that wrote.
    [MethodImpl(Lanes.Hot | MethodImplOptions.NoInlining)]
    [SkipLocalsInit]
    private int WriteVectors<T>(int first, int start, PointLayout layout)
        where T : struct, ILaneMath<T>
    {
        ReadOnlySpan<long> counting = [0, 1, 2, 3, 4, 5, 6, 7];
        T lanes = default, steps = lanes.Load(ref Unsafe.As<long, double>(ref Unsafe.AsRef(in counting[0])), 0);
        int width = lanes.Count, whole = layout.Count / (4 * width) * (4 * width);
        Span<T> words = MemoryMarshal.Cast<double, T>(Lanes.Align(stackalloc double[17 * Lanes.Widest]));
        for (int j = first; j < Dimension && whole > 0; j += 2)
        {
            for (int i = 0; i < whole; i += 4 * width)
            {
                Philox(T.Bits((j - first) / 2), T.AddBits(steps, T.Bits(firstPoint + start + i)), words);
                for (int k = 0; k < 4; k++)
                {
                    Put(words[4 * k], words[4 * k + 1], layout, i + k * width, j);
                    if (j + 1 < Dimension) Put(words[4 * k + 2], words[4 * k + 3], layout, i + k * width, j + 1);
                }
            }
        }

        return whole;
    }

    [MethodImpl(Lanes.Hot | MethodImplOptions.NoInlining)]
    private void Philox<T>(T position, T items, Span<T> words)
        where T : struct, ILaneMath<T>
    {
        T next = T.Bits(items.Count), m0 = T.Bits(RandomStream.Multiplier0), m1 = T.Bits(RandomStream.Multiplier1);
        T k0 = T.Bits(seed), k1 = T.Bits(seed >> 32), step0 = T.Bits(RandomStream.KeyStep0), step1 = T.Bits(RandomStream.KeyStep1);
        T a0 = position, a1 = items, a2 = T.Bits(index), a3 = T.Bits((long)Purpose.Uniforms);
        T b0 = a0, b1 = T.AddBits(a1, next), b2 = a2, b3 = a3, c0 = a0, c1 = T.AddBits(b1, next), c2 = a2, c3 = a3;
        T d0 = a0, d1 = T.AddBits(c1, next), d2 = a2, d3 = a3;
        for (int round = 0; round < RandomStream.Rounds; round++)
        {
            Round(ref a0, ref a1, ref a2, ref a3, m0, m1, k0, k1);
            Round(ref b0, ref b1, ref b2, ref b3, m0, m1, k0, k1);
            Round(ref c0, ref c1, ref c2, ref c3, m0, m1, k0, k1);
            Round(ref d0, ref d1, ref d2, ref d3, m0, m1, k0, k1);
            (k0, k1) = (T.AddBits(k0, step0), T.AddBits(k1, step1));
        }

        (words[0], words[1], words[2], words[3], words[4], words[5], words[6], words[7]) = (a0, a1, a2, a3, b0, b1, b2, b3);
        (words[8], words[9], words[10], words[11], words[12], words[13], words[14], words[15]) = (c0, c1, c2, c3, d0, d1, d2, d3);

        // The high half of a lane holds leftovers, which the next product ignores.
        [MethodImpl(Lanes.Inline)]
        static void Round(ref T c0, ref T c1, ref T c2, ref T c3, T m0, T m1, T k0, T k1)
        {
            T first = T.MultiplyLowBits(c0, m0), second = T.MultiplyLowBits(c2, m1);
            c0 = (second >>> 32) ^ (c1 ^ k0);
            c2 = (first >>> 32) ^ (c3 ^ k1);
            c1 = second;
            c3 = first;
        }
    }
}
