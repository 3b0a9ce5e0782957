namespace LatticeGen;

/// <summary>
/// Where an output jumps across a gap, each replication has a whole number of points on either side. All may have the same number, and
/// then agree on a mean that is off by a part of one point's jump. Their spread cannot show that, but the gap does.
/// </summary>
internal static class Jumps
{
    // The range is cut into so many parts, unless they would have fewer points than this on average.
    private const int MostParts = 64, PointsPerPart = 16;

    /// <summary>The same mean, with at least the standard error that such counts have.</summary>
    /// <param name="mean">From points of equal weight.</param>
    /// <param name="replications">Their values.</param>
    public static Estimate Allowed(Estimate mean, Outcomes[] replications)
    {
        double least = WidestGap(replications) / mean.MaxPoints * Math.Sqrt(PartialSum.Rounding / mean.Replications);
        return least > mean.StandardError ? mean with { StandardError = least } : mean;
    }

    // Only a gap with a point of each replication on either side counts, since any tail has gaps.
    private static double WidestGap(Outcomes[] replications)
    {
        (double low, double high, int count) = (double.PositiveInfinity, double.NegativeInfinity, 0);
        IEnumerable<double> values = replications.SelectMany(own => own.Values).Where(double.IsFinite);
        foreach (double value in values) (low, high, count) = (Math.Min(low, value), Math.Max(high, value), count + 1);
        int[] parts = new int[Math.Clamp(count / PointsPerPart, 1, MostParts)];
        double width = (high - low) / parts.Length;
        if (!double.IsNormal(width)) return 0;
        foreach (double value in values) parts[Math.Min((int)((value - low) / width), parts.Length - 1)]++;
        (int widest, int empty, int below) = (0, 0, 0);
        foreach (int part in parts)
        {
            (empty, below) = (part == 0 ? empty + 1 : 0, below + part);
            if (Math.Min(below, count - below) >= replications.Length) widest = Math.Max(widest, empty);
        }

        return widest * width;
    }
}
