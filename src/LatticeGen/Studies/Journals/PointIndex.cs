using System.Runtime.InteropServices;

namespace LatticeGen;

/// <summary>Finds the rows of a point. Points that are equal, as discrete inputs make them, share their rows.</summary>
internal sealed class PointIndex : IEqualityComparer<double[]>
{
    // Another machine's mathematical library gives the same point to about this share of each coordinate.
    private const double Same = 1e-12;

    private readonly Dictionary<double[], List<JournalRow>> byPoint;
    private readonly double[][] stored;
    private readonly double[] keys;

    public PointIndex(IEnumerable<JournalRow> rows)
    {
        byPoint = rows.GroupBy(row => row.Point, this).ToDictionary(same => same.Key, same => same.ToList(), this);
        stored = [.. byPoint.Keys];
        keys = Array.ConvertAll(stored, Key);
        Array.Sort(keys, stored);
    }

    /// <summary>The list of a point's rows, to which new ones are to be added. It is empty for a point that is new.</summary>
    public List<JournalRow> this[double[] point]
    {
        get
        {
            if (!byPoint.TryGetValue(point, out List<JournalRow>? rows))
                byPoint[point] = rows = Near(point) is { } near ? byPoint[near] : [];
            return rows;
        }
    }

    public List<JournalRow>? Find(double[] point) => byPoint.GetValueOrDefault(point);

    public bool Equals(double[]? x, double[]? y) => MemoryMarshal.AsBytes(x.AsSpan()).SequenceEqual(MemoryMarshal.AsBytes(y.AsSpan()));

    public int GetHashCode(double[] point)
    {
        var hash = default(HashCode);
        hash.AddBytes(MemoryMarshal.AsBytes(point.AsSpan()));
        return hash.ToHashCode();
    }

    // A sum of logarithms, which a relative change moves by as little. Its unrelated factors keep other points apart.
    private static double Key(double[] point) =>
        point.Select((x, j) => Math.Sin(j + 1) * (x == 0 ? Math.E : Math.Log(Math.Abs(x)) + (x < 0 ? Math.PI : 0))).Sum();

    private double[]? Near(double[] point)
    {
        if (stored.Length == 0) return null;
        (double key, double reach) = (Key(point), 4 * Same * point.Length);
        int found = Array.BinarySearch(keys, key - reach);
        for (int i = found < 0 ? ~found : found; i < keys.Length && keys[i] <= key + reach; i++)
        {
            if (point.Zip(stored[i]).All(pair => Math.Abs(pair.First - pair.Second) <= Same * Math.Abs(pair.First))) return stored[i];
        }

        return null;
    }
}
