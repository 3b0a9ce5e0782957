using LatticeGen.TestHost;
using MathNet.Numerics.Statistics;

namespace LatticeGen.Benchmarks;

/// <summary>What each way costs to reach a tolerance, and the root-mean-square error that the multilevel runs really had.</summary>
internal sealed record CostPoint(double Tolerance, double Multilevel, double OneLevel, double MonteCarlo, double Error);

/// <summary>Multilevel integration beside the integrator on the finest level alone, and beside multilevel Monte Carlo.</summary>
/// <remarks>
/// Both rivals are told the finest level, and get the variance that its true bias leaves. Monte Carlo also gets the ideal sample sizes.
/// </remarks>
internal static class MultilevelCost
{
    private const int Seeds = 8;

    public static (Hierarchy Problem, CostPoint[] Points)[] Print()
    {
        (Hierarchy, CostPoint[])[] curves =
        [
            (Hierarchy.Option, Curve(Hierarchy.Option, [0.03, 0.01, 3e-3, 1e-3, 3e-4])),
            (Hierarchy.Diffusion, Curve(Hierarchy.Diffusion, [1e-3, 1e-4, 1e-5, 1e-6])),
        ];
        Markdown.Heading("problem", "tolerance", "true error", "multilevel", "one level", "multilevel Monte Carlo");
        foreach ((Hierarchy problem, CostPoint[] points) in curves)
        {
            foreach (CostPoint point in points)
            {
                Markdown.Row(
                    [problem.Name, .. new[] { point.Tolerance, point.Error, point.Multilevel, point.OneLevel, point.MonteCarlo }.Select(
                        x => $"{x:0.0e+0}")]);
            }
        }

        return curves;
    }

    private static CostPoint[] Curve(Hierarchy problem, double[] tolerances)
    {
        // Levels are measured until the bias that is left is small enough for every tolerance.
        var biases = new List<double>();
        var roots = new List<double>();
        for (double sum = 0; biases.Count == 0 || biases[^1] > tolerances[^1] / Math.Sqrt(2);)
        {
            IntegrationLevel level = problem.Level(biases.Count);
            var options = new IntegrationOptions { Measure = level.Measure, Seed = 1, MaxThreads = Environment.ProcessorCount };
            sum += Integrator.Integrate(level.Dimension, level.Integrand, options with { AbsoluteTolerance = tolerances[^1] / 10 }).Value;
            Estimate plain = new MonteCarlo(level.Dimension, 1).Integrate(level.Integrand, options with { Replications = 4096 });
            biases.Add(Math.Abs(sum - problem.Limit));
            roots.Add(plain.StandardError * Math.Sqrt(4096 * level.Cost));
        }

        return Array.ConvertAll(tolerances, tolerance =>
        {
            int finest = biases.FindIndex(bias => bias <= tolerance / Math.Sqrt(2));
            double variance = tolerance * tolerance - biases[finest] * biases[finest];
            IntegrationLevel alone = problem.Alone(finest);
            MultilevelEstimate[] runs =
                ForSeeds(options => Multilevel.Integrate(problem.Level, options with { AbsoluteTolerance = tolerance }));
            Estimate[] singles = ForSeeds(options => Integrator.Integrate(alone.Dimension, alone.Integrand, options with
            {
                Measure = alone.Measure,
                AbsoluteTolerance = Estimate.StudentQuantile(0.95, 15) * Math.Sqrt(variance),
            }));
            return new CostPoint(
                tolerance,
                runs.Select(run => run.Converged ? run.Cost : double.PositiveInfinity).Median(),
                singles.Select(run => run.Evaluations * alone.Cost).Median(),
                Math.Pow(roots.Take(finest + 1).Sum(), 2) / variance,
                runs.Select(run => run.Value - problem.Limit).RootMeanSquare());
        });
    }

    private static T[] ForSeeds<T>(Func<IntegrationOptions, T> run) =>
        SeededRuns.Of(Seeds, seed => run(new() { Seed = seed, MaxEvaluations = 1L << 34 }));
}
