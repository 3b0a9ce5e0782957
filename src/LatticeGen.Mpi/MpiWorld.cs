namespace LatticeGen.Mpi;

/// <summary>
/// All ranks of an MPI job. Give it to <see cref="IntegrationOptions.Processes"/>, and the ranks share the integral.
/// A program started without a launcher is a world of one.
/// </summary>
/// <remarks>
/// It has its own communicator, so it never disturbs a host program's messages. Use it from one thread at a time; that
/// may change, as it does at an await.
/// </remarks>
public sealed class MpiWorld : IProcessGroup, IDisposable
{
    // Sent in place of a message's length, so that ranks still in a run stop and do not wait for ever.
    private const int Leaving = -1;

    // Whether MPI was started here, by this world or an earlier one, and so belongs to MpiThread.
    private static bool isOurs;

    private readonly MpiLibrary mpi;
    private readonly nint communicator;
    private readonly bool startedMpi, takesAnyThread;
    private int? leaver;
    private bool disposed, failed;

    private MpiWorld(MpiLibrary mpi)
    {
        this.mpi = mpi;
        if (mpi.IsFinalized)
        {
            throw new ProcessGroupException(
                "MPI has ended in this process and cannot start again. Keep one MpiWorld for the whole program.");
        }

        startedMpi = !mpi.IsInitialized;
        if (startedMpi) MpiThread.Run(mpi.Initialize);
        isOurs |= startedMpi;
        takesAnyThread = mpi.TakesAnyThread;
        communicator = Call(mpi.DuplicateWorld);
        (Rank, Size) = Call(() => mpi.RankAndSize(communicator));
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
        MpiWorld world = Posix.KeepingSignals(() => new MpiWorld(new(MpiLocator.Load())));
        if (world.Size > 1 || MpiLocator.WhyNotAlone() is not string cause) return world;
        world.Dispose();
        throw new ProcessGroupException(cause);
    }

    /// <inheritdoc/>
    public byte[][] AllGather(byte[] message)
    {
        ArgumentNullException.ThrowIfNull(message);
        ObjectDisposedException.ThrowIf(disposed, this);
        int[] lengths = leaver is null ? Call(() => mpi.AllGather(communicator, message.Length, Size)) : [];
        if (Array.IndexOf(lengths, Leaving) is >= 0 and int rank) leaver = rank;
        return leaver is null
            ? Call(() => mpi.AllGather(communicator, message, lengths))
            : throw new ProcessGroupException(
                $"Rank {leaver} left the job before this run was finished; see its own output for the cause.");
    }

    /// <summary>
    /// Waits for the other ranks, and ends MPI if <see cref="Join"/> started it. After an error of MPI's it does neither.
    /// </summary>
    public void Dispose()
    {
        if (disposed || failed || mpi.IsFinalized) return;
        Call(() =>
        {
            disposed = true;
            if (leaver is null) mpi.AllGather(communicator, Leaving, Size);
            mpi.Free(communicator);
            return true;
        });
        if (startedMpi) MpiThread.Run(mpi.End);
    }

    // After an error the ranks are out of step, and a further collective call could wait for ever.
    private T Call<T>(Func<T> call)
    {
        if (failed) throw new ProcessGroupException("MPI has failed in this world, which cannot be used again.");
        if (!takesAnyThread && !isOurs && !mpi.IsMainThread)
        {
            throw new ProcessGroupException(
                "The host program started MPI for its main thread alone, and this is another, as after an await. "
                + "Call from that thread, or start MPI with MPI_THREAD_SERIALIZED.");
        }

        failed = true;
        T result = takesAnyThread || !isOurs ? call() : MpiThread.Run(call);
        failed = false;
        return result;
    }
}
