using System.Numerics;
using System.Runtime.InteropServices;
using LatticeGen.Core;

namespace LatticeGen;

/// <summary>
/// Computes consecutive replications as two jobs: one selects their rules, one sums ranges of their points. The
/// ranges depend on the parameters alone and are merged in order, so no result depends on who computed what.
/// </summary>
internal sealed class Wave(RangeSum rangeSum, int components, IntegrationOptions options, JobRunner runner, ProgressMeter meter, long seed)
{
    // The doubles that a wave's partial sums, or its rules, may take.
    private const int Room = 1 << 21;

    public int MaxReplications(PointSource source)
    {
        long perSet = Math.Max(2L * components * (source.MaxPoints / PartSize(source) + 1), source.LatticeDimension);
        return (int)Math.Clamp(Room / (perSet * source.SetsPerReplication), 1, 4096);
    }

    /// <summary>The points evaluated, and each replication's value in each component.</summary>
    /// <param name="source">Where the point sets come from.</param>
    /// <param name="firstSet">The index of the first point set.</param>
    /// <param name="replications">How many to compute.</param>
    /// <param name="earlier">Evaluations before this wave, for progress.</param>
    /// <param name="later">Evaluations planned after it.</param>
    public (long Points, DoubleDouble[][] Values) Run(PointSource source, int firstSet, int replications, long earlier, long later)
    {
        PointSet[] sets = Draw(source, firstSet, replications * source.SetsPerReplication);
        var parts = new List<(int Set, int First, int Count)>();
        long points = 0, size = PartSize(source);
        for (int s = 0; s < sets.Length; s++)
        {
            sets[s] = source.Randomize(sets[s], seed, firstSet + s, options.RandomShift);
            for (long first = 0; first < sets[s].N; first += size) parts.Add((s, (int)first, (int)Math.Min(size, sets[s].N - first)));
            points += sets[s].N;
        }

        meter.Set(earlier, earlier + points + later);
        var job = new Job(parts.Count, 2 * components, options.MaxThreads, (part, result, token) =>
            rangeSum.Compute(sets[parts[part].Set], parts[part].First, parts[part].Count, MemoryMarshal.Cast<double, DoubleDouble>(result), token));
        runner.Run(job, computedElsewhere: part => meter.Credit(parts[part].Count));

        DoubleDouble[][] means = [.. sets.Select(_ => new DoubleDouble[components])];
        for (int part = 0; part < parts.Count; part++)
        {
            ReadOnlySpan<DoubleDouble> sums = MemoryMarshal.Cast<double, DoubleDouble>(job[part]);
            for (int c = 0; c < components; c++) means[parts[part].Set][c] += sums[c];
        }

        for (int s = 0; s < sets.Length; s++)
        {
            foreach (ref DoubleDouble mean in means[s].AsSpan()) mean = mean / sets[s].N is { Hi: >= double.MinValue and <= double.MaxValue } value ? value : throw Moments.Overflow();
        }

        return (points, source.SetsPerReplication == 1 ? means : [.. means.Chunk(source.SetsPerReplication).Select(Medians)]);
    }

    private static DoubleDouble[] Medians(DoubleDouble[][] means) =>
        [.. means[0].Select((_, c) => means.Select(mean => mean[c]).OrderBy(x => (x.Hi, x.Lo)).ElementAt(means.Length / 2))];

    // Up to 256 parts to a set: small enough to share out one replication, large enough to cost little each.
    private long PartSize(PointSource source)
    {
        long m = source.MaxPoints, size = Math.Max(Math.Clamp(m / 64, 32, 512), m / 256);
        return (long)BitOperations.RoundUpToPowerOf2((ulong)Math.Max(size, m * components * source.SetsPerReplication / Room));
    }

    private PointSet[] Draw(PointSource source, int firstSet, int count)
    {
        if (source.MaxDrawsInFlight == 0) return [.. Enumerable.Range(firstSet, count).Select(index => source.Draw(seed, index, 1, CancellationToken.None))];

        // A selection uses threads of its own only where nothing else is competing for the processors.
        int threads = Math.Min(Math.Min(options.MaxThreads, count), source.MaxDrawsInFlight);
        int? innerThreads = threads == 1 && options.Processes is null ? null : options.MaxThreads / threads;
        var job = new Job(count, 1 + source.LatticeDimension, threads, (part, result, token) =>
        {
            (int modulus, int[] vector) = source.Draw(seed, firstSet + part, innerThreads, token).Vector;
            result[0] = modulus;
            for (int j = 0; j < vector.Length; j++) result[j + 1] = vector[j];
        });
        runner.Run(job);
        return [.. Enumerable.Range(0, count).Select(part => source.Restore(new((int)job[part][0], Array.ConvertAll(job[part][1..].ToArray(), z => (int)z))))];
    }
}
