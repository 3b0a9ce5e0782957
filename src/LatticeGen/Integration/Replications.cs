using LatticeGen.Core;

namespace LatticeGen;

/// <summary>The finished replications of a run, as much of them as it needs to keep.</summary>
internal abstract class Replications(Evidence evidence)
{
    public int Count { get; protected set; }

    public Evidence Evidence { get; protected set; } = evidence;

    /// <summary>Each component's mean and spread.</summary>
    public abstract Moments[] Moments { get; }

    /// <summary>How many more it can take.</summary>
    public virtual int Room => int.MaxValue;

    /// <summary>The output whose points show what is left of a component.</summary>
    public virtual int Witness(int component) => component;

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

    public PooledReplications(Moments[] moments, int count, Evidence evidence)
        : base(evidence) => (this.moments, Count) = (moments, count);

    public override Moments[] Moments => moments;

    public override long Add(int count, JobRunner runner, Func<WaveResult> wave)
    {
        (long evaluations, moments, Evidence seen) = WaveSummary<Moments>.Remember(runner, moments.Length, moments.Length, () =>
        {
            WaveResult result = wave();
            return new(result.Evaluations, With(moments, Count, result.Values), result.Evidence);
        });
        Evidence.Add(seen);
        Count += count;
        return evaluations;
    }
}

/// <summary>Keeps every replication's value, so that each can be given more points later.</summary>
internal class KeptReplications(int components) : Replications(new(components))
{
    /// <summary>Replications times components.</summary>
    public const int MaxValues = 1 << 24;

    private Evidence? halves;

    public override Moments[] Moments => With(new Moments[components], 0, Values);

    protected int Outputs => components;

    protected List<DoubleDouble[]> Values { get; } = [];

    public override long Add(int count, JobRunner runner, Func<WaveResult> wave)
    {
        WaveResult result = Remember(count, runner, wave);
        Evidence.Add(result.Evidence);
        Values.AddRange(result.Values);
        Count += count;
        return result.Evaluations;
    }

    /// <summary>Takes in as many points again for the replications from <paramref name="first"/> on.</summary>
    public long Extend(int first, int count, JobRunner runner, Func<WaveResult> wave)
    {
        WaveResult result = Remember(count, runner, wave);
        if (first == 0) halves = new(components);
        halves!.Add(result.Evidence);
        if (first + count == Count) Evidence = Evidence.Doubled(halves);
        foreach ((DoubleDouble[] old, DoubleDouble[] added) in Values.Skip(first).Zip(result.Values))
        {
            for (int c = 0; c < components; c++) old[c] = (old[c] + added[c]) * 0.5;
        }

        return result.Evaluations;
    }

    public override Replications ForMore() => new PooledReplications(Moments, Count, Evidence);

    private WaveResult Remember(int count, JobRunner runner, Func<WaveResult> wave)
    {
        (long evaluations, DoubleDouble[] flat, Evidence seen) =
            WaveSummary<DoubleDouble>.Remember(runner, count * components, components, () =>
        {
            WaveResult result = wave();
            return new(result.Evaluations, [.. result.Values.SelectMany(replication => replication)], result.Evidence);
        });
        return new(evaluations, [.. flat.Chunk(components)], seen);
    }
}
