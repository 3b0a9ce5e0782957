using System.Diagnostics;
using MathNet.Numerics.Statistics;

namespace LatticeGen.Benchmarks;

/// <summary>The costs of a study: "slots" for the use of 64 jobs, and "rounds" for what a limit on the rounds costs.</summary>
internal static class StudyCosts
{
    private const int Jobs = 64, Budget = 2000, Seeds = 12;

    private static readonly int?[] Limits = [1, 6, 12, 24, null];

    public static void Print(string[] words)
    {
        if (words is [] or ["slots"]) PrintSlots();
        if (words is [] or ["rounds"]) PrintRounds();
    }

    private static void PrintSlots()
    {
        Markdown.Heading("a call takes", "budget", "rounds", "slots in use");
        foreach ((string name, Func<double, double> seconds) in new (string, Func<double, double>)[]
            { ("0.1 to 0.3 s", u => 0.1 + 0.2 * u), ("0.2 s on average, exponential", u => -0.2 * Math.Log(1 - u)) })
        {
            foreach ((int budget, int? rounds) in new (int, int?)[] { (2000, null), (2000, 1), (8000, null) })
                Markdown.Row(name, $"{budget}", $"{(object?)rounds ?? "default"}", $"{100 * SlotUse(seconds, budget, rounds):F0}%");
        }
    }

    private static double SlotUse(Func<double, double> seconds, int budget, int? rounds)
    {
        TestProblem flood = FieldProblems.All.Single(problem => problem.Name == "flood");
        long busy = 0, start = Stopwatch.GetTimestamp();
        Model model = Model.Of(async (x, token) =>
        {
            long begun = Stopwatch.GetTimestamp();
            await Task.Delay(TimeSpan.FromSeconds(seconds(Random.Shared.NextDouble())), token);
            Interlocked.Add(ref busy, Stopwatch.GetTimestamp() - begun);
            return flood.Integrand([.. x]);
        });
        var study = new Study(InputsOf(flood.Dimension, flood.IsNormal), model) { Jobs = Jobs, MaxRounds = rounds };
        study.MeansAsync(new() { Seed = 1, MaxEvaluations = budget, Effort = Effort.Usual }).Wait();
        return (double)busy / Jobs / (Stopwatch.GetTimestamp() - start);
    }

    // Each error is set against that of one round, and the ratios' geometric mean is taken over the problems.
    private static void PrintRounds()
    {
        Markdown.Heading(["rounds", .. Limits.Select(limit => $"{(object?)limit ?? "no limit"}")]);
        Row("means", FieldProblems.All.Select(problem => Errors(problem.Dimension, problem.IsNormal, problem.Integrand, null)));
        Row("failure probabilities", FailureProblems.All.Where(problem => problem.Measure is IndependentGaussian)
            .Select(problem => Errors(problem.Dimension, isNormal: true, problem.Margin, problem.Probability)));

        static void Row(string name, IEnumerable<double[]> errors)
        {
            double[][] all = [.. errors];
            Markdown.Row([name, .. Limits.Select((_, k) => League.Text(all.Select(own => own[k] / own[0]).GeometricMean()))]);
        }
    }

    private static double[] Errors(int d, bool isNormal, Integrand function, double? probability) => Array.ConvertAll(Limits, limit =>
    {
        var study =
            new Study(InputsOf(d, isNormal), Model.Of((x, _) => Task.FromResult(function([.. x])))) { MaxRounds = limit, Jobs = Jobs };
        Estimate[] runs = [.. Enumerable.Range(1, Seeds).Select(seed =>
        {
            var options = new IntegrationOptions { Seed = seed, MaxEvaluations = Budget, Effort = Effort.Usual };
            return (probability is null ? study.MeansAsync(options) : study.FailureProbabilityAsync(null, 0, options)).Result.Estimates[0];
        })];
        return probability is double truth
            ? runs.Select(run => run.Value - truth).RootMeanSquare()
            : runs.Select(run => run.Value).StandardDeviation();
    });

    private static Inputs InputsOf(int d, bool isNormal)
    {
        InputDistribution distribution = isNormal ? InputDistribution.Normal(0, 1) : InputDistribution.Uniform(0, 1);
        return new([.. Enumerable.Range(1, d).Select(j => ($"x{j}", distribution))]);
    }
}
