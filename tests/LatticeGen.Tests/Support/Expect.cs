namespace LatticeGen.Tests;

internal static class Expect
{
    public static void Close(double expected, double actual, double relative, double absolute = 0) =>
        Assert.True(Math.Abs(actual - expected) <= relative * Math.Abs(expected) + absolute, $"Expected {expected:R}, got {actual:R}.");

    /// <summary>The estimate is within five standard errors of the truth, and those are no larger than a bound.</summary>
    public static void Covers(double truth, Estimate estimate, double maxStandardError)
    {
        Assert.InRange(estimate.StandardError, 0, maxStandardError);
        Close(truth, estimate.Value, 1e-15, 5 * estimate.StandardError);
    }

    public static void Refusal(string cause, Action action) => Assert.Contains(cause, Assert.ThrowsAny<ArgumentException>(action).Message);

    /// <summary>A chi-squared test of equal counts, which true uniformity fails about once in a million.</summary>
    public static void Uniform<T>(IEnumerable<T> allowed, IEnumerable<T> drawn)
        where T : notnull
    {
        Dictionary<T, int> counts = drawn.CountBy(value => value).ToDictionary();
        Assert.Equal(allowed.Order(), counts.Keys.Order());
        double mean = counts.Values.Average(), statistic = counts.Values.Sum(count => (count - mean) * (count - mean) / mean);
        Assert.InRange(MathNet.Numerics.Distributions.ChiSquared.CDF(counts.Count - 1, statistic), 0, 1 - 1e-6);
    }
}
