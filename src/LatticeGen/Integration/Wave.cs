using System.Numerics;
using System.Runtime.InteropServices;
using LatticeGen.Core;

namespace LatticeGen;

/// <summary>The points evaluated, and each replication's value in each component, and what else the points showed.</summary>
internal readonly record struct WaveResult(long Evaluations, DoubleDouble[][] Values, Evidence Evidence);

/// <summary>
/// Computes consecutive replications as two jobs: one selects their rules, one sums ranges of their points. The
/// ranges depend on the parameters alone and are merged in order, so no result depends on who computed what.
/// </summary>
internal sealed class Wave(
    RangeSum rangeSum, IntegrationOptions options, JobRunner runner, ProgressMeter meter, long seed, IRecorder? recorder)
{
    // The doubles that a wave's partial sums, or its rules, may take.
    private const int Room = 1 << 21;

    private readonly int components = rangeSum.Components;
    private readonly int recordWidth = recorder is null ? 0 : rangeSum.Evaluator.RecordWidth;

    public int MaxReplications(PointSource source)
    {
        long perSet = Math.Max(2L * components * (source.MaxPoints / PartSize(source) + 1), source.LatticeDimension);
        long recorded = recorder is null ? long.MaxValue : recorder.Room / ((long)recordWidth * source.MaxPoints);
        return (int)Math.Clamp(Math.Min(Room / (perSet * source.SetsPerReplication), recorded), 1, 4096);
    }

    /// <summary>Computes some replications.</summary>
    /// <param name="source">Where the point sets come from.</param>
    /// <param name="firstSet">The index of the first point set.</param>
    /// <param name="replications">How many to compute.</param>
    /// <param name="earlier">Evaluations before this wave, for progress.</param>
    /// <param name="later">Evaluations planned after it.</param>
    public WaveResult Run(PointSource source, int firstSet, int replications, long earlier, long later)
    {
        PointSet[] sets = Draw(source, firstSet, replications * source.SetsPerReplication);
        for (int s = 0; s < sets.Length; s++) sets[s] = source.Randomize(sets[s], seed, firstSet + s, options.RandomShift);
        long points = sets.Sum(set => (long)set.N);
        meter.Set(earlier, earlier + points + later);
        options.Schedule?.Prepare(Array.ConvertAll(sets, rangeSum.Evaluator.Plan), isPilot: false);
        var evidence = new Evidence(components);
        DoubleDouble[][] means = Means(sets, firstSet, PartSize(source), evidence, source.WaveControl);
        return new(points, source.SetsPerReplication == 1 ? means : [.. means.Chunk(source.SetsPerReplication).Select(Medians)], evidence);
    }

    private DoubleDouble[][] Means(PointSet[] sets, int firstSet, long partSize, Evidence evidence, IWaveControl? control)
    {
        var parts = new List<Part>();
        for (int s = 0; s < sets.Length; s++)
        {
            for (long first = 0; first < sets[s].N; first += partSize)
                parts.Add(new(s, (int)first, (int)Math.Min(partSize, sets[s].N - first)));
        }

        int width = rangeSum.Width, kept = control is { NeedsValues: true } ? components * (int)partSize : 0;
        var job = new Job(parts.Count, width + kept + recordWidth * (int)partSize, options.MaxThreads, (index, result, token) =>
        {
            (int set, int first, int count) = parts[index];
            rangeSum.Compute(sets[set], first, count, result[..width], result.Slice(width, kept), result[(width + kept)..], token);
        })
        {
            FirstReleaseWidth = 2 * components,
        };
        runner.Run(job, computedElsewhere: index => meter.Credit(parts[index].Count));

        DoubleDouble[][] means = [.. sets.Select(_ => new DoubleDouble[components])];
        for (int index = 0; index < parts.Count; index++)
        {
            ReadOnlySpan<DoubleDouble> sums = MemoryMarshal.Cast<double, DoubleDouble>(job[index]);
            for (int c = 0; c < components; c++) means[parts[index].Set][c] += sums[c];
        }

        for (int s = 0, firstPart = 0; s < sets.Length; s++)
        {
            foreach (ref DoubleDouble mean in means[s].AsSpan())
            {
                mean /= sets[s].N;
                if (!double.IsFinite(mean.Hi)) throw Moments.Overflow();
            }

            int end = firstPart + (int)((sets[s].N + partSize - 1) / partSize);
            evidence.Add(job, firstPart..end, means[s]);
            firstPart = end;
        }

        recorder?.Take(Records(sets, parts, job, width + kept));
        if (control is null) return means;
        double[][] errors = control.Corrections(sets, firstSet, kept == 0 ? [] : KeptValues(sets, parts, job));
        return [.. means.Select((own, s) => own.Zip(errors[s], (mean, error) => mean - error).ToArray())];
    }

    private double[][][] KeptValues(PointSet[] sets, List<Part> parts, Job job)
    {
        double[][][] values = [.. sets.Select(set => Enumerable.Range(0, components).Select(_ => new double[set.N]).ToArray())];
        foreach ((int index, (int set, int first, int count)) in parts.Index())
        {
            for (int c = 0; c < components; c++) job[index].Slice(rangeSum.Width + c * count, count).CopyTo(values[set][c].AsSpan(first));
        }

        return values;
    }

    private double[][] Records(PointSet[] sets, List<Part> parts, Job job, int start)
    {
        double[][] records = Array.ConvertAll(sets, set => new double[set.N * recordWidth]);
        foreach ((int index, (int set, int first, int count)) in parts.Index())
            job[index].Slice(start, count * recordWidth).CopyTo(records[set].AsSpan(first * recordWidth));
        return records;
    }

    private static DoubleDouble[] Medians(DoubleDouble[][] means) =>
        [.. means[0].Select((_, c) => means.Select(mean => mean[c]).OrderBy(x => (x.Hi, x.Lo)).ElementAt(means.Length / 2))];

    // Up to 256 parts to a set: small enough to share out one replication, large enough to cost little each.
    private long PartSize(PointSource source)
    {
        long m = source.MaxPoints, size = Math.Max(Math.Clamp(m / 64, source.LeastPart, 512), m / 256);
        return (long)BitOperations.RoundUpToPowerOf2((ulong)Math.Max(size, m * components * source.SetsPerReplication / Room));
    }

    private PointSet[] Draw(PointSource source, int firstSet, int count)
    {
        if (source.MaxDrawsInFlight == 0)
            return [.. Enumerable.Range(firstSet, count).Select(index => source.Draw(seed, index, 1, CancellationToken.None))];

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
        return [.. Enumerable.Range(0, count).Select(part => source.Restore(VectorOf(job[part])))];

        static GeneratingVector VectorOf(Span<double> result) => new((int)result[0], Array.ConvertAll(result[1..].ToArray(), z => (int)z));
    }

    private readonly record struct Part(int Set, int First, int Count);
}
