namespace LatticeGen;

/// <summary>Walks a <see cref="PointSet"/> one point at a time, computing a block ahead.</summary>
public struct PointEnumerator
{
    private readonly PointSet set;
    private readonly double[] buffer;
    private int fetched, offset, end;

    internal PointEnumerator(PointSet set)
    {
        this.set = set;
        buffer = new double[Math.Clamp(4096 / set.Dimension, 1, set.N) * set.Dimension];
    }

    /// <summary>The point's coordinates, valid until <see cref="MoveNext"/>.</summary>
    public readonly ReadOnlySpan<double> Current => buffer.AsSpan(offset, set.Dimension);

    /// <summary>Goes to the next point, and says whether there is one.</summary>
    public bool MoveNext()
    {
        if ((offset += set.Dimension) < end) return true;
        int count = Math.Min(buffer.Length / set.Dimension, set.N - fetched);
        (offset, end) = (0, count * set.Dimension);
        set.GetPoints(fetched, buffer.AsSpan(0, end));
        fetched += count;
        return count > 0;
    }
}
