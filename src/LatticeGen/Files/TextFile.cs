using System.Text;

namespace LatticeGen;

/// <summary>The one place where text files are decoded and written.</summary>
internal static class TextFile
{
    /// <summary>The largest table that the limits allow is about 170 MB.</summary>
    public const int MaxBytes = 256 << 20;

    private const int Chunk = 1 << 14, MaxLineLength = 8_000_000;

    /// <summary>The lines of a file, read as they are asked for.</summary>
    public static IEnumerable<string> Lines(string path, long maxBytes = MaxBytes)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        if (Directory.Exists(path)) throw new IOException($"Cannot read {path}: it is a folder.");
        var line = new StringBuilder();
        (int number, char before) = (1, ' ');
        foreach (ArraySegment<char> chunk in Decoded(path, maxBytes))
        {
            foreach (char c in chunk)
            {
                if (c == '\0') throw Error(path, 1, "this is not a text file; save it as plain text or CSV");
                if (c == '\r' || (c == '\n' && before != '\r'))
                {
                    yield return line.ToString();
                    (number, line.Length) = (number + 1, 0);
                }

                if (c is not ('\r' or '\n' or '\uFEFF')) line.Append(c);
                before = c;
            }

            if (line.Length > MaxLineLength) throw Error(path, number, $"the line is longer than the limit of {MaxLineLength} characters");
        }

        yield return line.ToString().TrimEnd('\u001A');
    }

    public static void Write(string path, IEnumerable<string> lines) => AtomicFile.Write(path, stream =>
    {
        using var writer = new StreamWriter(stream, leaveOpen: true) { NewLine = "\n" };
        foreach (string line in lines) writer.WriteLine(line);
    });

    public static InvalidDataException Error(string path, int line, string cause) => new($"{path}, line {line}: {cause}.");

    private static IEnumerable<ArraySegment<char>> Decoded(string path, long maxBytes)
    {
        using FileStream file = File.OpenRead(path);
        (byte[] bytes, char[] chars, long total) = (new byte[Chunk], new char[2 * Chunk], 0);
        Decoder? decoder = null;
        for (int read = Chunk; read == Chunk;)
        {
            total += read = file.ReadAtLeast(bytes, Chunk, throwOnEndOfStream: false);
            if (Math.Max(total, file.CanSeek ? file.Length : 0) > maxBytes)
                throw Error(path, 1, $"the file is larger than the limit of {maxBytes >> 20} MiB");
            decoder ??= EncodingOf(bytes.AsSpan(0, read)).GetDecoder();
            yield return new(chars, 0, decoder.GetChars(bytes, 0, read, chars, 0, flush: read < Chunk));
        }
    }

    // UTF-16 without a byte-order mark shows by its zero bytes. A legacy code page can only garble comments and labels.
    private static Encoding EncodingOf(ReadOnlySpan<byte> start) => start switch
    {
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
        [0xFF, 0xFE, ..] or [not 0, 0, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] or [0, not 0, ..] => Encoding.BigEndianUnicode,
        _ => Encoding.UTF8,
    };
}
