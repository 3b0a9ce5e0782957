namespace LatticeGen.Generator;

/// <summary>The file that a tuned attribute names.</summary>
/// <param name="name">As the attribute gives it. Either slash separates, so that a project builds on any system.</param>
/// <param name="source">The path of the attribute's source file.</param>
/// <param name="projectFolder">Empty where the build does not say.</param>
internal sealed class TuningPath(string name, string source, string projectFolder)
{
    private static readonly char[] Slashes = ['/', '\\'];

    private bool IsRooted => name.IndexOfAny(Slashes) == 0 || name.IndexOf(':') == 1;

    // Such a path says where it starts, so it is not the end of a longer one.
    private bool HasStart => IsRooted || name.Split(Slashes).Any(folder => folder is "." or "..");

    /// <summary>The one additional file that is meant, or else why there is none.</summary>
    public (TuningFile? File, string? WhyNot) Find(IReadOnlyList<TuningFile> files)
    {
        string[] starts = IsRooted ? [""] : projectFolder.Length == 0 ? [source + "/../"] : [source + "/../", projectFolder + "/"];
        foreach (string place in starts.Select(start => Plain(start + name)))
        {
            if (files.FirstOrDefault(file => Plain(file.Path) == place) is { } listed) return (listed, null);
            if (!IsOnDisk(place)) continue;

            // The disk may not mind the case of a name.
            TuningFile? same = files.FirstOrDefault(file => Plain(file.Path).Equals(place, StringComparison.OrdinalIgnoreCase));
            return (same, same is null ? $"{place} is not among the project's tunings; list it as an AdditionalFiles item" : null);
        }

        TuningFile[] found = HasStart ? [] : [.. files.Where(file => EndsInName(Plain(file.Path)))];
        if (found.Length == 1) return (found[0], null);
        if (found.Length > 1) return (null, "several files have that name; give its path from this source file");
        string[] others = [.. files.Select(file => FromProject(Plain(file.Path))).Take(5)];
        string known = others.Length == 0 ? "the project has no .latticetuning file" : "the project has " + string.Join(", ", others);
        return (null, known + "; save one in the project's folder with TunedRule.Save, or list it as an AdditionalFiles item");
    }

    // With forward slashes, and with no step that stays in place or that the next one takes back.
    private static string Plain(string path)
    {
        var folders = new List<string>();
        foreach (string folder in path.Split(Slashes).Where(folder => folder is not ("" or ".")))
        {
            if (folder == ".." && folders.Count > 0 && folders[folders.Count - 1] != "..") folders.RemoveAt(folders.Count - 1);
            else folders.Add(folder);
        }

        return (path.IndexOfAny(Slashes) == 0 ? "/" : "") + string.Join("/", folders);
    }

#pragma warning disable RS1035 // Nothing is read from the disk. This only keeps a namesake from standing in for an unlisted file.
    private static bool IsOnDisk(string path) => Path.IsPathRooted(path) && File.Exists(path);
#pragma warning restore RS1035

    private bool EndsInName(string path) => ("/" + path).EndsWith("/" + Plain(name), StringComparison.Ordinal);

    private string FromProject(string path)
    {
        string start = Plain(projectFolder) + "/";
        return projectFolder.Length > 0 && path.StartsWith(start, StringComparison.Ordinal) ? path.Substring(start.Length) : path;
    }
}
