using LatticeGen.Core;

namespace LatticeGen;

/// <summary>The finished replications of a run, as much of them as it needs to keep.</summary>
internal abstract class Replications
{
    public int Count { get; protected set; }

    /// <summary>Each component's mean and spread.</summary>
    public abstract Moments[] Moments { get; }

    /// <summary>How many more it can take.</summary>
    public virtual int Room => int.MaxValue;

    /// <summary>The same replications, in the form that is best for adding more.</summary>
    public virtual Replications ForMore() => this;

    /// <summary>Takes in a wave of new replications, from the checkpoint or else from computing it. Returns its evaluations.</summary>
    public abstract long Add(int count, JobRunner runner, Func<WaveResult> wave);

    protected static Moments[] With(Moments[] before, int count, IEnumerable<DoubleDouble[]> values)
    {
        Moments[] after = [.. before];
        foreach (DoubleDouble[] replication in values)
        {
            count++;
            for (int c = 0; c < after.Length; c++) after[c] = after[c].With(replication[c], count);
        }

        return after;
    }
}

/// <summary>Keeps the moments alone, so that memory does not grow with the replications.</summary>
internal sealed class PooledReplications : Replications
{
    private Moments[] moments;

    public PooledReplications(Moments[] moments, int count) => (this.moments, Count) = (moments, count);

    public override Moments[] Moments => moments;

    public override long Add(int count, JobRunner runner, Func<WaveResult> wave)
    {
        (long evaluations, moments) = WaveSummary<Moments>.Remember(runner, () =>
        {
            WaveResult result = wave();
            return new(result.Evaluations, With(moments, Count, result.Values));
        });
        Count += count;
        return evaluations;
    }
}

/// <summary>Keeps every replication's value, so that each can be given more points later.</summary>
internal class KeptReplications(int components) : Replications
{
    /// <summary>Replications times components.</summary>
    public const int MaxValues = 1 << 24;

    public override Moments[] Moments => With(new Moments[components], 0, Values);

    protected int Outputs => components;

    protected List<DoubleDouble[]> Values { get; } = [];

    public override long Add(int count, JobRunner runner, Func<WaveResult> wave)
    {
        WaveResult result = Remember(runner, wave);
        Values.AddRange(result.Values);
        Count += count;
        return result.Evaluations;
    }

    /// <summary>Takes in as many points again for the replications from <paramref name="first"/> on.</summary>
    public long Extend(int first, JobRunner runner, Func<WaveResult> wave)
    {
        WaveResult result = Remember(runner, wave);
        foreach ((DoubleDouble[] old, DoubleDouble[] added) in Values.Skip(first).Zip(result.Values))
        {
            for (int c = 0; c < components; c++) old[c] = (old[c] + added[c]) * 0.5;
        }

        return result.Evaluations;
    }

    public override Replications ForMore() => new PooledReplications(Moments, Count);

    private WaveResult Remember(JobRunner runner, Func<WaveResult> wave)
    {
        (long evaluations, DoubleDouble[] flat) = WaveSummary<DoubleDouble>.Remember(runner, () =>
        {
            WaveResult result = wave();
            return new(result.Evaluations, [.. result.Values.SelectMany(replication => replication)]);
        });
        return new(evaluations, [.. flat.Chunk(components)]);
    }
}
