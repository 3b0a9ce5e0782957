using System.Security.Cryptography;

namespace LatticeGen;

/// <summary>A program with its arguments and templates, as found when the model was made.</summary>
internal sealed class ModelCommand
{
    // An argument that names such a file is the model itself, and the program only its interpreter.
    private static readonly string[] ScriptEndings =
        [".py", ".r", ".jl", ".m", ".sh", ".js", ".pl", ".rb", ".lua", ".tcl", ".awk", ".ps1", ".fsx", ".cs", ".jar", ".dll"];

    private readonly string given;
    private readonly string[] arguments;
    private readonly string?[] scripts;

    public ModelCommand(IReadOnlyList<string> command, IReadOnlyList<string> templates)
    {
        if (command.Count == 0 || command[0] is null or "" || command.Contains(null))
            throw Require.Invalid(nameof(command), $"A command needs a program, and no argument may be null.");
        (given, arguments, Program) = (command[0], [.. command.Skip(1)], Find(command[0]));
        Templates = [.. templates.Select(path => new Template(path))];
        if (Templates.GroupBy(template => template.Name).FirstOrDefault(same => same.Count() > 1) is { } twice)
            throw Require.Invalid(nameof(templates), $"Two templates would both be written as {twice.Key}.");
        scripts = Array.ConvertAll(arguments, argument => IsScript(argument) ? Path.GetFullPath(argument) : null);
    }

    /// <summary>Its full path.</summary>
    public string Program { get; }

    public IReadOnlyList<string> Arguments => arguments;

    public Template[] Templates { get; }

    /// <summary>The words of the command, and the contents of what is the user's own. An installed program may be updated.</summary>
    public string Identity()
    {
        IEnumerable<string> files = scripts.OfType<string>().Concat(IsPath(given) ? [Program] : []);
        IEnumerable<string> contents = files.Select(HashOf).Concat(Templates.Select(template => template.Name + " " + template.Hash));
        IEnumerable<string> words = arguments.Select((argument, k) => Path.GetFileName(scripts[k]) ?? TemplateName(argument) ?? argument);
        return string.Join('\n', [Path.GetFileName(given), .. words, .. contents]);
    }

    /// <summary>Whether any input is filled in anywhere. It refuses what looks like a mistyped name.</summary>
    public bool HasPlaceholders(Inputs inputs)
    {
        string[] words = [.. arguments.SelectMany(Placeholders.In).Concat(Templates.SelectMany(template => template.Words)).Distinct()];
        bool hasAny = words.Intersect(inputs.Names).Any();

        // With no input in it, a command may be a program's text, whose braces are its own.
        string? unknown = words.Except(inputs.Names).Where(Placeholders.LooksLikeName).FirstOrDefault(
            word => hasAny || Templates.Length > 0 || arguments.Any(argument => argument.Split('=')[^1] == $"{{{word}}}"));
        if (unknown is not null && inputs.Names.Except(words).FirstOrDefault() is string unused)
            throw Require.Invalid("command", $"The model has {{{unknown}}}, which is no input, and does not use the input {{{unused}}}.");
        if (!hasAny && Templates.Length > 0)
            throw Require.Invalid("templates", $"No template or argument holds an input's name in braces, such as {{{inputs.Names[0]}}}.");
        return hasAny;
    }

    /// <summary>The arguments for one call. In a folder of its own, it still finds its script, and gets the filled templates.</summary>
    public IEnumerable<string> Fill(Func<string, string?> valueOf) => arguments.Select((argument, k) =>
        Templates.Length == 0 ? Placeholders.Fill(argument, valueOf)
        : TemplateName(argument) ?? scripts[k] ?? Placeholders.Fill(argument, valueOf));

    private static bool IsPath(string program) => program.AsSpan().ContainsAny('/', Path.DirectorySeparatorChar);

    private static string HashOf(string path)
    {
        using FileStream file = File.OpenRead(path);
        return Convert.ToHexString(SHA256.HashData(file));
    }

    private static string Find(string program)
    {
        string[] folders = IsPath(program) ? [""] : (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        string[] names = OperatingSystem.IsWindows() ? [program + ".exe", program] : [program];
        string[] found = [.. folders.SelectMany(folder => names.Select(name => Path.Combine(folder, name))).Where(File.Exists)];
        if (Array.Find(found, IsExecutable) is string path) return Path.GetFullPath(path);
        string hint = found.Length > 0 ? "is not executable. Name its interpreter first, or use chmod +x"
            : File.Exists(program) ? $"is not on the PATH. For the one in this folder, write ./{program}"
            : program.Contains(' ') ? "was not found. No shell splits a command, so give each argument on its own"
            : "was not found";
        throw new FileNotFoundException($"The program '{program}' {hint}.", program);
    }

    private static bool IsExecutable(string path) => OperatingSystem.IsWindows()
        || (File.GetUnixFileMode(path) & (UnixFileMode.UserExecute | UnixFileMode.GroupExecute | UnixFileMode.OtherExecute)) != 0;

    private bool IsScript(string argument) => ScriptEndings.Contains(Path.GetExtension(argument), StringComparer.OrdinalIgnoreCase)
        && File.Exists(argument) && !Templates.Any(template => template.Name == argument) && TemplateName(argument) is null;

    private string? TemplateName(string argument) =>
        Array.Find(Templates, template => template.GivenPath == argument || "./" + template.GivenPath == argument)?.Name;
}
