using System.Diagnostics;
using MathNet.Numerics.Statistics;

namespace LatticeGen.Benchmarks;

/// <summary>The time that the integrator takes to reach the standard error of 16 scrambles of Sobol' points.</summary>
internal static class TimeToAnswer
{
    private const int Degree = 16, Scrambles = 32, Seeds = 7, Ready = 1024;

    /// <summary>The peer has 2^20 points, and pays for them what the plain lattice pays. Then both spend 2^18 evaluations.</summary>
    public static void Print(string[] names)
    {
        TestProblem[] problems = LeagueCommand.Pick(FieldProblems.All, names);
        PrintAnswers(problems);
        Markdown.Heading("problem", "the plain lattice", "`Integrator`", "ratio");
        var ratios = new List<double>();
        foreach (TestProblem problem in problems)
        {
            double[] times = Stages.Fastest(3, () => Spend(problem, FieldScore.PlainLattice), () => Spend(problem, League.Contestants[^1]));
            ratios.Add(times[1] / times[0]);
            Markdown.Row(problem.Name, Ratios.Time(times[0]), Ratios.Time(times[1]), $"{ratios[^1]:g2}");
        }

        Markdown.Row("**overall**", "", "", $"**{ratios.GeometricMean():g2}**");
    }

    private static void Spend(TestProblem problem, Contestant contestant) => contestant.Run(
        problem, new() { Seed = 1, Measure = problem.Measure, Replications = League.Replications, MaxEvaluations = League.Budget });

    /// <summary>The nanoseconds of one evaluation, on points that lie ready in the cache.</summary>
    public static double IntegrandTime(TestProblem problem)
    {
        int d = problem.Dimension;
        double[] points = new double[Ready * d];
        new MonteCarlo(d, Ready).Sample(seed: 1, index: 0).GetPoints(0, points);
        if (problem.IsNormal) StandardNormal.InverseCdf(points, points);
        return Stages.Fastest(50, () =>
        {
            for (int i = 0; i < Ready; i++) problem.Integrand(points.AsSpan(i * d, d));
        })[0] / Ready;
    }

    private static void PrintAnswers(TestProblem[] problems)
    {
        var ratios = new List<double>();
        double[] errors =
            Array.ConvertAll(problems, problem => Math.Sqrt(Peer.Estimates(problem, Degree, Scrambles).Variance() / League.Replications));

        // The runtime compiles each method afresh once it has run for a while.
        foreach ((TestProblem problem, double error) in problems.Zip(errors)) Run(problem, 30 * error, seed: 0);
        Markdown.Heading("problem", "peer's error", "peer's time", "our evaluations", "our time", "ratio");
        foreach ((TestProblem problem, double error) in problems.Zip(errors))
        {
            (double Time, Estimate Result)[] runs = [.. Enumerable.Range(1, Seeds).Select(seed => Run(problem, error, seed))];
            double plain = Stages.Fastest(2, () => Spend(problem, FieldScore.PlainLattice))[0];
            double peer = plain * (League.Replications << Degree) / League.Budget;
            double ours = runs.Select(run => run.Result.StandardError <= error ? run.Time : double.PositiveInfinity).Median();
            double evaluations = runs.Select(run => (double)run.Result.Evaluations).Median();
            ratios.Add(ours / peer);
            Markdown.Row(problem.Name, $"{error:0.0e+0}", Ratios.Time(peer), $"{evaluations:N0}", Ratios.Time(ours), $"{ours / peer:g2}");
        }

        Markdown.Row("**overall**", "", "", "", "", $"**{ratios.GeometricMean():g2}**");
    }

    // The tolerance is the half-width of the peer's own 95% interval.
    private static (double Time, Estimate Result) Run(TestProblem problem, double error, int seed)
    {
        long start = Stopwatch.GetTimestamp();
        Estimate result =
            problem.Integrate(new() { Seed = seed, AbsoluteTolerance = Estimate.StudentQuantile(0.95, League.Replications - 1) * error });
        return (Stopwatch.GetElapsedTime(start).TotalNanoseconds, result);
    }
}
