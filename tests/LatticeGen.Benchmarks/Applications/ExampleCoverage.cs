using LatticeGen.TestHost;
using MathNet.Numerics.Statistics;

namespace LatticeGen.Benchmarks;

/// <summary>How often the 95% intervals of the applications cover. Of an example with several results, the worst counts.</summary>
internal static class ExampleCoverage
{
    private const int Seeds = 400;

    public static void Print(string[] names)
    {
        bool Wanted(string name) => names.Length == 0 || names.Any(name.Contains);
        Markdown.Heading("example", "covers", "warns", "median evaluations");
        foreach ((string name, double[] truths, Func<IntegrationOptions, Estimate[]> run) in Examples.All.Where(
            example => Wanted(example.Name)))
        {
            Estimate[][] runs = ForSeeds(run);
            bool Covers(Estimate[] results, int k) => Math.Abs(results[k].Value - truths[k]) <= results[k].HalfWidth;
            int worst = Enumerable.Range(0, truths.Length).MinBy(k => runs.Count(results => Covers(results, k)));
            string warns = runs.Percent(results => results.Any(result => result.Warnings != EstimateWarnings.None));
            Markdown.Row(
                name, runs.Percent(results => Covers(results, worst)), warns,
                $"{runs.Select(results => (double)results[0].Evaluations).Median():N0}");
        }

        (Hierarchy Problem, double Tolerance)[] sums =
            [(Hierarchy.Option, 0.005), (Hierarchy.Diffusion, 3e-4), (Hierarchy.Barrier(1), 0.02)];
        foreach ((Hierarchy problem, double tolerance) in sums.Where(row => Wanted(row.Problem.Name)))
        {
            MultilevelEstimate[] runs =
                ForSeeds(options => Multilevel.Integrate(problem.Level, options with { AbsoluteTolerance = tolerance }));
            Markdown.Row(
                $"{problem.Name}, to {tolerance}",
                runs.Percent(run => Math.Abs(run.Value - problem.Limit) <= run.HalfWidth),
                runs.Percent(run => run.Warnings != EstimateWarnings.None),
                $"{runs.Select(run => (double)run.Levels.Sum(level => level.Evaluations)).Median():N0}");
        }
    }

    private static T[] ForSeeds<T>(Func<IntegrationOptions, T> run) => SeededRuns.Of(Seeds, seed => run(new() { Seed = seed }));
}
