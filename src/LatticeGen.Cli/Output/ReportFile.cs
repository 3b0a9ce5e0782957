using System.CommandLine;

namespace LatticeGen.Cli;

/// <summary>The page that --report asks for. Its path is checked first, since a study may take days.</summary>
internal sealed class ReportFile
{
    public static readonly Option<string> Option =
        Flags.Value("--report", "file", "Write one HTML page with the numbers, the figures, the failed calls and the warnings.");

    private ReportFile(string path) => Name = path;

    public string Name { get; }

    /// <summary>Null where none is asked for.</summary>
    /// <param name="call">The run.</param>
    /// <param name="others">The files that it reads or writes besides, each with a phrase that says what it is.</param>
    public static ReportFile? Checked(Invocation call, IEnumerable<(string Role, string? Path)> others)
    {
        if (call.OutputPath(Option) is not string path) return null;
        string target = Resolved(path);
        StringComparison comparison = OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;
        foreach ((string role, string? other) in others)
        {
            if (!string.IsNullOrWhiteSpace(other) && Resolved(other).Equals(target, comparison))
                throw new UsageException($"{Option.Name} would write over {path}, which is {role}. Give it a file of its own.");
        }

        return new(path);
    }

    /// <summary>The page is written beside its path and then renamed, so only making a file there shows that it can be.</summary>
    public void Try()
    {
        if (Path.GetDirectoryName(Path.GetFullPath(Name)) is "/dev" or "/dev/fd" && File.Exists(Name)) return;
        string target = Resolved(Name), probe = $"{target}.{Path.GetRandomFileName()}.tmp";
        try
        {
            File.Create(probe, bufferSize: 1, FileOptions.DeleteOnClose).Dispose();
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new IOException($"{Option.Name}: cannot write {Name}. {exception.Message.Replace(probe, target)}", exception);
        }
    }

    public void Save(ResultReport report, IEnumerable<string> command) =>
        (report with { Description = string.Join(' ', command.Select(Quoted)) }).Save(Name);

    private static string Quoted(string word) => word.Length == 0 || word.Any(char.IsWhiteSpace) ? $"\"{word}\"" : word;

    // With every link on the way followed, so that two names of one file come out the same.
    private static string Resolved(string path)
    {
        string full = Path.GetFullPath(path);
        if (Path.GetDirectoryName(full) is not string folder) return full;
        var file = new FileInfo(Path.Combine(Resolved(folder), Path.GetFileName(full)));
        return file.LinkTarget is null ? file.FullName : Resolved(file.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
    }
}
