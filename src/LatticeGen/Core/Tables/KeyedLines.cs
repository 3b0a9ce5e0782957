using System.Globalization;
using System.Security.Cryptography;
using System.Text;

namespace LatticeGen.Core;

/// <summary>Why a file's text was refused, and on which line, counted from 1.</summary>
internal sealed class TableFormatException(int line, string cause) : FormatException(cause)
{
    public int Line { get; } = line;
}

/// <summary>
/// Reads a file of lines that each start with a key: a keyword and a version first, a checksum last. Line ends, spacing
/// and comments are free; all else is under the checksum.
/// </summary>
internal sealed class KeyedLines
{
    private const string ChecksumKey = "sha256";
    private const int MaxLines = 1 << 20;

    private readonly List<(int Number, string Text)> lines = [];
    private int next;

    /// <exception cref="TableFormatException">The text is of another kind, of a later version, or damaged.</exception>
    public KeyedLines(IEnumerable<string> text, string keyword, int latestVersion)
    {
        int number = 0;
        foreach (string line in text)
        {
            number++;
            string content = string.Join(" ", line.Split('#')[0].Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
            if (content.Length > 0) lines.Add((number, content));

            // Another kind of file is refused before all of it is in memory.
            if (lines.Count == 1 && next == 0) Version = Whole(keyword);
            if (lines.Count > MaxLines) throw new TableFormatException(number, "the file has more lines than the format allows");
        }

        if (lines.Count == 0) throw new TableFormatException(1, "the file is empty");
        if (Version < 1 || Version > latestVersion)
        {
            throw Fail(
                $"the file has format version {NumberText.Of(Version)}, and this LatticeGen reads up to version {latestVersion}; use a newer LatticeGen");
        }

        (int lastNumber, string last) = lines[lines.Count - 1];
        if (!last.StartsWith(ChecksumKey + " ", StringComparison.Ordinal))
            throw new TableFormatException(lastNumber, "the checksum is missing from the end, so the file was cut short or added to");
        if (last != $"{ChecksumKey} {Checksum(lines.Take(lines.Count - 1).Select(line => line.Text))}")
            throw new TableFormatException(lastNumber, "the checksum does not match, so the file was damaged or edited");
    }

    public long Version { get; }

    public static IEnumerable<string> LinesOf(string text)
    {
        using var reader = new StringReader(text.TrimStart('\uFEFF'));
        while (reader.ReadLine() is string line) yield return line;
    }

    /// <summary>SHA-256 of the lines in UTF-8, each followed by a line feed.</summary>
    public static string Checksum(IEnumerable<string> lines)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (string line in lines) hash.AppendData(Encoding.UTF8.GetBytes(line + "\n"));
        return string.Concat(hash.GetHashAndReset().Select(b => b.ToString("x2", CultureInfo.InvariantCulture)));
    }

    /// <summary>The lines, followed by their checksum.</summary>
    public static List<string> Sealed(List<string> lines) => [.. lines, $"{ChecksumKey} {Checksum(lines)}"];

    /// <summary>Whether the next line has this key. The checksum line ends every file, so there is one.</summary>
    public bool IsNext(string key) => lines[next].Text == key || lines[next].Text.StartsWith(key + " ", StringComparison.Ordinal);

    /// <summary>The values on the next line, which must start with the key.</summary>
    public string[] Take(string key)
    {
        string[] words = lines[next++].Text.Split(' ');
        return words[0] == key ? [.. words.Skip(1)] : throw Fail($"expected '{key}' but found {NumberText.Quote(words[0])}");
    }

    public void End()
    {
        Take(ChecksumKey);
        if (next < lines.Count) throw Fail("there is more text after the checksum");
    }

    public int Choice(string key, string[] names) =>
        Array.IndexOf(names, Single(key)) is >= 0 and int index ? index : throw Fail($"'{key}' must be one of {string.Join(", ", names)}");

    public long Whole(string key) =>
        NumberText.TryParse(Single(key), out long value) ? value : throw Fail($"'{key}' must be a whole number");

    public int Count(string key) => ToCount(Single(key));

    public double Real(string key) => ToReal(Single(key));

    public double[] Reals(string key) => Array.ConvertAll(Take(key), ToReal);

    public int ToCount(string word) => NumberText.TryParse(word, out long value) && value is >= 0 and <= int.MaxValue
        ? (int)value
        : throw Fail($"{NumberText.Quote(word)} is not a whole number in [0, 2^31)");

    public double ToReal(string word) =>
        NumberText.TryParse(word, out double value) ? value : throw Fail($"{NumberText.Quote(word)} is not a number");

    /// <summary>Refuses the line that was read last, if there is a problem.</summary>
    public void Check(Problem? problem)
    {
        if (problem is not null) throw Fail(problem.Message.TrimEnd('.'));
    }

    public TableFormatException Fail(string cause) => new(lines[next - 1].Number, cause);

    private string Single(string key) => Take(key) is { Length: 1 } values ? values[0] : throw Fail($"'{key}' takes one value");
}
