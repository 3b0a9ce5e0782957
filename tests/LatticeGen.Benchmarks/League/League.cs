using MathNet.Numerics.Statistics;

namespace LatticeGen.Benchmarks;

/// <summary>A way to spend a budget: given a problem, it gives the run for each set of options.</summary>
internal sealed record Contestant(string Name, Func<TestProblem, IntegrationOptions, Estimate> Run);

/// <summary>One problem's gains, in the contestants' order. A result that does not count is NaN.</summary>
internal sealed record Standing(TestProblem Problem, double PeerVariance, double[] Gains);

/// <summary>The variance of scrambled Sobol' points over ours, at 2^18 evaluations and 16 replications on both sides.</summary>
internal static class League
{
    public const int Budget = 1 << 18, Replications = 16, Seeds = 16;
    public const double Cap = 1e4;

    private const int Scrambles = 256;

    // A prime in (M/2, M] is 3/4 of M on average.
    private const int M = Budget / Replications * 4 / 3;

    public static Contestant[] Contestants { get; } =
    [
        new("best of r", (problem, options) =>
            new OnlineRule(new(problem.Dimension, 1, 1, M)).Integrate(problem.Integrand, ForRule(options))),
        new("CBC table", (problem, options) => CbcTable(problem, options.Seed!.Value).Integrate(problem.Integrand, ForRule(options))),
        new("Integrator", (problem, options) => problem.Integrate(options)),
    ];

    public static double[] PeerEstimates(TestProblem problem) => Peer.Estimates(problem, int.Log2(Budget / Replications), Scrambles);

    public static Standing Play(TestProblem problem, Contestant[] contestants)
    {
        double[] peer = PeerEstimates(problem);
        if (problem.Mean is double mean
            && Math.Abs(peer.Mean() - mean) > 1e-4 * Math.Abs(mean) + 4 * peer.StandardDeviation() / Math.Sqrt(Scrambles))
        {
            throw new InvalidOperationException($"{problem.Name} has the mean {peer.Mean()}, and should have {mean}.");
        }

        return new(problem, peer.Variance(), [.. contestants.Select(contestant => Gain(problem, contestant, peer))]);
    }

    /// <summary>The geometric mean, each gain capped.</summary>
    public static double Overall(IEnumerable<double> gains) => Math.Exp(gains.Average(gain => Math.Log(Math.Min(gain, Cap))));

    public static string Text(double gain) => gain switch
    {
        double.NaN => "does not count",
        > Cap => $"over {Cap:N0}",
        >= 100 => $"{double.Parse($"{gain:e1}", null):N0}",
        >= 10 => $"{gain:F0}",
        >= 1 => $"{gain:F1}",
        _ => $"{gain:g2}",
    };

    public static void Print(Standing[] standings, Contestant[] contestants)
    {
        Markdown.Heading(["problem", "d", "peer's variance", .. contestants.Select(contestant => contestant.Name)]);
        foreach ((TestProblem problem, double variance, double[] gains) in standings)
            Markdown.Row([problem.Name, $"{problem.Dimension}", $"{variance:0.0e+0}", .. gains.Select(Text)]);
        Markdown.Row(
            ["**overall**", "", "",
                .. contestants.Select((_, c) => $"**{Text(Overall(standings.Select(standing => standing.Gains[c])))}**")]);
    }

    private static IntegrationOptions ForRule(IntegrationOptions options) =>
        options with { Periodization = Periodization.Tent, MaxEvaluations = null };

    private static LatticeTable CbcTable(TestProblem problem, long seed) =>
        LatticeTable.Create(new(problem.Dimension, 1, 1, M) { Search = RuleSearch.ComponentByComponent }, seed, entries: Replications);

    // It counts only if it agrees with the peer, keeps to the budget on average, and spreads as its errors say.
    private static double Gain(TestProblem problem, Contestant contestant, double[] peer)
    {
        Estimate[] runs = problem.ForSeeds(
            Seeds, options => contestant.Run(problem, options with { Replications = Replications, MaxEvaluations = Budget }));
        double variance = runs.Average(run => run.StandardError * run.StandardError), mean = runs.Average(run => run.Value);
        bool unbiased = Math.Abs(mean - peer.Mean()) <= 4.5 * Math.Sqrt(variance / Seeds + peer.Variance() / peer.Length);
        bool withinBudget = runs.Average(run => run.Evaluations) <= 1.03 * Budget;
        bool honest = runs.Select(run => run.Value).Variance() <= 4 * variance + Math.Pow(1e-15 * mean, 2);
        return unbiased && withinBudget && honest ? peer.Variance() / Replications / variance : double.NaN;
    }
}
