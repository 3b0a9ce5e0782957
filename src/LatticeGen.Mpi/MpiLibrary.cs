using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;

namespace LatticeGen.Mpi;

/// <summary>The MPI calls that a world needs, for the MPICH ABI and for Open MPI.</summary>
/// <remarks>
/// A handle is an int in MPICH and a pointer in Open MPI. On 64-bit little-endian systems both travel in one
/// register or stack slot, so a zeroed nint serves both.
/// </remarks>
internal sealed unsafe class MpiLibrary
{
    // Tests compare these with both libraries' mpi.h.
    public const int MpichWorld = 0x44000000;
    public const int MpichByte = 0x4c00010d;
    public const int MpichErrorsReturn = 0x54000001;
    public const string OpenMpiErrorsReturn = "ompi_mpi_errors_return";
    public const string OpenMpiWorld = "ompi_mpi_comm_world";
    public const string OpenMpiByte = "ompi_mpi_byte";
    public const int ThreadSerialized = 2;

    // More than either library's MPI_MAX_ERROR_STRING.
    private const int ErrorLength = 8192;

    private readonly nint library, world, byteType, errorsReturn;

    public MpiLibrary(nint library)
    {
        this.library = library;
        if (NativeLibrary.TryGetExport(library, OpenMpiWorld, out world))
        {
            (byteType, errorsReturn) = (Find(OpenMpiByte), Find(OpenMpiErrorsReturn));
        }
        else if (NativeLibrary.TryGetExport(library, "MPIR_Dup_fn", out _))
        {
            (world, byteType, errorsReturn) = (MpichWorld, MpichByte, MpichErrorsReturn);
        }
        else
        {
            throw new ProcessGroupException(
                $"The library is neither Open MPI nor of the MPICH ABI. Set {MpiLocator.Variable} to one that is.");
        }
    }

    // The standard lets any thread ask these four.
    public bool IsInitialized => Ask("MPI_Initialized") != 0;

    public bool IsFinalized => Ask("MPI_Finalized") != 0;

    public bool TakesAnyThread => Ask("MPI_Query_thread") >= ThreadSerialized;

    public bool IsMainThread => Ask("MPI_Is_thread_main") != 0;

    public void Initialize()
    {
        int provided;
        Check(((delegate* unmanaged<void*, void*, int, int*, int>)Find("MPI_Init_thread"))(null, null, ThreadSerialized, &provided));
    }

    public void End() => Check(((delegate* unmanaged<int>)Find("MPI_Finalize"))());

    /// <summary>A communicator whose errors return, where MPI would by default abort the job with no word of the run.</summary>
    public nint DuplicateWorld()
    {
        nint communicator = 0;
        Check(((delegate* unmanaged<nint, nint*, int>)Find("MPI_Comm_dup"))(world, &communicator));
        Check(((delegate* unmanaged<nint, nint, int>)Find("MPI_Comm_set_errhandler"))(communicator, errorsReturn));
        return communicator;
    }

    public void Free(nint communicator) => Check(((delegate* unmanaged<nint*, int>)Find("MPI_Comm_free"))(&communicator));

    public (int Rank, int Size) RankAndSize(nint communicator)
    {
        int rank, size;
        Check(((delegate* unmanaged<nint, int*, int>)Find("MPI_Comm_rank"))(communicator, &rank));
        Check(((delegate* unmanaged<nint, int*, int>)Find("MPI_Comm_size"))(communicator, &size));
        return (rank, size);
    }

    public int[] AllGather(nint communicator, int value, int size)
    {
        int[] values = new int[size];
        var allgather = (delegate* unmanaged<void*, int, nint, void*, int, nint, nint, int>)Find("MPI_Allgather");
        fixed (int* received = values) Check(allgather(&value, sizeof(int), byteType, received, sizeof(int), byteType, communicator));
        return values;
    }

    public byte[][] AllGather(nint communicator, byte[] message, int[] lengths)
    {
        int[] offsets = new int[lengths.Length + 1];
        for (int rank = 0; rank < lengths.Length; rank++) offsets[rank + 1] = checked(offsets[rank] + lengths[rank]);
        byte[] all = new byte[offsets[^1]];
        var allgatherv = (delegate* unmanaged<void*, int, nint, void*, int*, int*, nint, nint, int>)Find("MPI_Allgatherv");
        fixed (byte* sent = &MemoryMarshal.GetArrayDataReference(message), received = &MemoryMarshal.GetArrayDataReference(all))
        fixed (int* counts = lengths, displacements = offsets)
        {
            Check(allgatherv(sent, message.Length, byteType, received, counts, displacements, byteType, communicator));
        }

        return [.. lengths.Select((_, rank) => all[offsets[rank]..offsets[rank + 1]])];
    }

    private void Check(int code, [CallerMemberName] string operation = "")
    {
        if (code == 0) return;
        byte* text = stackalloc byte[ErrorLength];
        int length = 0;
        bool isKnown = ((delegate* unmanaged<int, byte*, int*, int>)Find("MPI_Error_string"))(code, text, &length) == 0;
        string cause = isKnown ? Encoding.UTF8.GetString(text, length) : "it gives no cause";
        throw new ProcessGroupException($"MPI failed with the error code {code} in {operation}: {cause}");
    }

    private int Ask(string function)
    {
        int answer;
        Check(((delegate* unmanaged<int*, int>)Find(function))(&answer), function);
        return answer;
    }

    private nint Find(string symbol) => NativeLibrary.GetExport(library, symbol);
}
