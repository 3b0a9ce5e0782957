using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;
using LatticeGen.Core;

namespace LatticeGen;

/// <summary>A matrix of singles in any layout: entry (i, j) is at i * RowStride + j * ColumnStride.</summary>
internal readonly record struct Strided(float[] Values, int Rows, int Columns, int RowStride, int ColumnStride)
{
    public Strided Transposed => new(Values, Columns, Rows, ColumnStride, RowStride);

    public static Strided ByRows(float[] values, int rows, int columns) => new(values, rows, columns, columns, 1);
}

/// <summary>
/// Dense algebra in single precision, eight lanes at a time. Every sum has one fixed order, so the bits are the same on all
/// processors that fuse a multiplication and an addition.
/// </summary>
internal static class Singles
{
    /// <summary>Rows that are loaded as vectors must have a multiple of this length.</summary>
    public const int Width = ModelData.WidthStep;

    private const int TileRows = 6;

    private interface ITile
    {
        static abstract bool IsWide { get; }
    }

    public static Span<Vector256<float>> Vectors(Span<float> values) => MemoryMarshal.Cast<float, Vector256<float>>(values);

    [MethodImpl(Lanes.Inline)]
    public static Vector256<float> MulAdd(Vector256<float> a, Vector256<float> b, Vector256<float> c) =>
        Fma.IsSupported ? Fma.MultiplyAdd(a, b, c)
        : AdvSimd.IsSupported ? Vector256.Create(
            AdvSimd.FusedMultiplyAdd(c.GetLower(), a.GetLower(), b.GetLower()),
            AdvSimd.FusedMultiplyAdd(c.GetUpper(), a.GetUpper(), b.GetUpper()))
        : a * b + c;

    /// <summary>result = a b, where b and the result are stored by rows of n.</summary>
    [MethodImpl(Lanes.Hot)]
    public static unsafe void Product(Strided a, ReadOnlySpan<float> b, int n, Span<float> result)
    {
        if (n % Width != 0) throw new ArgumentException("A row must be whole vectors.", nameof(n));
        fixed (float* left = a.Values.AsSpan(0, (a.Rows - 1) * a.RowStride + (a.Columns - 1) * a.ColumnStride + 1))
        fixed (float* right = b[..(a.Columns * n)], to = result[..(a.Rows * n)])
        {
            for (int i = 0; i < a.Rows; i += TileRows)
            {
                int j = 0, last = Math.Min(TileRows, a.Rows - i) - 1;
                for (; j + 2 * Width <= n; j += 2 * Width) Tile<Wide>(a, left + i * a.RowStride, last, right + j, to + i * n + j, n);
                if (j < n) Tile<Narrow>(a, left + i * a.RowStride, last, right + j, to + i * n + j, n);
            }
        }
    }

    /// <summary>From rows of one length to rows of the other.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Transpose(ReadOnlySpan<float> source, int rows, int columns, Span<float> result)
    {
        ref float to = ref MemoryMarshal.GetReference(result[..(rows * columns)]);
        for (int i = 0; i < rows; i++)
        {
            ReadOnlySpan<float> row = source.Slice(i * columns, columns);
            for (int j = 0; j < row.Length; j++) Unsafe.Add(ref to, j * rows + i) = row[j];
        }
    }

    [MethodImpl(Lanes.Hot)]
    public static float Dot(Span<float> a, Span<float> b)
    {
        Span<Vector256<float>> x = Vectors(a), y = Vectors(b);
        Vector256<float> sums = default;
        for (int i = 0; i < x.Length; i++) sums = MulAdd(x[i], y[i], sums);
        Vector128<float> half = sums.GetLower() + sums.GetUpper();
        return half[0] + half[1] + (half[2] + half[3]);
    }

    /// <summary>result = keep * result + scale * x.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Blend(float keep, Span<float> result, float scale, Span<float> x)
    {
        Span<Vector256<float>> to = Vectors(result), from = Vectors(x);
        for (int i = 0; i < to.Length; i++) to[i] = MulAdd(Vector256.Create(scale), from[i], keep * to[i]);
    }

    // Six rows by one or two vectors, in registers. Rows past the last repeat it.
    [MethodImpl(Lanes.Hot | MethodImplOptions.NoInlining)]
    private static unsafe void Tile<T>(in Strided shape, float* a, int last, float* b, float* c, nint n)
        where T : struct, ITile
    {
        nint r1 = Math.Min(1, last), r2 = Math.Min(2, last), r3 = Math.Min(3, last), r4 = Math.Min(4, last), r5 = last;
        nint row = shape.RowStride, step = shape.ColumnStride, o1 = r1 * row, o2 = r2 * row, o3 = r3 * row, o4 = r4 * row, o5 = r5 * row;
        Vector256<float> s0 = default, s1 = default, s2 = default, s3 = default, s4 = default, s5 = default;
        Vector256<float> t0 = default, t1 = default, t2 = default, t3 = default, t4 = default, t5 = default;
        for (float* end = b + shape.Columns * n; b != end; a += step, b += n)
        {
            Vector256<float> low = Vector256.Load(b), high = T.IsWide ? Vector256.Load(b + Width) : default;
            Step<T>(*a, low, high, ref s0, ref t0);
            Step<T>(a[o1], low, high, ref s1, ref t1);
            Step<T>(a[o2], low, high, ref s2, ref t2);
            Step<T>(a[o3], low, high, ref s3, ref t3);
            Step<T>(a[o4], low, high, ref s4, ref t4);
            Step<T>(a[o5], low, high, ref s5, ref t5);
        }

        Store<T>(c, s0, t0);
        if (last >= 1) Store<T>(c + n, s1, t1);
        if (last >= 2) Store<T>(c + 2 * n, s2, t2);
        if (last >= 3) Store<T>(c + 3 * n, s3, t3);
        if (last >= 4) Store<T>(c + 4 * n, s4, t4);
        if (last >= 5) Store<T>(c + 5 * n, s5, t5);
    }

    [MethodImpl(Lanes.Inline)]
    private static void Step<T>(float a, Vector256<float> low, Vector256<float> high, ref Vector256<float> s, ref Vector256<float> t)
        where T : struct, ITile
    {
        Vector256<float> factor = Vector256.Create(a);
        s = MulAdd(factor, low, s);
        if (T.IsWide) t = MulAdd(factor, high, t);
    }

    [MethodImpl(Lanes.Inline)]
    private static unsafe void Store<T>(float* to, Vector256<float> s, Vector256<float> t)
        where T : struct, ITile
    {
        s.Store(to);
        if (T.IsWide) t.Store(to + Width);
    }

    private readonly struct Wide : ITile
    {
        public static bool IsWide => true;
    }

    private readonly struct Narrow : ITile
    {
        public static bool IsWide => false;
    }
}
