using LatticeGen.TestHost;
using MathNet.Numerics.Statistics;
using static System.Math;

namespace LatticeGen.Benchmarks;

/// <summary>How often the integrator's interval covers, what a tolerance costs, and how often a warning is missing or needless.</summary>
internal static class Honesty
{
    private const int Seeds = 200, Small = 8192;

    public static void Coverage(string[] names)
    {
        Markdown.Heading("problem", "covers at 8,192", "to a tolerance", "its evaluations", "in the last batch");
        foreach (TestProblem problem in LeagueCommand.Pick([.. LeagueProblems.All, .. TestProblem.Genz], names))
        {
            double truth = TestProblem.Genz.Contains(problem)
                ? problem.Mean!.Value
                : problem.Integrate(new() { Seed = -1, MaxEvaluations = 1 << 22, MaxThreads = Environment.ProcessorCount }).Value;
            Estimate[] small = problem.ForSeeds(Seeds, options => problem.Integrate(options with { MaxEvaluations = Small }));
            double tolerance = small.Select(run => run.HalfWidth).Median() / 2;
            Estimate[] runs = problem.ForSeeds(Seeds, options => problem.Integrate(options with { AbsoluteTolerance = tolerance }));
            bool Covers(Estimate run) => Abs(run.Value - truth) <= run.HalfWidth;
            Markdown.Row(problem.Name, small.Percent(Covers), runs.Percent(Covers), $"{Evaluations(runs):N0}", LastBatch(runs));
        }
    }

    public static void Tolerances()
    {
        static double Length(ReadOnlySpan<double> x) => Sqrt(TestProblem.Dot(x, x));
        TestProblem[] problems =
        [
            new("Keister's, d = 1", 1, true, z => Sqrt(PI) * Cos(Length(z) / Sqrt(2)), 1.380388447043),
            new("Keister's, d = 2", 2, true, z => PI * Cos(Length(z) / Sqrt(2)), 1.808186429264),
            new("1 / r on the cube, d = 3", 3, false, x => 1 / Length(x), 1.190038681990),
            new("r on the cube, d = 3", 3, false, Length, 0.960591956455),
        ];
        Markdown.Heading("integral", "median evaluations", "met the tolerance");
        foreach (TestProblem problem in problems)
        {
            Estimate[] runs =
                problem.ForSeeds(Seeds, options => problem.Integrate(options with { AbsoluteTolerance = 1e-3, ConfidenceLevel = 0.99 }));
            Markdown.Row(problem.Name, $"{Evaluations(runs):N0}", runs.Percent(run => Abs(run.Value - problem.Mean!.Value) <= 1e-3));
        }

        TestProblem peak = LeagueProblems.All.Single(problem => problem.Name == "narrow-peak");
        double exact = Enumerable.Range(1, 5).Select(j => 0.2 + 0.1 * j)
            .Aggregate(1.0, (product, c) => product * 0.06 * Sqrt(2 * PI) * (NormalCdf.Of((1 - c) / 0.06) - NormalCdf.Of(-c / 0.06)));
        Estimate[] peaks = peak.ForSeeds(League.Seeds, options => peak.Integrate(options with { MaxEvaluations = League.Budget }));
        double error = peaks.Select(run => run.Value - exact).RootMeanSquare();
        Console.WriteLine($"\nnarrow-peak at 2^18 evaluations: a root-mean-square error of {error:0.0e+0}");
    }

    public static void Warnings()
    {
        const long Budget = 4_000_000;
        Markdown.Heading("hard case", "rule: silent misses", "rule: warns", "`Integrator`: silent misses", "`Integrator`: warns");
        foreach (HardCase row in HardCases.All)
        {
            Estimate[] rule = InParallel(seed => row.ByRule(seed, Budget)), tuned = InParallel(seed => row.ByIntegrator(seed, Budget));
            Markdown.Row(
                row.Name, rule.Percent(row.IsSilentMiss), rule.Percent(Warns), tuned.Percent(row.IsSilentMiss), tuned.Percent(Warns));
        }

        TestProblem[] plain =
        [
            new("exp(x)", 1, false, x => Exp(x[0])),
            new("cos(z1 + z2)", 2, true, z => Cos(z[0] + z[1])),
            new("a step", 1, false, x => x[0] < 0.3 ? 1 : 0),
            new("a quarter disc", 2, false, x => x[0] * x[0] + x[1] * x[1] < 1 ? 1 : 0),
        ];
        Markdown.Heading("sound case", "rule: warns", "`Integrator`: warns", "`Integrator` at 8,192: warns");
        foreach (TestProblem problem in plain.Concat(TestProblem.Genz))
        {
            var rule = new OnlineRule(new(problem.Dimension, 1, 1, 1024)) { MaxThreads = 1 };
            Markdown.Row(
                problem.Name,
                problem.ForSeeds(Seeds, options => rule.Integrate(problem.Integrand, options with { Periodization = Periodization.Tent }))
                    .Percent(Warns),
                problem.ForSeeds(Seeds, problem.Integrate).Percent(Warns),
                problem.ForSeeds(Seeds, options => problem.Integrate(options with { MaxEvaluations = Small })).Percent(Warns));
        }

        static bool Warns(Estimate run) => run.Warnings != EstimateWarnings.None;
        static Estimate[] InParallel(Func<long, Estimate> run) => SeededRuns.Of(Seeds, seed => run(seed));
    }

    private static double Evaluations(Estimate[] runs) => runs.Select(run => (double)run.Evaluations).Median();

    private static string LastBatch(Estimate[] runs) =>
        $"{100 * runs.Average(run => (double)run.MaxPoints * run.Replications / run.Evaluations):F0}%";
}
