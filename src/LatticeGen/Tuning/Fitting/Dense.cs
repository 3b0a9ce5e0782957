using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using LatticeGen.Core;
using Four = System.Runtime.Intrinsics.Vector256<double>;
using V = System.Runtime.Intrinsics.Vector256;

namespace LatticeGen;

/// <summary>Sums over long columns. They use four lanes on every machine and fuse nothing, so ranks agree to the bit.</summary>
internal static class Dense
{
    [MethodImpl(Lanes.Hot)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        ReadOnlySpan<Four> x = Fours(a), y = Fours(b[..a.Length]);
        Four even = default, odd = default;
        int i = 0;
        for (; i + 1 < x.Length; i += 2)
        {
            even += x[i] * y[i];
            odd += x[i + 1] * y[i + 1];
        }

        double sum = Total(even + odd);
        for (i *= 4; i < a.Length; i++) sum += a[i] * b[i];
        return sum;
    }

    /// <summary>For the column c = a b: its products with r and with itself.</summary>
    [MethodImpl(Lanes.Hot)]
    public static (double WithOther, double WithItself) ProductDots(ReadOnlySpan<double> a, ReadOnlySpan<double> b, ReadOnlySpan<double> r)
    {
        ReadOnlySpan<Four> x = Fours(a), y = Fours(b)[..x.Length], z = Fours(r)[..x.Length];
        Four other = default, itself = default;
        for (int i = 0; i < x.Length; i++)
        {
            Four c = x[i] * y[i];
            other += c * z[i];
            itself += c * c;
        }

        (double withOther, double withItself) = (Total(other), Total(itself));
        for (int i = 4 * x.Length; i < a.Length; i++) (withOther, withItself) = (withOther + a[i] * b[i] * r[i], withItself + a[i] * b[i] * (a[i] * b[i]));
        return (withOther, withItself);
    }

    /// <summary>Adds to sums[3 i + j] the product of rows[i] with columns[j], three by three, over a range of their entries.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Tile(ReadOnlySpan<double[]> rows, ReadOnlySpan<double[]> columns, int first, int count, Span<double> sums)
    {
        ref Four a0 = ref Start(rows[0], first, count), a1 = ref Start(rows[1], first, count), a2 = ref Start(rows[2], first, count);
        ref Four b0 = ref Start(columns[0], first, count), b1 = ref Start(columns[1], first, count), b2 = ref Start(columns[2], first, count);
        Four s0 = default, s1 = default, s2 = default, s3 = default, s4 = default, s5 = default, s6 = default, s7 = default, s8 = default;
        for (nint i = 0; i < count / 4; i++)
        {
            Four x = Unsafe.Add(ref b0, i), y = Unsafe.Add(ref b1, i), z = Unsafe.Add(ref b2, i), a = Unsafe.Add(ref a0, i);
            (s0, s1, s2) = (s0 + a * x, s1 + a * y, s2 + a * z);
            a = Unsafe.Add(ref a1, i);
            (s3, s4, s5) = (s3 + a * x, s4 + a * y, s5 + a * z);
            a = Unsafe.Add(ref a2, i);
            (s6, s7, s8) = (s6 + a * x, s7 + a * y, s8 + a * z);
        }

        ReadOnlySpan<Four> all = [s0, s1, s2, s3, s4, s5, s6, s7, s8];
        for (int k = 0; k < all.Length; k++)
        {
            sums[k] += Total(all[k]);
            for (int i = first + count / 4 * 4; i < first + count; i++) sums[k] += rows[k / 3][i] * columns[k % 3][i];
        }
    }

    public static double[] Product(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double[] product = GC.AllocateUninitializedArray<double>(a.Length);
        Columns.Multiply(a, b, product);
        return product;
    }

    public static double[] Normalized(double[] vector)
    {
        double largest = vector.Max(Math.Abs);
        double[] scaled = Array.ConvertAll(vector, x => x / largest);
        Columns.Affine(0, 1 / Math.Sqrt(Dot(scaled, scaled)), scaled, scaled);
        return scaled;
    }

    /// <summary>A number cut to a few digits, to keep a tuning's file short.</summary>
    public static double Round(double value, int digits)
    {
        Span<char> text = stackalloc char[32];
        value.TryFormat(text, out int length, $"e{digits - 1}", System.Globalization.CultureInfo.InvariantCulture);
        return double.Parse(text[..length], System.Globalization.CultureInfo.InvariantCulture) + 0.0;
    }

    [MethodImpl(Lanes.Inline)]
    private static ReadOnlySpan<Four> Fours(ReadOnlySpan<double> values) => MemoryMarshal.Cast<double, Four>(values);

    [MethodImpl(Lanes.Inline)]
    private static ref Four Start(double[] column, int first, int count) => ref Unsafe.As<double, Four>(ref Lanes.First(column.AsSpan(first), count));

    [MethodImpl(Lanes.Inline)]
    private static double Total(Four sums) => (V.GetElement(sums, 0) + V.GetElement(sums, 1)) + (V.GetElement(sums, 2) + V.GetElement(sums, 3));
}
