namespace LatticeGen;

/// <summary>Up to 512 points, held coordinate by coordinate for SIMD. Valid only during the integrand's call.</summary>
public readonly ref struct PointBlock
{
    private readonly ReadOnlySpan<double> coordinates;

    /// <summary>A view of points laid out as <see cref="PointSet.GetBlock"/> writes them.</summary>
    public PointBlock(ReadOnlySpan<double> coordinates, int dimension)
    {
        Dimension = Require.InRange(dimension, 1, int.MaxValue, nameof(dimension));
        Count = coordinates.Length / dimension;
        Require.Length(coordinates.Length, Count * dimension, nameof(coordinates));
        this.coordinates = coordinates;
    }

    /// <summary>The number of points, which need not be a multiple of any vector width.</summary>
    public int Count { get; }

    /// <summary>The number of coordinates of a point.</summary>
    public int Dimension { get; }

    /// <summary>Coordinate j of all the points.</summary>
    public ReadOnlySpan<double> this[int j] => coordinates.Slice(j * Count, Count);
}
