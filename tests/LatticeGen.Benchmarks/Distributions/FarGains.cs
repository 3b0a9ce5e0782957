using LatticeGen.TestHost;
using MathNet.Numerics.Statistics;

namespace LatticeGen.Benchmarks;

/// <summary>Runs that are tuned for one far level, against Monte Carlo, on the known laws that have a density there.</summary>
internal static class FarGains
{
    /// <summary>An error is taken as that of the probability beyond the estimate, whose variance under Monte Carlo is known.</summary>
    public static void Print(IEnumerable<KnownLaw> laws, double level, int budget, int seeds)
    {
        Markdown.Heading($"output, level {level}, {budget} evaluations", "d", "quantile's gain", "covers", "shortfall's error", "covers");
        var gains = new List<double>();
        foreach (KnownLaw law in laws)
        {
            (double tail, double quantile, double shortfall) = (1 - level, law.Quantile(level), law.Shortfall(level));
            Estimate[] Runs(Func<int, Integrand, double, IntegrationOptions, CancellationToken, Estimate> figure) =>
                SeededRuns.Of(seeds, seed => figure(
                    law.Dimension, law.Model, level, new() { Seed = seed, Measure = law.Measure, MaxEvaluations = budget },
                    CancellationToken.None));
            (Estimate[] quantiles, Estimate[] shortfalls) = (Runs(Uncertainty.Quantile), Runs(Uncertainty.ExpectedShortfall));
            bool isAtom = law.Beyond(quantile) < 0.999 * tail;
            double gain = tail * level / budget / quantiles.Average(run => Math.Pow(law.Beyond(run.Value) - tail, 2));
            if (!isAtom) gains.Add(gain);
            double error = Math.Sqrt(shortfalls.Average(run => Math.Pow(run.Value / shortfall - 1, 2)));
            Markdown.Row(
                law.Name, $"{law.Dimension}", isAtom ? "an atom" : $"{gain:0.0e0}", Covers(quantiles, quantile),
                double.IsFinite(shortfall) ? $"{error:0.0e0}" : "infinite", Covers(shortfalls, shortfall));
        }

        Markdown.Row("**overall**", "", $"{gains.GeometricMean():0.0e0}", "", "", "");
    }

    private static string Covers(Estimate[] runs, double truth) => runs.Percent(run => KnownLaw.Holds(run, truth))
        + (runs.Any(Warns) ? $" ({runs.Percent(Warns)})" : "");

    private static bool Warns(Estimate run) => run.Warnings != EstimateWarnings.None;
}
