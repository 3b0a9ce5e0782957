namespace LatticeGen.Cli;

/// <summary>Runs an experiment's independent cases on all processors, and keeps their order.</summary>
internal static class Cases
{
    public static TResult[] Run<TCase, TResult>(
        TCase[] cases, Func<TCase, TResult> run, IProgress<double>? progress, CancellationToken cancellation)
    {
        var results = new TResult[cases.Length];
        int done = 0;
        var oneByOne = System.Collections.Concurrent.Partitioner.Create(0, cases.Length, 1);
        Parallel.ForEach(
            oneByOne,
            new ParallelOptions { CancellationToken = cancellation, MaxDegreeOfParallelism = Environment.ProcessorCount }, range =>
        {
            results[range.Item1] = run(cases[range.Item1]);
            progress?.Report((double)Interlocked.Increment(ref done) / cases.Length);
        });
        return results;
    }
}
