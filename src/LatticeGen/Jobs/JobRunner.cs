using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;
using LatticeGen.Core;

namespace LatticeGen;

/// <summary>Runs the jobs of one integration on threads and processes, and keeps their results in a checkpoint.</summary>
/// <remarks>
/// With other processes or a checkpoint, a job goes in rounds. Each deals the unfinished parts out in turn, lets
/// every process work on its share for about a second, and exchanges what was finished.
/// </remarks>
internal sealed class JobRunner(IProcessGroup? group, string? checkpointPath, TimeSpan checkpointInterval, CancellationToken cancellation)
{
    private static readonly TimeSpan Round = TimeSpan.FromSeconds(1);

    private readonly Collective collective = new(group);
    private readonly List<Job> openJobs = [];
    private Checkpoint? checkpoint;
    private IWitnesses? witnesses;
    private int wave;
    private long savedAt;

    public CancellationToken Cancellation => cancellation;

    /// <summary>Where something is counted in the parts, the count. What happens outside a job is left out of it.</summary>
    public EventCount? Events { get; set; }

    public bool HasCheckpoint => checkpoint is not null;

    /// <summary>Whether the next wave was planned by the first release, whose decisions must then be made again as it made them.</summary>
    public bool ReplaysFirstRelease => wave < checkpoint?.FirstReleaseWaves;

    /// <summary>The last milestone that the checkpoint holds, if it holds one.</summary>
    public string? Milestone => checkpoint?.Milestone;

    /// <summary>Where the next summary goes.</summary>
    public int Place => wave;

    /// <summary>Whether this process writes a checkpoint.</summary>
    public bool OwnsFile => checkpointPath is not null && collective.Rank == 0;

    /// <summary>Does local work whose failure must end the run everywhere.</summary>
    public void Together(Action work) => collective.Step(() =>
    {
        work();
        return [];
    });

    /// <inheritdoc cref="Collective.Guard"/>
    public T Guard<T>(Func<T> work) => collective.Guard(work);

    /// <summary>Does work on the first process alone.</summary>
    public void OnFirst(Action work) => Together(collective.Rank == 0 ? work : () => { });

    /// <summary>Gives every process the first one's text, and keeps it in the checkpoint in place of all earlier waves.</summary>
    public string Reach(Func<string> milestone)
    {
        string text = FromFirst(milestone);
        if (checkpoint is null) return text;
        (checkpoint.Milestone, wave) = (text, 0);
        DropTheRest();
        return text;
    }

    /// <summary>
    /// Names the work that comes next, where another release may have chosen other work. If the checkpoint has another
    /// name here, what it holds from here on is dropped.
    /// </summary>
    public void Expect(Func<string> name)
    {
        if (checkpoint is null) return;
        double[] tag = [.. FromFirst(name).Select(c => (double)c)];
        if (wave < checkpoint.Waves.Count && !checkpoint.Waves[wave].SequenceEqual(tag)) DropTheRest();
        Remember(() => tag);
    }

    /// <summary>Checks that all processes and any checkpoint describe the same run, and returns its seed.</summary>
    public long Agree(RunIdentity identity, long? seed)
    {
        if (group is null && checkpointPath is null) return seed ?? FreshSeed();
        string[] mine = [.. identity.Describe(), FormattableString.Invariant($"seed: {seed}"), $"checkpoint: {checkpointPath is not null}"];
        byte[][] messages = collective.Step(() => Encoding.UTF8.GetBytes(string.Join('\0', mine)));
        string[][] all = Array.ConvertAll(messages, bytes => Encoding.UTF8.GetString(bytes).Split('\0'));
        for (int rank = 1; rank < all.Length; rank++)
        {
            if (RunIdentity.Difference(all[0], all[rank]) is var (first, other))
            {
                throw new ProcessGroupException(
                    $"The ranks disagree on the parameters: rank 0 has '{first}' and rank {rank} has '{other}'.");
            }
        }

        witnesses = identity.Witnesses;
        byte[] opened = collective.Step(() => collective.Rank == 0 ? CheckpointFile.ToBytes(Open(identity, seed)) : [])[0];
        Checkpoint start = CheckpointFile.Read(new MemoryStream(opened), "from rank 0");
        if (checkpointPath is not null) checkpoint = start;
        Events?.Shared = start.Events;
        return start.Seed;
    }

    /// <summary>The summary of the next wave of jobs: the checkpoint's, or else computed and kept in place of their parts.</summary>
    public double[] Remember(Func<double[]> compute)
    {
        if (checkpoint is null) return compute();
        if (wave == checkpoint.Waves.Count)
        {
            checkpoint.Waves.Add(compute());
            CloseJobs();
        }

        return checkpoint.Waves[wave++];
    }

    /// <summary>Empties what <see cref="Remember"/> kept at a <see cref="Place"/>, because a later summary holds it all.</summary>
    public void Forget(int place) => checkpoint?.Waves[place] = [];

    /// <summary>Refuses the checkpoint unless what it gave is what the run could have stored. A checksum proves less.</summary>
    public void CheckStored(bool fits)
    {
        if (!fits && checkpoint is not null) throw CheckpointFile.Misfit(checkpointPath!);
    }

    /// <summary>Takes apart what the checkpoint gave, and refuses the file where that is too short or malformed.</summary>
    public T Decode<T>(Func<T> decode)
    {
        try
        {
            return decode();
        }
        catch (Exception exception) when (checkpoint is not null
            && exception is ArgumentException or IndexOutOfRangeException or FormatException or OverflowException)
        {
            throw CheckpointFile.Misfit(checkpointPath!);
        }
    }

    /// <inheritdoc cref="Decode{T}"/>
    public void Decode(Action decode) => Decode(() =>
    {
        decode();
        return 0;
    });

    /// <summary>Finishes every part of a job, on every process.</summary>
    public void Run(Job job, Action<int>? computedElsewhere = null)
    {
        Events?.Take();
        if (group is null && checkpoint is null)
        {
            Workers.For(job.Count, job.Threads, job.Compute, cancellation);
            Events?.Shared += Events.Take();
            return;
        }

        if (checkpoint is not null)
        {
            int index = openJobs.Count;
            if (index < checkpoint.OpenJobs.Count)
            {
                (double[] records, bool isNarrow) = (checkpoint.OpenJobs[index], index >= checkpoint.FirstNarrowJob);
                CheckStored(job.Fits(records, isNarrow));
                job.Import(records, computedElsewhere, isNarrow);
            }

            openJobs.Add(job);
        }

        try
        {
            while (job.Pending() is { Length: > 0 } pending)
            {
                byte[][] messages = collective.Step(() => WorkOneRound(job, pending));
                Events?.Take();
                foreach (byte[] message in messages)
                {
                    ReadOnlySpan<double> records = MemoryMarshal.Cast<byte, double>(message.AsSpan());
                    job.Import(records[..^1], computedElsewhere);
                    Events?.Shared += (long)records[^1];
                }
            }
        }
        catch when (OwnsFile)
        {
            Events?.Shared += Events.Take();
            SaveAfterFailure();
            throw;
        }
    }

    public void Finish(Action lastWork) => Together(() =>
    {
        if (OwnsFile) Save();
        lastWork();
    });

    /// <summary>Below 2^53, so that it survives JSON and spreadsheets.</summary>
    public static long FreshSeed() => Random.Shared.NextInt64(1L << 53);

    private string FromFirst(Func<string> text) =>
        Encoding.UTF8.GetString(collective.Step(() => collective.Rank == 0 ? Encoding.UTF8.GetBytes(text()) : [])[0]);

    private void DropTheRest()
    {
        checkpoint!.Waves.RemoveRange(wave, checkpoint.Waves.Count - wave);
        CloseJobs();
    }

    private void CloseJobs()
    {
        checkpoint!.OpenJobs.Clear();
        checkpoint.FirstNarrowJob = int.MaxValue;
        openJobs.Clear();
    }

    private Checkpoint Open(RunIdentity identity, long? seed)
    {
        if (checkpointPath is null) return new([], seed ?? FreshSeed(), []);
        if (File.Exists(checkpointPath)) return identity.Resume(checkpointPath, seed);

        // Written at once, so that a bad path fails before any work is done.
        checkpoint = identity.Start(seed ?? FreshSeed());
        Save();
        return checkpoint;
    }

    private byte[] WorkOneRound(Job job, int[] pending)
    {
        if (OwnsFile && Stopwatch.GetElapsedTime(savedAt) >= checkpointInterval) Save();
        cancellation.ThrowIfCancellationRequested();
        int[] share = [.. pending.Where((_, i) => i % collective.Size == collective.Rank)];
        TimeSpan limit = checkpoint is not null && checkpointInterval < Round ? checkpointInterval : Round;
        long start = Stopwatch.GetTimestamp();
        Workers.For(share.Length, job.Threads, (i, token) =>
        {
            if (i < job.Threads || Stopwatch.GetElapsedTime(start) < limit) job.Compute(share[i], token);
        }, cancellation);
        double[] message = [.. job.Export(share), Events?.Unshared ?? 0];
        return MemoryMarshal.AsBytes(message.AsSpan()).ToArray();
    }

    private void Save()
    {
        for (int i = 0; i < openJobs.Count; i++)
        {
            if (i == checkpoint!.OpenJobs.Count) checkpoint.OpenJobs.Add([]);
            checkpoint.OpenJobs[i] = openJobs[i].Export(Enumerable.Range(0, openJobs[i].Count));
        }

        checkpoint!.FirstNarrowJob = Math.Max(checkpoint.FirstNarrowJob, openJobs.Count);
        checkpoint.Events = Events?.Shared ?? 0;
        checkpoint.Witnesses = witnesses!.Export();
        AtomicFile.Write(checkpointPath!, stream => stream.Write(CheckpointFile.ToBytes(checkpoint)));
        savedAt = Stopwatch.GetTimestamp();
    }

    private void SaveAfterFailure()
    {
        try
        {
            Save();
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            // The failure that ended the run is the one to report, and the previous checkpoint is still whole.
        }
    }
}
