namespace LatticeGen;

/// <summary>The direction in which values rise on the whole. It takes no evaluation, and sees across jumps.</summary>
internal static class Trends
{
    /// <summary>All 0 where nothing stands out from chance.</summary>
    /// <param name="scores">The points, coordinate by coordinate.</param>
    /// <param name="values">One for each.</param>
    public static double[] Of(double[] scores, double[] values)
    {
        int n = values.Length, d = scores.Length / n;
        double[] standard = Dense.Standardized(values), slopes = new double[d];
        for (int j = 0; standard.Length > 0 && j < d; j++) slopes[j] = Dense.Dot(standard, scores.AsSpan(j * n, n)) / Math.Sqrt(n);

        // Either a few variables matter, or neighbours matter alike, as the steps of a path do.
        (double[] own, double sparse) = Shrunk(slopes);
        if (d > MainEffects.MostSearched) return own;
        double[][] cosines = [.. Enumerable.Range(0, d).Select(k => Cosine(k, d))];
        (double[] waves, double smooth) = Shrunk(Array.ConvertAll(cosines, cosine => Dense.Dot(cosine, slopes)));
        if (sparse >= smooth) return own;
        double[] direction = new double[d];
        for (int k = 0; k < d; k++) Columns.AddScaled(waves[k], cosines[k], direction);
        return direction;
    }

    private static double[] Cosine(int k, int d) =>
        [.. Enumerable.Range(0, d).Select(j => Math.Sqrt((k == 0 ? 1.0 : 2.0) / d) * Math.Cos(Math.PI * k * (2 * j + 1) / (2 * d)))];

    // Keeps what is above the largest of so many standard normal errors, and says how far above that it is in all.
    private static (double[] Kept, double Excess) Shrunk(double[] coefficients)
    {
        double chance = 2 * Math.Log(coefficients.Length) + 1;
        return (Array.ConvertAll(coefficients, x => x * x > chance ? x : 0), coefficients.Sum(x => Math.Max(0, x * x - chance)));
    }
}
