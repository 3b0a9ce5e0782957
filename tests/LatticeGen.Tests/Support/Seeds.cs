namespace LatticeGen.Tests;

internal static class Seeds
{
    /// <summary>A run for each of the seeds 1 to count.</summary>
    public static T[] Run<T>(int count, Func<long, T> run) => [.. Enumerable.Range(1, count).Select(seed => run(seed))];

    /// <summary>The same, but a test of a rate goes on to further seeds until it can decide.</summary>
    public static SeededRuns<T> AtLeast<T>(int count, Func<long, T> run) => new(Run(count, run), run);

    public static bool Holds(this Estimate estimate, double truth) => Math.Abs(estimate.Value - truth) <= estimate.HalfWidth;

    public static double Share<T>(this T[] runs, Func<T, bool> counts) => (double)runs.Count(counts) / runs.Length;

    /// <summary>The test of <see cref="SeededRuns{T}.FailAtMost"/> on these runs alone. It fails if they are too few.</summary>
    public static void FailAtMost<T>(this T[] runs, double rate, Func<T, bool> fails) =>
        new SeededRuns<T>(runs, null).FailAtMost(rate, fails);
}
