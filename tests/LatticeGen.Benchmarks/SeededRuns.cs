namespace LatticeGen.Benchmarks;

internal static class SeededRuns
{
    /// <summary>The results for the seeds from 1 on, in that order, made on all cores.</summary>
    public static T[] Of<T>(int count, Func<int, T> run) => [.. Enumerable.Range(1, count).AsParallel().AsOrdered().Select(run)];
}
