namespace LatticeGen;

/// <summary>Finds the shift of a <see cref="LogIntegrand"/>: its largest weighted value on a point set that no estimate uses.</summary>
internal static class LogShift
{
    /// <summary>Spends one more point set of a source, if the run's integrand is a logarithm.</summary>
    public static void Find(Session session, PointSource source)
    {
        if (session.Integrand is not LogIntegrand integrand) return;
        integrand.Shift = null;
        double[] found = session.Runner.Remember(() =>
        {
            PointSet set = source.Sample(session.Seed, int.MaxValue - session.SetsUsed, session.Runner.Cancellation);
            return [Largest(session, set, source.PipelineFor(session.Options, 1)), set.N];
        });
        session.Runner.CheckStored(found is [double largest, > 0 and <= int.MaxValue] && double.IsFinite(largest));
        integrand.Shift = found[0] > LogIntegrand.Nothing ? found[0] : 0;
        session.Evaluations += (long)found[1];
    }

    private static double Largest(Session session, PointSet set, Pipeline pipeline)
    {
        var evaluator = new BlockEvaluator(pipeline with { Values = ValueMap.Unchanged }, session.Integrand, set.Dimension);
        int size = Math.Min(evaluator.BlockSize, Math.Max(set.N / 16, 8)), blocks = (set.N + size - 1) / size;
        int parts = Math.Min(blocks, 256);
        session.Meter.Set(session.Evaluations, session.Evaluations + (1L + session.Options.Replications) * set.N);
        var job = new Job(parts, 1, session.Options.MaxThreads, (part, result, token) =>
        {
            double[] memory = new double[size * evaluator.MemoryPerPoint];
            result[0] = LogIntegrand.Nothing;
            for (int block = part; block < blocks; block += parts)
            {
                int count = Math.Min(size, set.N - block * size);
                foreach (double log in evaluator.Evaluate(set, block * size, count, memory, [], token))
                    result[0] = Math.Max(result[0], log);
                session.Meter.Add(count);
            }
        });
        session.Runner.Run(job);
        return Enumerable.Range(0, parts).Max(part => job[part][0]);
    }
}
