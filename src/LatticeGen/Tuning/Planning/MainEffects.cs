using LatticeGen.Core;

namespace LatticeGen;

/// <summary>How much each variable matters, from how the values of a trial differ between ranges of it. It takes no evaluation.</summary>
internal static class MainEffects
{
    /// <summary>Lighter variables get random components, which bounds the time of a search.</summary>
    public const int MostSearched = 512;

    // An effect counts by how far it passes what chance gives, plus so many of that figure's standard deviations.
    private const double Significance = 3;

    /// <summary>The weight gamma_j of the lattice that looks at nothing, for j from 1 on.</summary>
    public static double PlainWeight(int j) => j <= MostSearched ? Dense.Round(0.3 / Math.Sqrt(j), 2) : 0;

    /// <summary>With nothing to go by, earlier variables are taken to matter more.</summary>
    public static double[] PriorShares(int d)
    {
        double total = Enumerable.Range(1, d).Sum(j => 1.0 / j);
        return [.. Enumerable.Range(1, d).Select(j => 1.0 / j / total)];
    }

    /// <summary>The effects that stand out, with what they leave unexplained shared as <see cref="PriorShares"/> says.</summary>
    public static double[] Shares(Pilot pilot, Trial trial)
    {
        int d = pilot.Dimension, n = trial.Sample.Count, bins = Math.Clamp((int)Math.Cbrt(n), 3, 8);
        double[][] components =
            [.. pilot.Reading.Weighted(trial.Sample).Select(row => Dense.Standardized(row)).Where(row => row.Length > 0).Take(4)];
        double[] shares = new double[d];
        foreach (double[] values in components)
        {
            double[] sums = new double[d * bins], counts = new double[d * bins];
            pilot.Visit(trial.Sample.Set, [new CoordinateMaps(trial.Tuning.Maps, isNormal: false)], (ref Block block) =>
            {
                ReadOnlySpan<double> own = values.AsSpan(block.First, block.Count);
                for (int j = 0; j < d; j++) AddByRange(block[j], own, sums.AsSpan(j * bins, bins), counts.AsSpan(j * bins, bins));
            });

            double chance = bins - 1 + Significance * Math.Sqrt(2.0 * (bins - 1));
            for (int j = 0; j < d; j++)
            {
                double between = Enumerable.Range(j * bins, bins).Sum(k => sums[k] * sums[k] / Math.Max(counts[k], 1));
                shares[j] += Math.Max(0, between - chance) / n / components.Length;
            }
        }

        // Interactions are mostly among the variables that also matter alone.
        double explained = shares.Sum(), rest = Math.Max(Math.Pow(1 - Math.Min(explained, 1), 2), 1.0 / n);
        return [.. shares.Zip(PriorShares(d), (share, prior) => (explained > 0 ? share / explained * (1 - rest) : 0) + rest * prior)];
    }

    [System.Runtime.CompilerServices.MethodImpl(Lanes.Hot)]
    private static void AddByRange(ReadOnlySpan<double> u, ReadOnlySpan<double> values, Span<double> sums, Span<double> counts)
    {
        for (int i = 0; i < u.Length; i++)
        {
            int bin = Math.Min((int)(u[i] * sums.Length), sums.Length - 1);
            sums[bin] += values[i];
            counts[bin]++;
        }
    }
}
