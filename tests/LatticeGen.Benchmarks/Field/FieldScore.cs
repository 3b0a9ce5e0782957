namespace LatticeGen.Benchmarks;

/// <summary>One contestant on one problem at one budget, by the true errors of many seeds.</summary>
/// <param name="Gain">The peer's variance over the mean squared error.</param>
/// <param name="Runs">The number of seeds.</param>
/// <param name="SilentMisses">Those whose interval missed, with no warning.</param>
/// <param name="GrossMisses">Those of them that were more than five half-widths off.</param>
/// <param name="Warned">Those with a warning.</param>
internal sealed record FieldScore(double Gain, int Runs, int SilentMisses, int GrossMisses, int Warned)
{
    public static Dictionary<int, int> SeedsByBudget { get; } = new() { [1 << 10] = 100, [1 << 14] = 64, [1 << 18] = 32 };

    /// <summary>One CBC rule with alpha = 1, gamma_j = 0.3 / sqrt j and the tent. It looks at nothing.</summary>
    public static Contestant PlainLattice { get; } = new("plain", (problem, options) =>
    {
        double[] weights = [.. Enumerable.Range(1, problem.Dimension).Select(j => 0.3 / Math.Sqrt(j))];
        int points = Core.Primes.AtMost((int)options.MaxEvaluations!.Value / options.Replications);
        var rule = new CbcRule(new(1, weights), points, tau: 0) { Prime = PrimeChoice.Fixed };
        return new FixedRule(rule.Draw(0, 0, threads: 1, default))
            .Integrate(problem.Integrand, options with { Periodization = Periodization.Tent });
    });

    /// <summary>The integrator at thorough effort. Its rule is dropped, since that holds the run's values.</summary>
    public static Contestant Thorough { get; } =
        new("thorough", (problem, options) => problem.Integrate(options with { Effort = Effort.Thorough }) with { Rule = null });

    /// <summary>A score for each budget. The largest goes first, since it tells most of the truth.</summary>
    public static FieldScore[] Of(TestProblem problem, Contestant contestant, int[] budgets, int? seeds = null)
    {
        PeerRecord peer = PeerRecord.Of(problem);
        Truth truth = peer.Truth;
        var scores = new FieldScore[budgets.Length];
        foreach ((int place, int budget) in budgets.Index().OrderByDescending(budget => budget.Item))
        {
            Estimate[] runs = problem.ForSeeds(
                seeds ?? SeedsByBudget[budget],
                options => contestant.Run(problem, options with { Replications = League.Replications, MaxEvaluations = budget }));
            (truth, double ownShare) = truth.With(runs);

            // A truth that is partly these runs' own mean lies nearer to them, by up to one degree of freedom.
            double squares = runs.Sum(run => Math.Pow(run.Value - truth.Value, 2)) / (runs.Length - ownShare);
            int Silent(double widths) =>
                runs.Count(run => run.Warnings == EstimateWarnings.None && Math.Abs(run.Value - truth.Value) > widths * run.HalfWidth);
            int warned = runs.Count(run => run.Warnings != EstimateWarnings.None);
            scores[place] = new(peer.Variance(budget) / squares, runs.Length, Silent(1), Silent(5), warned);
        }

        return scores;
    }
}
