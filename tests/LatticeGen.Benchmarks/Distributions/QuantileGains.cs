using MathNet.Numerics.Statistics;

namespace LatticeGen.Benchmarks;

/// <summary>The true error of the 0.95 quantile from 2^14 evaluations, against that of 16 pooled scrambles of Sobol' points.</summary>
internal static class QuantileGains
{
    private const double Level = 0.95;
    private const int Degree = 14, Scrambles = 128, Block = (1 << Degree) / League.Replications;

    // Where an output spans hundreds of powers of ten, a few outliers make both variances, and their ratio says little.
    private const double Cap = 100;

    public static void Print(IEnumerable<TestProblem> problems, Effort effort, int seeds, bool showsRows)
    {
        Markdown.Heading("problem", "d", "gain");
        var gains = new List<double>();
        foreach (TestProblem problem in problems)
        {
            double? gain = Of(problem, effort, seeds);
            if (gain is not null) gains.Add(gain.Value);
            if (showsRows) Markdown.Row(problem.Name, $"{problem.Dimension}", gain is null ? "an atom" : $"{gain:g2}");
        }

        Markdown.Row($"**overall**, of {gains.Count}", "", $"{gains.Select(gain => Math.Min(gain, Cap)).GeometricMean():0.0}");
        Markdown.Row("median", "", $"{gains.Median():0.0}");
        Markdown.Row("worst", "", $"{gains.Min():g2}");
    }

    // Null where the level falls in an atom, so that the peer is mostly exact.
    private static double? Of(TestProblem problem, Effort effort, int seeds)
    {
        double[] peer = PeerQuantiles(problem);
        if (peer.Count(value => value == peer[0]) > peer.Length / 2) return null;
        double variance = peer[1..].Average(value => Math.Pow(value - peer[0], 2));

        // The network for the mean changes no quantile, and would double the time.
        Estimate[] runs = problem.ForSeeds(seeds, options => DistributionRun.Propagate(
            problem.Dimension, 1, () => BlockIntegrand.Of(problem.Integrand),
            options with { Effort = effort, Replications = League.Replications, MaxEvaluations = 1 << Degree }, CancellationToken.None,
            omits: mechanism => mechanism is LearnedModel)[0].Quantile(Level));
        (Truth truth, double ownShare) = new Truth(peer[0], variance / Scrambles).With(runs);
        return variance / runs.Sum(run => Math.Pow(run.Value - truth.Value, 2)) * (runs.Length - ownShare);
    }

    // That of all points, and then those of each block of each 16 scrambles.
    private static double[] PeerQuantiles(TestProblem problem) => PeerRecord.Kept(problem, "quantiles", () =>
    {
        double[] values = Peer.Blocks(problem, Degree, Scrambles, blockDegree: 0);
        IEnumerable<double[]> pools =
            from scrambles in values.Chunk(1 << Degree).Chunk(League.Replications)
            from block in Enumerable.Range(0, (1 << Degree) / Block)
            select scrambles.SelectMany(own => own.Skip(block * Block).Take(Block)).ToArray();
        return [.. pools.Prepend(values).Select(pool => pool.Order().ElementAt((int)Math.Ceiling(Level * pool.Length) - 1))];
    });
}
