using System.Diagnostics;
using System.Runtime.InteropServices;

namespace LatticeGen.Mpi;

/// <summary>Finds the MPI library that belongs to the host program, the launcher or the site.</summary>
internal static class MpiLocator
{
    public const string Variable = "LATTICEGEN_MPI_LIBRARY";

    private const string Remedy =
        $"Install MPICH or Open MPI, for example with 'apt install mpich' or 'module load openmpi', or set {Variable} to the library's path.";

    // Cray's MPICH has a name for each compiler.
    private static readonly string[] Mpich =
    [
        "libmpich.so.12", "libmpi.so.12", "libmpi.12.dylib",
        .. from compiler in new[] { "cray", "gnu", "intel", "nvidia", "amd", "aocc" }
           from suffix in new[] { ".so.12", ".so" }
           select "libmpi_" + compiler + suffix,
    ];

    private static readonly string[] OpenMpi = ["libmpi.so.40", "libmpi.40.dylib"];
    private static readonly string[] PathVariables = ["LD_LIBRARY_PATH", "CRAY_LD_LIBRARY_PATH", "DYLD_LIBRARY_PATH"];

    /// <summary>Where a launcher says that it started several ranks, why a library that sees one is wrong. Else null.</summary>
    public static string? WhyNotAlone()
    {
        const string Choose = $"set {Variable} to the launcher's library";
        int? ranks = Number("OMPI_COMM_WORLD_SIZE") ?? Number("PMI_SIZE"), tasks = Number("SLURM_STEP_NUM_TASKS");
        if (tasks > 1 && (ranks ?? tasks) == tasks && Number("OMPI_COMM_WORLD_SIZE") is null)
        {
            return $"Slurm started {tasks} tasks, but the MPI library sees one, so the two share no process manager. "
                + $"Start with 'srun --mpi=pmix' or another that 'srun --mpi=list' names, or {Choose}.";
        }

        return ranks > 1
            ? $"The launcher started {ranks} ranks, but the MPI library sees one, so they are of different MPIs: {Choose}."
            : null;
    }

    public static nint Load()
    {
        if (Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } chosen) return LoadNamed(chosen);
        if (AlreadyLoaded() is string loaded) return LoadNamed(loaded);
        foreach (string[] names in Kinds())
        {
            // The loader would take a system's library of an earlier name before a site's of a later one.
            if (SiteFolders().SelectMany(folder => names.Select(name => Path.Combine(folder, name)))
                .FirstOrDefault(File.Exists) is string site)
            {
                return LoadNamed(site);
            }

            if (Array.Find(names, name => NativeLibrary.TryLoad(name, out _)) is string system) return LoadNamed(system);
        }

        throw new ProcessGroupException(
            $"No MPI library was found (tried {Mpich[0]}, {Mpich[1]}, {OpenMpi[0]}, libmpi.so and Cray's). {Remedy}");
    }

    // A launcher of one MPI puts all of its kind first. Slurm's process managers serve both kinds.
    private static string[][] Kinds()
    {
        string[] unversioned = ["libmpi.so"];
        if (Number("OMPI_COMM_WORLD_SIZE") is not null) return [OpenMpi, Mpich, unversioned];
        if (Number("MPI_LOCALNRANKS") is not null) return [Mpich, OpenMpi, unversioned];
        return Number("PMIX_RANK") is not null && Number("PMI_SIZE") is null
            ? [[.. OpenMpi, .. Mpich], unversioned]
            : [[.. Mpich, .. OpenMpi], unversioned];
    }

    private static IEnumerable<string> SiteFolders() =>
        PathVariables.SelectMany(
            variable => (Environment.GetEnvironmentVariable(variable) ?? "").Split(':', StringSplitOptions.RemoveEmptyEntries));

    private static nint LoadNamed(string name)
    {
        try
        {
            nint library = NativeLibrary.Load(name);
            Posix.MakeGlobal(name);
            return library;
        }
        catch (Exception error) when (error is DllNotFoundException or BadImageFormatException)
        {
            // The runtime's advice comes first, and the loader's own words last.
            string cause = error.Message.Trim().Split('\n')[^1];
            throw new ProcessGroupException($"The MPI library {name} cannot be loaded: {cause}. {Remedy}");
        }
    }

    private static string? AlreadyLoaded()
    {
        using var process = Process.GetCurrentProcess();
        string[] stems = [.. Mpich.Select(Stem)];
        return process.Modules.Cast<ProcessModule>()
            .FirstOrDefault(module => stems.Contains(Stem(module.ModuleName).TrimEnd("_0123456789".ToCharArray())))?.FileName;

        static string Stem(string name) => name.Split('.')[0];
    }

    private static int? Number(string variable) => int.TryParse(Environment.GetEnvironmentVariable(variable), out int value) ? value : null;
}
