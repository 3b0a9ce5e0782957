namespace LatticeGen;

/// <summary>One output at the points of all replications, in rising order, with weights that sum to 1.</summary>
/// <remarks>
/// Every figure is read from this one distribution. Its error comes from the replications: to first order it is a sum of independent
/// parts, one for each group of them, which <see cref="PartialSum"/> collects. Where there are strata, the points of each are scaled to
/// the number that it has on average, so only what varies within a stratum is left to chance.
/// </remarks>
internal sealed class PooledSample
{
    /// <summary>Replications beyond this number are dealt into so many groups.</summary>
    public const int MostGroups = 32;

    // A point's group, plus MostGroups times its stratum.
    private readonly int[] cells;

    // For each stratum, each group's excess of points there, as a share of all that are expected. Empty without strata.
    private readonly double[][] excesses = [];

    public PooledSample(Outcomes[] replications, Strata? strata)
    {
        Groups = Math.Min(replications.Length, MostGroups);
        double[] scales = [1];
        if (strata is not null) (scales, excesses) = Calibrate(strata);
        int count = replications.Sum(own => Enumerable.Range(0, own.Values.Length).Count(own.IsCounted));
        if (count == 0) throw new ArithmeticException("No point has both a value and a weight, so there is no distribution.");
        var points = new (double Weight, int Cell)[count];
        (Values, count) = (new double[count], 0);
        foreach ((int r, Outcomes own) in replications.Index())
        {
            for (int i = 0; i < own.Values.Length; i++)
            {
                int stratum = strata?.Of[r][i] ?? 0;
                if (!own.IsCounted(i)) continue;
                Values[count] = own.Values[i];
                points[count++] = (own.Weights[i] * scales[stratum], r % MostGroups + MostGroups * stratum);
            }
        }

        Array.Sort(Values, points);
        double total = points.Sum(point => point.Weight);
        (Weights, cells) = (Array.ConvertAll(points, point => point.Weight / total), Array.ConvertAll(points, point => point.Cell));
        Grain = replications.Max(own => own.Heaviest) / total;
        IsPlain = strata is null && Grain * replications.Sum(own => own.Counts?.Sum() ?? own.Values.Length) < 2;

        // Each stratum's own mean is fitted, which takes a degree of freedom from the points.
        Inflation = Groups / (Groups - 1.0) * count / Math.Max(count - excesses.Length, count / 2.0);
        Whole = new double[Groups];
        for (int i = 0; i < count; i++) Spread(i, Weights[i], Whole);
    }

    public double[] Values { get; }

    public double[] Weights { get; }

    public int Count => Values.Length;

    public int Groups { get; }

    /// <summary>The most weight that one point of the run has. A region that no point met may well have a few times as much.</summary>
    public double Grain { get; }

    /// <summary>Whether there are no strata, and no point weighs as much as two average ones.</summary>
    public bool IsPlain { get; }

    /// <summary>From the sum of the squares of the groups' parts to a variance.</summary>
    public double Inflation { get; }

    /// <summary>The groups' parts of the total weight.</summary>
    public double[] Whole { get; }

    /// <summary>The number of values that are at most this one.</summary>
    public int CountUpTo(double value)
    {
        (int low, int high) = (0, Count);
        while (low < high)
        {
            int middle = low + (high - low) / 2;
            (low, high) = Values[middle] <= value ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    /// <summary>The place of the least value at which the distribution function reaches a level.</summary>
    public int Place(double level)
    {
        // Weights are summed from the nearer end, so that a far tail keeps its digits. A tie within rounding counts as reached.
        const double Tie = 1e-12;
        int place = level <= 0.5 ? 0 : Count - 1;
        if (level <= 0.5)
        {
            for (double left = level * (1 - Tie); place < Count - 1 && (left -= Weights[place]) > 0;) place++;
        }
        else
        {
            for (double left = (1 - level) * (1 + Tie); place > 0 && (left -= Weights[place]) >= 0;) place--;
        }

        return place;
    }

    /// <summary>Adds a point's term to the groups' parts of a sum.</summary>
    public void Spread(int point, double term, double[] parts)
    {
        (int stratum, int group) = Math.DivRem(cells[point], MostGroups);
        parts[group] += term;
        if (excesses.Length > 0) Columns.AddScaled(-term, excesses[stratum], parts);
    }

    // By counts and not by weights, since one heavy point would rescale all the light ones beside it.
    private (double[] Scales, double[][] Excesses) Calibrate(Strata strata)
    {
        double[][] Table() => [.. Enumerable.Range(0, strata.Count).Select(_ => new double[Groups])];
        (double[][] seen, double[][] known) = (Table(), Table());
        foreach ((int r, int[] own) in strata.Of.Index())
        {
            foreach (int k in own) seen[k][r % MostGroups]++;
            for (int k = 0; k < strata.Count; k++) known[k][r % MostGroups] += strata.Expected[r][k];
        }

        double[] totals = Array.ConvertAll(known, own => own.Sum()), scales = [.. totals.Zip(seen, (total, own) => total / own.Sum())];
        double[] Excesses(int k) => [.. seen[k].Zip(known[k], (own, expected) => (scales[k] * own - expected) / totals[k])];
        return (scales, [.. Enumerable.Range(0, strata.Count).Select(Excesses)]);
    }
}
