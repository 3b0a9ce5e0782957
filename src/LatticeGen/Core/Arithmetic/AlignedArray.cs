using System.Buffers;

namespace LatticeGen.Core;

/// <summary>Zeros that start on a cache line. A small array may be moved off it by the collector, which only costs time.</summary>
internal readonly struct AlignedArray
{
    // The tuner makes dozens of small searches, whose fresh pages would cost as much as their work.
    private const int MaxPooled = 1 << 17;

    private readonly double[] items;
    private readonly int start, length;

    public AlignedArray(int length)
    {
        items = length <= MaxPooled ? ArrayPool<double>.Shared.Rent(length + Lanes.Widest) : new double[length + Lanes.Widest];
        (start, this.length) = (items.Length - Lanes.Align(items).Length, length);
        if (length <= MaxPooled) Span.Clear();
    }

    public Span<double> Span => items.AsSpan(start, length);

    public ref double this[int index] => ref items[start + index];

    /// <summary>Lets the memory serve again. Leaving this out only costs time.</summary>
    public void Release()
    {
        if (length <= MaxPooled) ArrayPool<double>.Shared.Return(items);
    }
}
