namespace LatticeGen.Core;

/// <summary>Doubles that start on a cache line. A small array may be moved off it by the collector, which only costs time.</summary>
internal readonly struct AlignedArray
{
    private readonly double[] items;
    private readonly int start, length;

    public AlignedArray(int length)
    {
        (items, this.length) = (new double[length + Lanes.Widest], length);
        start = items.Length - Lanes.Align(items).Length;
    }

    public Span<double> Span => items.AsSpan(start, length);

    public ref double this[int index] => ref items[start + index];
}
