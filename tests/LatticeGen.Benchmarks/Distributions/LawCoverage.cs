using LatticeGen.TestHost;

namespace LatticeGen.Benchmarks;

/// <summary>How often the intervals of one run hold the truth, on outputs with known laws. A warning excuses no miss.</summary>
internal static class LawCoverage
{
    private static readonly double[] Levels = [0.05, 0.5, 0.95, 0.999];

    public static void Print(IEnumerable<KnownLaw> laws, int budget, Effort effort, int seeds)
    {
        Markdown.Heading(
        [
            $"output, {budget} evaluations", .. Levels.Select(level => $"{level} quantile"), "0.95, upper bound", "0.975 shortfall",
            "deviation", "Cdf",
        ]);
        var all = new List<double[]>();
        foreach (KnownLaw law in laws)
        {
            double[] quantiles = Array.ConvertAll(Levels, law.Quantile);
            (double shortfall, double deviation, double place) = (law.Shortfall(0.975), law.Deviation(), law.Quantile(0.9));
            (bool Holds, bool Warns)[][] runs = SeededRuns.Of(seeds, seed =>
            {
                var options = new IntegrationOptions { Seed = seed, Measure = law.Measure, MaxEvaluations = budget, Effort = effort };
                OutputDistribution y = Uncertainty.Propagate(law.Dimension, law.Model, options);
                return ((bool, bool)[])
                [
                    .. Levels.Zip(quantiles, (level, truth) => Judge(y.Quantile(level), truth)),
                    (y.Quantile(Levels[2]).UpperBound >= quantiles[2], false), Judge(y.ExpectedShortfall(0.975), shortfall),
                    Judge(y.StandardDeviation, deviation), Judge(y.Cdf(place), 1 - law.Beyond(place)),
                ];
            });
            all.Add([.. runs[0].Select((_, k) => 100.0 * runs.Count(run => run[k].Holds) / seeds)]);
            string Warned(int k) => runs.Any(run => run[k].Warns) ? $" ({100.0 * runs.Count(run => run[k].Warns) / seeds:0})" : "";
            Markdown.Row([law.Name, .. all[^1].Select((share, k) => $"{share:0.0}{Warned(k)}")]);
        }

        Markdown.Row(["**mean**", .. all[0].Select((_, k) => $"{all.Average(row => row[k]):0.0}")]);
        Markdown.Row(["least", .. all[0].Select((_, k) => $"{all.Min(row => row[k]):0.0}")]);
    }

    private static (bool Holds, bool Warns) Judge(Estimate estimate, double truth) =>
        (KnownLaw.Holds(estimate, truth), estimate.Warnings != EstimateWarnings.None);
}
