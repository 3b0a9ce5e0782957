namespace LatticeGen.Mpi;

/// <summary>
/// All ranks of an MPI job. Give it to <see cref="IntegrationOptions.Processes"/>, and the ranks share the integral.
/// A program started without a launcher is a world of one.
/// </summary>
/// <remarks>It has its own communicator, so it never disturbs a host program's messages. Use it from one thread at a time.</remarks>
public sealed class MpiWorld : IProcessGroup, IDisposable
{
    // Sent in place of a message's length, so that ranks still in a run stop and do not wait for ever.
    private const int Leaving = -1;

    private readonly MpiLibrary mpi;
    private readonly nint communicator;
    private readonly bool startedMpi;
    private int? leaver;
    private bool disposed;

    private MpiWorld(MpiLibrary mpi)
    {
        this.mpi = mpi;
        if (mpi.IsFinalized) throw new ProcessGroupException("MPI has ended in this process and cannot start again. Keep one MpiWorld for the whole program.");
        startedMpi = !mpi.IsInitialized;
        if (startedMpi) mpi.Initialize();
        communicator = mpi.DuplicateWorld();
        (Rank, Size) = mpi.RankAndSize(communicator);
    }

    /// <inheritdoc/>
    public int Rank { get; }

    /// <inheritdoc/>
    public int Size { get; }

    /// <summary>
    /// Joins the other ranks, all of which must call this. It starts MPI unless the host program already has.
    /// The environment variable LATTICEGEN_MPI_LIBRARY can name the library to load.
    /// </summary>
    /// <exception cref="ProcessGroupException">No MPI library is installed, or it is not the launcher's.</exception>
    public static MpiWorld Join()
    {
        var world = new MpiWorld(new(MpiLocator.Load()));
        if (world.Size > 1 || MpiLocator.LaunchedRanks is not (> 1 and int launched)) return world;
        world.Dispose();
        throw new ProcessGroupException($"The launcher started {launched} ranks, but the MPI library sees one, so they are of different MPIs. Set {MpiLocator.Variable} to the launcher's library.");
    }

    /// <inheritdoc/>
    public byte[][] AllGather(byte[] message)
    {
        ArgumentNullException.ThrowIfNull(message);
        ObjectDisposedException.ThrowIf(disposed, this);
        int[] lengths = leaver is null ? mpi.AllGather(communicator, message.Length, Size) : [];
        if (Array.IndexOf(lengths, Leaving) is >= 0 and int rank) leaver = rank;
        return leaver is null
            ? mpi.AllGather(communicator, message, lengths)
            : throw new ProcessGroupException($"Rank {leaver} left the job before this run was finished; see its own output for the cause.");
    }

    /// <summary>Waits for the other ranks, and ends MPI if <see cref="Join"/> started it.</summary>
    public void Dispose()
    {
        if (disposed || mpi.IsFinalized) return;
        disposed = true;
        if (leaver is null) mpi.AllGather(communicator, Leaving, Size);
        mpi.Free(communicator);
        if (startedMpi) mpi.End();
    }
}
