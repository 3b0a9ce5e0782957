using System.Text;

namespace LatticeGen;

/// <summary>The one place where text files are decoded and written.</summary>
internal static class TextFile
{
    /// <summary>The largest table that the limits allow is about 170 MB.</summary>
    public const int MaxBytes = 256 << 20;

    public static string Read(string path)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        if (Directory.Exists(path)) throw new IOException($"Cannot read {path}: it is a folder.");
        using FileStream file = File.OpenRead(path);
        using var bytes = new MemoryStream();
        byte[] buffer = new byte[1 << 14];
        for (int read; (read = file.Read(buffer)) > 0; bytes.Write(buffer, 0, read))
        {
            if (Math.Max(bytes.Length + read, file.CanSeek ? file.Length : 0) > MaxBytes) throw Error(path, 1, "the file is larger than the limit of 256 MiB");
        }

        // UTF-16 without a byte-order mark shows by its zero bytes. A legacy code page can only garble comments and headings.
        ReadOnlySpan<byte> start = bytes.GetBuffer().AsSpan(0, (int)Math.Min(bytes.Length, 2));
        Encoding unmarked = start is [not 0, 0] ? Encoding.Unicode : start is [0, not 0] ? Encoding.BigEndianUnicode : Encoding.UTF8;
        bytes.Position = 0;
        using var reader = new StreamReader(bytes, unmarked, detectEncodingFromByteOrderMarks: true);
        string text = reader.ReadToEnd().TrimEnd('\u001A');
        return text.Contains('\0') ? throw Error(path, 1, "this is not a text file; save it as plain text or CSV") : text;
    }

    public static void Write(string path, IEnumerable<string> lines) => AtomicFile.Write(path, stream =>
    {
        using var writer = new StreamWriter(stream, leaveOpen: true) { NewLine = "\n" };
        foreach (string line in lines) writer.WriteLine(line);
    });

    public static InvalidDataException Error(string path, int line, string cause) => new($"{path}, line {line}: {cause}.");
}
