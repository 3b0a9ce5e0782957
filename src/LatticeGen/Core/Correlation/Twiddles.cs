using System.Runtime.CompilerServices;

namespace LatticeGen.Core;

/// <summary>
/// The roots that split x^n - i, as a heap. Node m stands for a factor x^k - r_m, and with s_m^2 = r_m its children
/// 2m and 2m + 1 stand for x^(k/2) - s_m and x^(k/2) + s_m. They come from double-double arithmetic alone.
/// </summary>
internal static class Twiddles
{
    /// <summary>The doubles of one root: its real and imaginary parts, then their low parts.</summary>
    public const int Width = 4;

    // A table serves every smaller transform too. Those of up to 4 MiB are kept.
    private const int MaxKept = 1 << 17;

    private static readonly DoubleDouble Pi = new(3.141592653589793, 1.2246467991473532e-16);

    private static double[] kept = [];

    /// <summary>s_0 to s_(count - 1), for a power of two. s_0 = -i, so that r_m is always s_(m/2) or its negative.</summary>
    public static double[] For(int count)
    {
        double[] table = kept;
        if (table.Length >= count * Width) return table;
        table = Compute(count);
        if (count <= MaxKept) kept = table;
        return table;
    }

    // The first node of a level has the angle pi / 2^(level + 2), and bit b of a node's place in it adds pi / 2^(b + 1).
    [MethodImpl(Lanes.Hot)]
    private static double[] Compute(int count)
    {
        double[] table = new double[count * Width];
        table[1] = -1;
        var turns = new List<(DoubleDouble Cos, DoubleDouble Sin)> { (0, 1) };
        for (int first = 1; first < count; first *= 2)
        {
            turns.Add(Turn(Pi / (4.0 * first)));
            Store(first, turns[turns.Count - 1].Cos, turns[turns.Count - 1].Sin);
            for (int bit = 0; 1 << bit < first; bit++)
            {
                (DoubleDouble cos, DoubleDouble sin) = turns[bit];
                for (int node = first; node < first + (1 << bit); node++)
                {
                    DoubleDouble re = new(table[node * Width], table[node * Width + 2]);
                    DoubleDouble im = new(table[node * Width + 1], table[node * Width + 3]);
                    Store(node + (1 << bit), re * cos - im * sin, re * sin + im * cos);
                }
            }
        }

        return table;

        void Store(int node, DoubleDouble re, DoubleDouble im)
        {
            (table[node * Width], table[node * Width + 2]) = re;
            (table[node * Width + 1], table[node * Width + 3]) = im;
        }
    }

    // Taylor's series, for an angle of at most pi / 4.
    private static (DoubleDouble Cos, DoubleDouble Sin) Turn(DoubleDouble angle)
    {
        DoubleDouble square = angle * angle, cos = 1, sin = 1;
        for (int k = 30; k >= 2; k -= 2)
        {
            cos = 1 - cos * square / (k * (k - 1));
            sin = 1 - sin * square / (k * (k + 1));
        }

        return (cos, sin * angle);
    }
}
