namespace LatticeGen;

/// <summary>An output's values as normal scores of their ranks. Only the order matters to a quantile, and scores are tame.</summary>
internal static class RankScores
{
    // An atom would leave a wide gap to its neighbours, and a model would spend itself on that jump.
    private const double WidestGap = 0.1;

    /// <summary>For each replication, with mean 0 and variance 1 over all. A skipped call gets 0, and so does a constant.</summary>
    public static double[][] Of(Outcomes[] replications)
    {
        double[] values = [.. replications.SelectMany(own => own.Values)], scores = new double[values.Length];
        int[] order = [.. Enumerable.Range(0, values.Length).Where(i => !double.IsNaN(values[i]))];
        double[] sorted = Array.ConvertAll(order, i => values[i]), rising = new double[order.Length];
        Array.Sort(sorted, order);
        double score = 0, last = double.NaN;
        for (int start = 0, end = 1; end <= sorted.Length; end++)
        {
            if (end < sorted.Length && sorted[end] == sorted[start]) continue;
            double normal = StandardNormal.InverseCdf((start + end) / 2.0 / sorted.Length);
            (score, last) = (start == 0 ? 0 : score + Math.Min(normal - last, WidestGap), normal);
            rising.AsSpan(start..end).Fill(score);
            start = end;
        }

        if (score > 0) rising = Dense.Standardized(rising);
        for (int k = 0; k < order.Length; k++) scores[order[k]] = rising[k];
        return [.. scores.Chunk(replications[0].Values.Length)];
    }
}
