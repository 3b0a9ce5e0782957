namespace LatticeGen.Tests;

internal static class Seeds
{
    /// <summary>A run for each of the seeds 1 to count.</summary>
    public static T[] Run<T>(int count, Func<long, T> run) => [.. Enumerable.Range(1, count).Select(seed => run(seed))];

    public static bool Holds(this Estimate estimate, double truth) => Math.Abs(estimate.Value - truth) <= estimate.HalfWidth;

    public static double Share<T>(this T[] runs, Func<T, bool> counts) => (double)runs.Count(counts) / runs.Length;

    /// <summary>No more runs fail than a true rate of failure would give in 999 of 1,000 sets of seeds.</summary>
    public static void FailAtMost<T>(this T[] runs, double rate, Func<T, bool> fails)
    {
        int failures = runs.Count(fails);
        double chance = failures == 0 ? 1 : 1 - MathNet.Numerics.Distributions.Binomial.CDF(rate, runs.Length, failures - 1);
        Assert.True(chance > 1e-3, $"{failures} of {runs.Length} runs failed, against a rate of {rate}.");
    }
}
