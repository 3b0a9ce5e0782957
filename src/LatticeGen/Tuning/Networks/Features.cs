using System.Numerics;
using System.Runtime.CompilerServices;
using LatticeGen.Core;

namespace LatticeGen;

/// <summary>
/// A network's inputs: the constant 1, each variable, and for uniform variables also their normal scores. Geometry is simple in
/// the first, and what goes through a quantile function in the second.
/// </summary>
internal static class Features
{
    /// <summary>The points that a network takes at once, so that its layers stay in the cache.</summary>
    public const int Chunk = 96;

    /// <summary>From a column for each variable, to a column for each input at a chunk of those points. Returns their number.</summary>
    public static int Write(ReadOnlySpan<double> points, int d, bool isNormal, int first, Span<float> columns)
    {
        int all = points.Length / d, count = Math.Min(Chunk, all - first);
        Span<double> scores = stackalloc double[count];
        columns[..count].Fill(1);
        for (int j = 0; j < d; j++)
        {
            ReadOnlySpan<double> own = points.Slice(j * all + first, count);
            Narrow(own, columns[((1 + j) * count)..]);
            if (isNormal) continue;
            NormalQuantiles.Of(own, scores, DoubleDouble.Roundoff);
            Narrow(scores, columns[((1 + d + j) * count)..]);
        }

        return count;
    }

    /// <summary>The same for all the points, as a row of whole vectors for each. The scratch holds one chunk of such rows.</summary>
    public static void WriteRows(ReadOnlySpan<double> points, int d, bool isNormal, float[] scratch, Span<float> rows)
    {
        int width = scratch.Length / Chunk;
        for (int first = 0; first < points.Length / d; first += Chunk)
        {
            Array.Clear(scratch);
            Singles.Transpose(scratch, width, Write(points, d, isNormal, first, scratch), rows[(first * width)..]);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private static void Narrow(ReadOnlySpan<double> from, Span<float> to)
    {
        int i = 0, half = Vector<double>.Count;
        for (; i <= from.Length - 2 * half; i += 2 * half)
            Vector.Narrow(new Vector<double>(from[i..]), new Vector<double>(from[(i + half)..])).CopyTo(to[i..]);
        for (; i < from.Length; i++) to[i] = (float)from[i];
    }
}
