namespace LatticeGen;

/// <summary>Several point sets as one, each after the other.</summary>
internal sealed class StackedPoints(PointSet[] strata) : PointSet(strata.Sum(set => set.N), strata[0].Dimension)
{
    public PointSet[] Strata => strata;

    internal override void Write(int start, PointLayout layout)
    {
        int first = 0;
        foreach (PointSet set in strata)
        {
            (int from, int to) = (Math.Max(start, first), Math.Min(start + layout.Count, first + set.N));
            if (from < to)
            {
                Span<double> values = layout.Values[((from - start) * layout.PointStride)..];
                set.Write(from - first, new(values, to - from, layout.PointStride, layout.DimensionStride));
            }

            first += set.N;
        }
    }
}
