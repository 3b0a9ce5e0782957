using System.Numerics;
using LatticeGen.Core;

namespace LatticeGen;

/// <summary>Arithmetic on one coordinate of a block of points. Nothing is fused, so the bits do not depend on the machine.</summary>
internal static class Columns
{
    public static bool AllFinite(ReadOnlySpan<double> x)
    {
        // x - x is zero for a finite x, and NaN otherwise.
        Vector<long> bits = default;
        int i = 0;
        for (; i <= x.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            var value = new Vector<double>(x[i..]);
            bits |= Vector.AsVectorInt64(value - value);
        }

        while (i < x.Length && double.IsFinite(x[i])) i++;
        return i == x.Length && bits == Vector<long>.Zero;
    }

    /// <summary>result = offset + scale * x.</summary>
    public static void Affine(double offset, double scale, ReadOnlySpan<double> x, Span<double> result)
    {
        int i = 0;
        for (; i <= x.Length - Vector<double>.Count; i += Vector<double>.Count) (new Vector<double>(offset) + scale * new Vector<double>(x[i..])).CopyTo(result[i..]);
        for (; i < x.Length; i++) result[i] = offset + scale * x[i];
    }

    /// <summary>result = a * b.</summary>
    public static void Multiply(ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> result)
    {
        int i = 0;
        for (; i <= a.Length - Vector<double>.Count; i += Vector<double>.Count) (new Vector<double>(a[i..]) * new Vector<double>(b[i..])).CopyTo(result[i..]);
        for (; i < a.Length; i++) result[i] = a[i] * b[i];
    }

    /// <summary>values *= weights, but 0 wherever the weight is.</summary>
    public static void Weigh(Span<double> values, ReadOnlySpan<double> weights)
    {
        int i = 0;
        for (; i <= values.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            var weight = new Vector<double>(weights[i..]);
            Vector.ConditionalSelect(Vector.Equals(weight, Vector<double>.Zero), Vector<double>.Zero, weight * new Vector<double>(values[i..])).CopyTo(values[i..]);
        }

        for (; i < values.Length; i++) values[i] = weights[i] == 0 ? 0 : weights[i] * values[i];
    }

    /// <summary>result = max(result, sign * x).</summary>
    public static void Max(double sign, ReadOnlySpan<double> x, Span<double> result)
    {
        NativeLanes lanes = default;
        ref double from = ref Lanes.First(x, x.Length), to = ref Lanes.First(result, x.Length);
        int i = 0;
        for (; i <= x.Length - lanes.Count; i += lanes.Count) lanes.Load(ref from, i).Mul(lanes.Splat(sign)).Max(lanes.Load(ref to, i)).Store(ref to, i);
        for (; i < x.Length; i++) result[i] = Math.Max(result[i], sign * x[i]);
    }

    public static double Sum(ReadOnlySpan<double> x)
    {
        double even = 0, odd = x.Length % 2 == 0 ? 0 : x[^1];
        for (int i = 0; i + 1 < x.Length; i += 2) (even, odd) = (even + x[i], odd + x[i + 1]);
        return even + odd;
    }

    /// <summary>Whether any value is at most the one bound, or at least the other.</summary>
    public static bool AnyOutside(ReadOnlySpan<double> x, double low, double high)
    {
        Vector<long> outside = default;
        int i = 0;
        for (; i <= x.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            var value = new Vector<double>(x[i..]);
            outside |= Vector.LessThanOrEqual(value, new(low)) | Vector.GreaterThanOrEqual(value, new(high));
        }

        while (i < x.Length && x[i] > low && x[i] < high) i++;
        return i < x.Length || outside != Vector<long>.Zero;
    }

    public static void Clamp(Span<double> x, double least, double most)
    {
        Vector<double> low = new(least), high = new(most);
        int i = 0;
        for (; i <= x.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            var value = new Vector<double>(x[i..]);
            if (Vector.LessThanAny(value, low) || Vector.GreaterThanAny(value, high)) Vector.Min(Vector.Max(value, low), high).CopyTo(x[i..]);
        }

        for (; i < x.Length; i++) x[i] = Math.Clamp(x[i], least, most);
    }

    /// <summary>result += scale * x.</summary>
    public static void AddScaled(double scale, ReadOnlySpan<double> x, Span<double> result)
    {
        int i = 0;
        for (; i <= x.Length - Vector<double>.Count; i += Vector<double>.Count) (new Vector<double>(result[i..]) + scale * new Vector<double>(x[i..])).CopyTo(result[i..]);
        for (; i < x.Length; i++) result[i] += scale * x[i];
    }

    /// <summary>result = offset + sum_j scales[j] * (column j of the block), the sums held in registers.</summary>
    public static void Combine(double offset, ReadOnlySpan<double> scales, ReadOnlySpan<double> block, Span<double> result)
    {
        int count = result.Length, width = Vector<double>.Count, i = 0;
        for (; i <= count - 4 * width; i += 4 * width)
        {
            Vector<double> a = new(offset), b = a, c = a, d = a;
            for (int j = 0; j < scales.Length; j++)
            {
                ReadOnlySpan<double> x = block.Slice(j * count + i, 4 * width);
                Vector<double> scale = new(scales[j]);
                a += scale * new Vector<double>(x);
                b += scale * new Vector<double>(x[width..]);
                c += scale * new Vector<double>(x[(2 * width)..]);
                d += scale * new Vector<double>(x[(3 * width)..]);
            }

            a.CopyTo(result[i..]);
            b.CopyTo(result[(i + width)..]);
            c.CopyTo(result[(i + 2 * width)..]);
            d.CopyTo(result[(i + 3 * width)..]);
        }

        result[i..].Fill(offset);
        for (int j = 0; i < count && j < scales.Length; j++) AddScaled(scales[j], block.Slice(j * count + i, count - i), result[i..]);
    }
}
