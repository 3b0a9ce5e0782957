namespace LatticeGen;

/// <summary>Equal bins that show the bulk of a distribution, however far its tails reach.</summary>
internal static class HistogramEdges
{
    // The bins reach this far into each tail, but no further beyond the bulk than so many of its own widths.
    private const double Tail = 5e-4, Bulk = 0.05, MostReach = 1.5;

    // An extreme that is no further than this share of the range is taken in.
    private const double Near = 0.15;

    /// <summary>There are fewer bins only where doubles cannot tell so many apart.</summary>
    public static double[] Of(PooledSample sample, int bins)
    {
        if (!Array.Exists(sample.Values, double.IsFinite)) return [double.NegativeInfinity, double.PositiveInfinity];
        (double least, double most) = (Array.Find(sample.Values, double.IsFinite), Array.FindLast(sample.Values, double.IsFinite));
        double At(double level) => Math.Clamp(sample.Values[sample.Place(level)], least, most);
        (double low, double high, double reach) = (At(Tail), At(1 - Tail), MostReach * (At(1 - Bulk) - At(Bulk)));
        if (reach > 0) (low, high) = (Math.Max(low, At(Bulk) - reach), Math.Min(high, At(1 - Bulk) + reach));
        double slack = low < high ? Near * (high - low) : double.PositiveInfinity;
        (low, high) = (low - least <= slack ? least : low, most - high <= slack ? most : high);
        IEnumerable<double> inner = Enumerable.Range(1, bins - 1).Select(k => low + (high - low) * ((double)k / bins));
        return [Math.BitDecrement(low), .. inner.Where(edge => edge < high).Distinct(), high];
    }
}
