namespace LatticeGen;

/// <summary>Where points go: coordinate j of point i is at Values[i * PointStride + j * DimensionStride].</summary>
internal readonly ref struct PointLayout(Span<double> values, int count, int pointStride, int dimensionStride)
{
    public Span<double> Values { get; } = values;

    public int Count { get; } = count;

    public int PointStride { get; } = pointStride;

    public int DimensionStride { get; } = dimensionStride;

    public ref double this[int point, int dimension] => ref Values[point * PointStride + dimension * DimensionStride];
}
