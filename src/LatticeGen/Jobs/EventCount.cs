namespace LatticeGen;

/// <summary>Counts something that happens inside jobs, over all threads and processes, and across a checkpoint.</summary>
internal sealed class EventCount
{
    private long unshared;

    /// <summary>What all processes know of.</summary>
    public long Shared { get; set; }

    /// <summary>What this process has counted, and not yet handed over.</summary>
    public long Unshared => Interlocked.Read(ref unshared);

    public void Add() => Interlocked.Increment(ref unshared);

    public long Take() => Interlocked.Exchange(ref unshared, 0);
}
