using System.Diagnostics;
using System.Runtime.InteropServices;

namespace LatticeGen.Mpi;

/// <summary>Finds the MPI library that belongs to the host program or the launcher.</summary>
internal static class MpiLocator
{
    public const string Variable = "LATTICEGEN_MPI_LIBRARY";

    private static readonly string[] Mpich = ["libmpich.so.12", "libmpi.so.12", "libmpi.12.dylib"];
    private static readonly string[] OpenMpi = ["libmpi.so.40", "libmpi.40.dylib"];

    /// <summary>The number of ranks that a launcher says it started, if one did.</summary>
    public static int? LaunchedRanks => Number("OMPI_COMM_WORLD_SIZE") ?? Number("PMI_SIZE") ?? Number("SLURM_STEP_NUM_TASKS");

    public static nint Load()
    {
        bool openMpiFirst = Number("OMPI_COMM_WORLD_SIZE") is not null || (Number("PMIX_RANK") is not null && Number("PMI_SIZE") is null);
        string[] names = Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } chosen ? [chosen]
            : [.. AlreadyLoaded(), .. openMpiFirst ? OpenMpi : Mpich, .. openMpiFirst ? Mpich : OpenMpi, "libmpi.so"];
        foreach (string name in names)
        {
            if (NativeLibrary.TryLoad(name, out nint library)) return library;
        }

        throw new ProcessGroupException(
            $"No MPI library was found (tried {string.Join(", ", names)}). Install MPICH or Open MPI, for example with 'apt install mpich' or 'module load openmpi', or set {Variable} to the library's path.");
    }

    private static string[] AlreadyLoaded()
    {
        using var process = Process.GetCurrentProcess();
        return [.. process.Modules.Cast<ProcessModule>()
            .Where(module => module.ModuleName.Split('.')[0] is "libmpi" or "libmpich")
            .Select(module => module.FileName)];
    }

    private static int? Number(string variable) => int.TryParse(Environment.GetEnvironmentVariable(variable), out int value) ? value : null;
}
