namespace LatticeGen;

/// <summary>Writes point number <paramref name="index"/>.</summary>
internal delegate void PointWriter(int index, Span<double> point);

/// <summary>Points that a pilot places itself, made when they are asked for.</summary>
internal sealed class ListedPoints(int n, int dimension, PointWriter writer) : PointSet(n, dimension)
{
    internal override void Write(int start, PointLayout layout)
    {
        double[] point = new double[Dimension];
        for (int i = 0; i < layout.Count; i++)
        {
            writer(start + i, point);
            for (int j = 0; j < point.Length; j++) layout[i, j] = point[j];
        }
    }
}
