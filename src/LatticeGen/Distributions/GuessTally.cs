namespace LatticeGen;

/// <summary>How a large lattice's points fall among narrow bins of a guessed score, and the strata that are made of those.</summary>
internal static class GuessTally
{
    /// <summary>The doubles of a tally.</summary>
    public const int Bins = 1024;

    // The bins cover the scores up to this size, and the outermost take the rest.
    private const double Reach = 5;

    // A stratum's own mean is fitted to its points, which adds a variance of one over their number.
    private const int LeastPoints = 12;

    // Strata that are narrower than this share of the guesses' error tell no more.
    private const double Fineness = 0.5;

    /// <summary>Null where there would be only one stratum.</summary>
    /// <param name="replications">An output.</param>
    /// <param name="scores">Its true scores.</param>
    /// <param name="guesses">For a replication, the guess at each of its points and then its tally.</param>
    public static Strata? Divide(Outcomes[] replications, double[][] scores, Func<int, ReadOnlyMemory<double>> guesses)
    {
        int n = scores[0].Length;
        (double[] total, double[] seen, double squares) = (new double[Bins], new double[Bins], 0);
        foreach ((int r, Outcomes own) in replications.Index())
        {
            ReadOnlySpan<double> guess = guesses(r).Span;
            Columns.AddScaled(1, guess[n..], total);
            for (int i = 0; i < n; i++)
            {
                seen[BinOf(guess[i])]++;
                if (own.IsCounted(i)) squares += Math.Pow(guess[i] - scores[r][i], 2);
            }
        }

        int[] stratumOf = Join(total, seen, Fineness * Math.Sqrt(squares / n / replications.Length) * Bins / (2 * Reach));
        if (stratumOf[^1] == 0) return null;
        double[] Expected(int r)
        {
            double[] counts = new double[stratumOf[^1] + 1];
            for (int bin = 0; bin < Bins; bin++) counts[stratumOf[bin]] += guesses(r).Span[n + bin];
            return counts;
        }

        int[] Places(int r) => Array.ConvertAll(guesses(r)[..n].ToArray(), guess => stratumOf[BinOf(guess)]);
        return new([.. scores.Select((_, r) => Places(r))], [.. scores.Select((_, r) => Expected(r))]);
    }

    public static int BinOf(double guess) => (int)Math.Clamp((guess + Reach) * (Bins / (2 * Reach)), 0, Bins - 1);

    // It goes by the counts that are expected. Those that were seen would bias the strata, and only keep one from being empty.
    private static int[] Join(double[] total, double[] seen, double leastBins)
    {
        int[] stratumOf = new int[Bins];
        (int stratum, int start, double count, double met) = (0, 0, 0, 0);
        for (int bin = 0; bin < Bins; bin++)
        {
            (stratumOf[bin], count, met) = (stratum, count + total[bin], met + seen[bin]);
            if (count < LeastPoints || bin + 1 - start < leastBins || met == 0) continue;
            (stratum, start, count, met) = (stratum + 1, bin + 1, 0, 0);
        }

        stratumOf.AsSpan(start).Fill(Math.Max(stratum - 1, 0));
        return stratumOf;
    }
}
