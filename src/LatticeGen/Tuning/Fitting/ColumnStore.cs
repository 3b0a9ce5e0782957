using System.Buffers;
using LatticeGen.Core;

namespace LatticeGen;

/// <summary>
/// Hands out aligned columns of one length from pooled memory, and takes them all back at once. A fit makes thousands,
/// and as arrays of their own they would cost more in fresh pages and collections than in arithmetic.
/// </summary>
internal sealed class ColumnStore(int length) : IDisposable
{
    private const int SlabSize = 1 << 19;

    private readonly List<double[]> slabs = [];
    private int used;

    /// <summary>A column that holds anything.</summary>
    public ArraySegment<double> Take()
    {
        if (slabs.Count == 0 || used + length > slabs[^1].Length)
        {
            slabs.Add(ArrayPool<double>.Shared.Rent(Math.Max(SlabSize, length + Lanes.Widest)));
            used = slabs[^1].Length - Lanes.Align(slabs[^1]).Length;
        }

        var column = new ArraySegment<double>(slabs[^1], used, length);
        used += Lanes.RoundUp(length);
        return column;
    }

    public ArraySegment<double> Product(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        ArraySegment<double> product = Take();
        Columns.Multiply(a, b, product);
        return product;
    }

    public void Dispose()
    {
        foreach (double[] slab in slabs) ArrayPool<double>.Shared.Return(slab);
        slabs.Clear();
    }
}
