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
    private readonly int axis;

    public PointIndex(IEnumerable<JournalRow> rows)
    {
        byPoint = rows.GroupBy(row => row.Point, this).ToDictionary(same => same.Key, same => same.ToList(), this);
        stored = [.. byPoint.Keys];
        double[][] some = [.. stored.Take(1000)];
        axis = stored.Length == 0 ? 0 : Enumerable.Range(0, stored[0].Length).MaxBy(j => some.DistinctBy(point => point[j]).Count());
        keys = Array.ConvertAll(stored, point => point[axis]);
        Array.Sort(keys, stored);
    }

    /// <summary>The list of a point's rows, to which new ones are to be added. It is empty for a point that is new.</summary>
    public List<JournalRow> this[double[] point]
    {
        get
        {
            if (!byPoint.TryGetValue(point, out List<JournalRow>? rows)) byPoint[point] = rows = Near(point) is { } near ? byPoint[near] : [];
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

    private double[]? Near(double[] point)
    {
        double reach = Same * Math.Abs(point[axis]);
        int found = Array.BinarySearch(keys, Math.BitDecrement(point[axis] - reach));
        for (int i = found < 0 ? ~found : found; i < keys.Length && keys[i] <= point[axis] + reach; i++)
        {
            if (point.Zip(stored[i]).All(pair => Math.Abs(pair.First - pair.Second) <= Same * Math.Abs(pair.First))) return stored[i];
        }

        return null;
    }
}
