namespace LatticeGen;

/// <summary>
/// Where a measure takes a few fixed points. Unlike a hash of its numbers, these can be compared up to rounding, in which
/// one system's mathematical library differs from another's. Checkpoints hold them: never move them.
/// </summary>
internal static class Landmarks
{
    private const int Points = 3;

    // Two values agree within the first share of their variable's spread, plus the second of their size, which allows for
    // a weight that is a product of thousands of factors.
    private const double OfSpread = 1e-9, OfSize = 1e-12;

    /// <summary>For each point its weight and then its coordinates. Every variable is seen low, in the middle and high.</summary>
    public static double[] Of(Measure? measure)
    {
        if (measure is null) return [];
        int width = 1 + measure.Dimension;
        double[] marks = new double[Points * width], unit = new double[measure.Dimension];
        for (int point = 0; point < Points; point++)
        {
            for (int j = 0; j < unit.Length; j++) unit[j] = 0.05 + 0.9 * ((0.618 * (j + 1) + (double)point / Points) % 1);
            marks[point * width] = measure.Map(unit, marks.AsSpan(point * width + 1, unit.Length));
        }

        return marks;
    }

    public static bool Agree(double[] stored, double[] present)
    {
        if (stored.Length != present.Length) return false;
        for (int j = 0, width = present.Length / Points; j < width; j++)
        {
            int[] places = [.. Enumerable.Range(0, Points).Select(point => point * width + j)];
            double spread = places.Max(k => present[k]) - places.Min(k => present[k]);
            bool IsClose(int k) =>
                stored[k] == present[k] || Math.Abs(stored[k] - present[k]) <= OfSpread * spread + OfSize * Math.Abs(present[k]);
            if (!Array.TrueForAll(places, IsClose)) return false;
        }

        return true;
    }
}
