using MathNet.Numerics.Statistics;

namespace LatticeGen.Benchmarks;

/// <summary>True errors of failure probabilities, beside those of OpenTURNS's best method. Names pick problems.</summary>
internal static class FailureCommand
{
    private const int Budget = 8192, Seeds = 64;

    // The references have five digits.
    private const double Rounding = 5e-5;

    public static void Print(string[] names)
    {
        if (names.Except(FailureProblems.All.Select(problem => problem.Name)).FirstOrDefault() is string unknown)
            throw new ArgumentException($"There is no problem named {unknown}.");
        Markdown.Heading("problem", "d", "probability", "error", "silent misses", "OpenTURNS's best", "its error", "gain");
        var gains = new List<double>();
        foreach ((string name, int d, Integrand margin, Measure? measure, double truth) in FailureProblems.All)
        {
            if (names.Length > 0 && !names.Contains(name)) continue;
            Estimate[] runs = SeededRuns.Of(
                Seeds,
                seed => Reliability.FailureProbability(d, margin, new() { Seed = seed, Measure = measure, MaxEvaluations = Budget }));
            double error = runs.Select(run => run.Value / truth - 1).RootMeanSquare();
            (string method, double evaluations, double theirs) = FailurePeer.Best(name);
            gains.Add(theirs * theirs * evaluations / (error * error * Budget));
            int silent =
                runs.Count(run => run.Warnings == EstimateWarnings.None && Math.Abs(run.Value - truth) > run.HalfWidth + Rounding * truth);
            Markdown.Row(
                name, $"{d}", $"{truth:0.0e+0}", Percent(error), $"{silent}", method, $"{Percent(theirs)} ({evaluations:N0})",
                League.Text(gains[^1]));
        }

        Markdown.Row("**overall**", "", "", "", "", "", "", $"**{League.Text(League.Overall(gains))}**");
    }

    private static string Percent(double share) => (share < Rounding ? $"under {100 * Rounding}" : League.Text(100 * share)) + "%";
}
