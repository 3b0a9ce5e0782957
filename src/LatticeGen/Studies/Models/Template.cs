using System.Security.Cryptography;
using System.Text;

namespace LatticeGen;

/// <summary>A model's input file with placeholders. All its other bytes are copied as they are, whatever their encoding.</summary>
internal sealed class Template
{
    private const int MostBytes = 64 << 20;

    private static readonly string[] Endings = [".template", ".tmpl", ".tpl"];

    // A character for each byte.
    private readonly string bytes;
    private readonly UnixFileMode mode;

    public Template(string path)
    {
        if (!File.Exists(path)) throw new FileNotFoundException($"The template {path} was not found.", path);
        if (new FileInfo(path).Length > MostBytes)
            throw new InvalidDataException($"The template {path} is larger than the limit of 64 MiB.");
        byte[] content = File.ReadAllBytes(path);
        if (content is [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..])
            throw new InvalidDataException($"The template {path} is UTF-16. Save it as UTF-8.");
        (GivenPath, bytes, Hash) = (path, Encoding.Latin1.GetString(content), Convert.ToHexString(SHA256.HashData(content)));
        bool hasEnding = Endings.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase);
        Name = hasEnding ? Path.GetFileNameWithoutExtension(path) : Path.GetFileName(path);
        mode = OperatingSystem.IsWindows() ? default : File.GetUnixFileMode(path);
    }

    public string GivenPath { get; }

    /// <summary>Of the filled file.</summary>
    public string Name { get; }

    public string Hash { get; }

    /// <summary>All that it has in braces.</summary>
    public IEnumerable<string> Words => Placeholders.In(bytes).Select(Decoded);

    public void Write(string folder, Func<string, string?> valueOf)
    {
        string path = Path.Combine(folder, Name);
        File.WriteAllBytes(path, Encoding.Latin1.GetBytes(Placeholders.Fill(bytes, word => valueOf(Decoded(word)))));
        if (!OperatingSystem.IsWindows()) File.SetUnixFileMode(path, mode | UnixFileMode.UserWrite);
    }

    private static string Decoded(string word) => Encoding.UTF8.GetString(Encoding.Latin1.GetBytes(word));
}
