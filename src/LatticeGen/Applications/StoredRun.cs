using System.Text;

namespace LatticeGen;

/// <summary>A look at a checkpoint before its run is planned, since a release that planned otherwise may have written it.</summary>
internal static class StoredRun
{
    /// <summary>On every process, the parameters in the first of some files that exists. Empty where none does.</summary>
    public static string[] Description(IProcessGroup? group, params string[] paths)
    {
        var processes = new Collective(group);
        string[] Read() => processes.Rank == 0 && Array.Find(paths, File.Exists) is { } path ? CheckpointFile.Read(path).Description : [];
        byte[] lines = processes.Step(() => Encoding.UTF8.GetBytes(string.Join('\0', Read())))[0];
        return Encoding.UTF8.GetString(lines).Split('\0', StringSplitOptions.RemoveEmptyEntries);
    }
}
