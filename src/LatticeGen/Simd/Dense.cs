using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using LatticeGen.Core;

namespace LatticeGen;

/// <summary>Sums over long columns. They use eight lanes on every machine and fuse nothing, so ranks agree to the bit.</summary>
internal static class Dense
{
    private const int Width = Lanes.Widest;

    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b) =>
        Lanes.Use512 ? Dot<Lanes512>(a, b[..a.Length]) : Dot<NativeLanes>(a, b[..a.Length]);

    /// <summary>For the column c = a b: its products with r and with itself.</summary>
    public static (double WithOther, double WithItself) ProductDots(
        ReadOnlySpan<double> a, ReadOnlySpan<double> b, ReadOnlySpan<double> r) =>
            Lanes.Use512
                ? ProductDots<Lanes512>(a, b[..a.Length], r[..a.Length])
                : ProductDots<NativeLanes>(a, b[..a.Length], r[..a.Length]);

    /// <summary>Writes to sums[3 i + j] the product of rows[i] with columns[j], three by three, over a range of their entries.</summary>
    [MethodImpl(Lanes.Hot)]
    [SkipLocalsInit]
    public static void Tile(
        ReadOnlySpan<ArraySegment<double>> rows, ReadOnlySpan<ArraySegment<double>> columns, int first, int count, Span<double> sums)
    {
        Span<double> lanes = stackalloc double[9 * Width];
        if (Lanes.Use512) Tile<Lanes512>(rows, columns, first, count, ref lanes[0]);
        else Tile<NativeLanes>(rows, columns, first, count, ref lanes[0]);
        for (int k = 0; k < 9; k++)
        {
            sums[k] = Total(lanes[(k * Width)..]);
            for (int i = first + count / Width * Width; i < first + count; i++) sums[k] += rows[k / 3][i] * columns[k % 3][i];
        }
    }

    public static double[] Product(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double[] product = GC.AllocateUninitializedArray<double>(a.Length);
        Columns.Multiply(a, b, product);
        return product;
    }

    /// <summary>The largest magnitude, or NaN where there is one.</summary>
    [MethodImpl(Lanes.Hot)]
    public static double Largest(ReadOnlySpan<double> values)
    {
        // Without their signs, doubles are in the order of their bits.
        long largest = 0;
        foreach (long bits in MemoryMarshal.Cast<double, long>(values)) largest = Math.Max(largest, bits & long.MaxValue);
        return BitConverter.Int64BitsToDouble(largest);
    }

    public static double MeanSize(ReadOnlySpan<double> values)
    {
        double sum = 0, step = 1.0 / values.Length;
        foreach (double value in values) sum += Math.Abs(value) * step;
        return sum;
    }

    /// <summary>The root of the mean square about the mean, of values of any size.</summary>
    public static double Deviation(ReadOnlySpan<double> values) => Centred(values) is var (scaled, unit) && scaled.Length > 0
        ? unit * Math.Sqrt(Dot(scaled, scaled) / values.Length)
        : double.IsFinite(unit) ? unit : double.PositiveInfinity;

    /// <summary>The values less their mean, over their deviation. Empty where they do not vary.</summary>
    public static double[] Standardized(ReadOnlySpan<double> values)
    {
        double[] scaled = Centred(values).Scaled;
        Columns.Affine(0, Math.Sqrt(scaled.Length / Dot(scaled, scaled)), scaled, scaled);
        return scaled;
    }

    /// <summary>1 over the number of equal points that would carry the variance as these values do.</summary>
    public static double Concentration(ReadOnlySpan<double> values)
    {
        double[] squares = Standardized(values);
        Columns.Multiply(squares, squares, squares);
        return Dot(squares, squares) / values.Length / values.Length;
    }

    /// <summary>(sum w)^2 / sum w^2, for weights of at most about 1 that are not negative.</summary>
    public static double EffectiveCount(ReadOnlySpan<double> weights) =>
        Columns.Sum(weights) is > 0 and double sum ? sum * sum / Dot(weights, weights) : 0;

    public static double[] Normalized(double[] vector)
    {
        double largest = Largest(vector);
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

    private static (double[] Scaled, double Unit) Centred(ReadOnlySpan<double> values)
    {
        // The first value goes first, so that a constant leaves exactly 0.
        double[] scaled = GC.AllocateUninitializedArray<double>(values.Length);
        Columns.Affine(-values[0], 1, values, scaled);
        double unit = Largest(scaled);
        if (!double.IsNormal(unit) || !double.IsNormal(1 / unit)) return ([], unit);
        Columns.Affine(0, 1 / unit, scaled, scaled);
        Columns.Affine(-Columns.Sum(scaled) / values.Length, 1, scaled, scaled);
        return (scaled, unit);
    }

    [MethodImpl(Lanes.Hot)]
    [SkipLocalsInit]
    private static double Dot<T>(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
        where T : struct, ILaneMath<T>
    {
        Span<double> sums = stackalloc double[Width];
        ref double x = ref MemoryMarshal.GetReference(a), y = ref MemoryMarshal.GetReference(b);
        int whole = a.Length / (2 * Width) * (2 * Width);
        for (int lane = 0; lane < Width; lane += default(T).Count)
        {
            T even = 0, odd = 0;
            for (nint i = lane; i < whole; i += 2 * Width)
            {
                even += even.Load(ref x, i) * even.Load(ref y, i);
                odd += odd.Load(ref x, i + Width) * odd.Load(ref y, i + Width);
            }

            (even + odd).Store(ref sums[lane], 0);
        }

        double sum = Total(sums);
        for (int i = whole; i < a.Length; i++) sum += a[i] * b[i];
        return sum;
    }

    [MethodImpl(Lanes.Hot | MethodImplOptions.NoInlining)]
    [SkipLocalsInit]
    private static (double, double) ProductDots<T>(ReadOnlySpan<double> a, ReadOnlySpan<double> b, ReadOnlySpan<double> r)
        where T : struct, ILaneMath<T>
    {
        Span<double> sums = stackalloc double[2 * Width];
        ref double x = ref MemoryMarshal.GetReference(a), y = ref MemoryMarshal.GetReference(b), z = ref MemoryMarshal.GetReference(r);
        int whole = a.Length / Width * Width;
        for (int lane = 0; lane < Width; lane += default(T).Count)
        {
            T other = 0, itself = 0;
            for (nint i = lane; i < whole; i += Width)
            {
                T c = other.Load(ref x, i) * other.Load(ref y, i);
                other += c * other.Load(ref z, i);
                itself += c * c;
            }

            Lanes.StorePair(other, itself, ref sums[lane], 0, Width);
        }

        (double withOther, double withItself) = (Total(sums), Total(sums[Width..]));
        for (int i = whole; i < a.Length; i++)
        {
            withOther += a[i] * b[i] * r[i];
            withItself += a[i] * b[i] * (a[i] * b[i]);
        }

        return (withOther, withItself);
    }

    [MethodImpl(Lanes.Hot | MethodImplOptions.NoInlining)]
    private static void Tile<T>(
        ReadOnlySpan<ArraySegment<double>> rows, ReadOnlySpan<ArraySegment<double>> columns, int first, int count, ref double sums)
        where T : struct, ILaneMath<T>
    {
        T lanes = default;
        ref double a0 = ref Start(rows[0]), a1 = ref Start(rows[1]), a2 = ref Start(rows[2]);
        ref double b0 = ref Start(columns[0]), b1 = ref Start(columns[1]), b2 = ref Start(columns[2]);
        nint whole = count / Width * Width;
        for (nint lane = 0; lane < Width; lane += lanes.Count)
        {
            T s0 = 0, s1 = 0, s2 = 0, s3 = 0, s4 = 0, s5 = 0, s6 = 0, s7 = 0, s8 = 0;
            for (nint i = lane; i < whole; i += Width)
            {
                T x = lanes.Load(ref b0, i), y = lanes.Load(ref b1, i), z = lanes.Load(ref b2, i);
                AddRow(lanes.Load(ref a0, i), x, y, z, ref s0, ref s1, ref s2);
                AddRow(lanes.Load(ref a1, i), x, y, z, ref s3, ref s4, ref s5);
                AddRow(lanes.Load(ref a2, i), x, y, z, ref s6, ref s7, ref s8);
            }

            Lanes.StorePair(s0, s1, ref sums, lane, Width);
            Lanes.StorePair(s2, s3, ref sums, lane + 2 * Width, Width);
            Lanes.StorePair(s4, s5, ref sums, lane + 4 * Width, Width);
            Lanes.StorePair(s6, s7, ref sums, lane + 6 * Width, Width);
            s8.Store(ref sums, lane + 8 * Width);
        }

        [MethodImpl(Lanes.Inline)]
        ref double Start(ArraySegment<double> column) => ref Lanes.First(column.AsSpan(first), count);

        [MethodImpl(Lanes.Inline)]
        static void AddRow(T a, T x, T y, T z, ref T withX, ref T withY, ref T withZ)
        {
            withX += a * x;
            withY += a * y;
            withZ += a * z;
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static double Total(ReadOnlySpan<double> s) => s[0] + s[1] + (s[2] + s[3]) + (s[4] + s[5] + (s[6] + s[7]));
}
