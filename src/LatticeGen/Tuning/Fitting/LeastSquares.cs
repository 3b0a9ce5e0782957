using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using LatticeGen.Core;

namespace LatticeGen;

/// <summary>Fits columns to a target on its first rows, by a Cholesky factor that grows with them. Later rows are only predicted.</summary>
internal sealed class LeastSquares(double[] target, int rows)
{
    // A column is left out where less than this share of its square is new.
    private const double LeastNew = 1e-10;

    // The rows of a pass, so that the new columns stay in the second-level cache.
    private const int Chunk = 512;

    private readonly List<ArraySegment<double>> columns = [];
    private readonly List<double[]> factor = [];
    private readonly List<double> projections = [];

    public int Count => columns.Count;

    public ArraySegment<double> this[int index] => columns[index];

    /// <summary>A coefficient for each column that was offered, with 0 for those that were left out.</summary>
    public static double[] Spread(double[] coefficients, bool[] kept)
    {
        int next = 0;
        return Array.ConvertAll(kept, isKept => isKept ? coefficients[next++] : 0);
    }

    /// <summary>Adds the columns that are not combinations of earlier ones, and says which they were.</summary>
    [MethodImpl(Lanes.Hot)]
    public bool[] Add(IReadOnlyList<ArraySegment<double>> added)
    {
        int old = Count;
        double[][] products = Products(added);
        var places = new List<int>(Enumerable.Range(0, old));
        bool[] kept = new bool[added.Count];
        for (int a = 0; a < added.Count; a++)
        {
            double[] row = new double[Count + 1];
            for (int k = 0; k < Count; k++) row[k] = (products[a][places[k]] - Dense.Dot(row.AsSpan(0, k), factor[k])) / factor[k][k];
            double square = products[a][old + a], rest = square - Dense.Dot(row, row);
            if (!(rest > LeastNew * square)) continue;
            row[Count] = Math.Sqrt(rest);
            double projection = Dense.Dot(added[a].AsSpan(0, rows), target) - Dense.Dot(CollectionsMarshal.AsSpan(projections), row);
            projections.Add(projection / row[Count]);
            factor.Add(row);
            columns.Add(added[a]);
            places.Add(old + a);
            kept[a] = true;
        }

        return kept;
    }

    /// <summary>The best coefficients for the columns so far, and what they leave of the target, on all rows.</summary>
    public (double[] Coefficients, double[] Residual) Solve()
    {
        double[] coefficients = [.. projections], residual = [.. target];
        for (int k = Count - 1; k >= 0; k--)
        {
            coefficients[k] /= factor[k][k];
            Columns.AddScaled(-coefficients[k], factor[k].AsSpan(0, k), coefficients);
            Columns.AddScaled(-coefficients[k], columns[k], residual);
        }

        return (coefficients, residual);
    }

    // Each added column's products with the old columns, and with the added ones up to itself.
    [MethodImpl(Lanes.Hot)]
    private double[][] Products(IReadOnlyList<ArraySegment<double>> added)
    {
        if (added.Count == 0) return [];
        ArraySegment<double>[] all = [.. columns, .. added, added[0], added[0]];
        double[][] products = [.. Enumerable.Range(0, added.Count + 2).Select(_ => new double[all.Length])];
        Span<double> sums = stackalloc double[9];
        for (int first = 0; first < rows; first += Chunk)
        {
            for (int k = 0; k < all.Length - 2; k += 3)
            {
                for (int a = Math.Max(0, k - Count) / 3 * 3; a < added.Count; a += 3)
                {
                    Dense.Tile(all.AsSpan(Count + a), all.AsSpan(k), first, Math.Min(Chunk, rows - first), sums);
                    for (int s = 0; s < sums.Length; s++) products[a + s / 3][k + s % 3] += sums[s];
                }
            }
        }

        return products;
    }
}
