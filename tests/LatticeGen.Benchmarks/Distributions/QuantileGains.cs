namespace LatticeGen.Benchmarks;

/// <summary>The true error of the 0.95 quantile from 2^14 evaluations, against that of 16 pooled scrambles of Sobol' points.</summary>
internal static class QuantileGains
{
    private const double Level = 0.95;
    private const int Degree = 14, Scrambles = 128, Replications = 16, Block = (1 << Degree) / Replications;

    /// <summary>Null where the level falls in an atom, so that the peer has no error.</summary>
    public static FieldScore? Of(TestProblem problem, Effort effort, int seeds)
    {
        double[] peer = PeerQuantiles(problem);
        double variance = peer[1..].Average(value => Math.Pow(value - peer[0], 2));
        if (peer.Count(value => value == peer[0]) > peer.Length / 2) return null;

        // The network for the mean changes no quantile, and would double the time.
        Mechanism[] mechanisms = [.. DistributionRun.Even.Where(mechanism => mechanism is not LearnedModel)];
        Estimate[] runs = problem.ForSeeds(seeds, options => DistributionRun.Propagate(
            problem.Dimension, 1, () => BlockIntegrand.Of(problem.Integrand),
            options with { Effort = effort, Replications = Replications, MaxEvaluations = 1 << Degree }, mechanisms,
            CancellationToken.None)[0].Quantile(Level) with { Rule = null });
        (Truth truth, double ownShare) = new Truth(peer[0], variance / Scrambles).With(runs);
        double squares = runs.Sum(run => Math.Pow(run.Value - truth.Value, 2)) / (runs.Length - ownShare);
        int Silent(double widths) =>
            runs.Count(run => run.Warnings == EstimateWarnings.None && Math.Abs(run.Value - truth.Value) > widths * run.HalfWidth);
        int misses = runs.Count(run => truth.Value < run.Interval.Lower || truth.Value > run.Interval.Upper);
        return new(variance / squares, runs.Length, misses, Silent(5), runs.Count(run => run.Warnings != EstimateWarnings.None));
    }

    // That of all points, and then those of each block of each 16 scrambles. They are kept beside the build, since they take seconds.
    private static double[] PeerQuantiles(TestProblem problem) => PeerRecord.Kept(problem, "quantiles", () =>
    {
        double[] values = Peer.Blocks(problem, Degree, Scrambles, blockDegree: 0);
        IEnumerable<double[]> pools =
            from scrambles in values.Chunk(1 << Degree).Chunk(Replications)
            from block in Enumerable.Range(0, (1 << Degree) / Block)
            select scrambles.SelectMany(own => own.Skip(block * Block).Take(Block)).ToArray();
        return [.. pools.Prepend(values).Select(pool => pool.Order().ElementAt((int)Math.Ceiling(Level * pool.Length) - 1))];
    });
}
