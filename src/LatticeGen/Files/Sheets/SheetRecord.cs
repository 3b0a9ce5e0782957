using System.Text.RegularExpressions;

namespace LatticeGen;

/// <summary>A line of a file that is not blank, and its number.</summary>
internal readonly record struct SheetLine(int Number, string Text)
{
    public bool IsComment => Text.AsSpan().TrimStart() is ['#', ..];

    public static IEnumerable<SheetLine> Read(string path) => Of(TextFile.Lines(path));

    public static IEnumerable<SheetLine> Of(IEnumerable<string> lines) => lines
        .Select((text, index) => new SheetLine(index + 1, text.Replace("\u200B", "").Replace('\u2212', '-')))
        .Where(line => !string.IsNullOrWhiteSpace(line.Text));
}

/// <summary>A line of a sheet, or several where a quoted cell runs on, as its cells and its comment.</summary>
/// <param name="Line">Where it starts.</param>
/// <param name="Text">All of it.</param>
/// <param name="Cells">Those before the comment. The last is empty where the comment starts a cell.</param>
/// <param name="Comment">From its # on, or null.</param>
internal readonly partial record struct SheetRecord(int Line, string Text, string[] Cells, string? Comment)
{
    // Each further line, and each #, has the record split again. A # past the last is a letter.
    private const int MostLines = 100, MostHashes = 100;

    private const string Unclosed = "a quote is never closed";

    /// <summary>Why it is not valid CSV, if it is not.</summary>
    public string? Fault { get; private init; }

    public bool HasContent => Array.Exists(Cells, cell => cell.Length > 0);

    public static IEnumerable<SheetRecord> Of(IEnumerable<SheetLine> lines, char separator)
    {
        SheetRecord? open = null;
        foreach ((int number, string text) in lines)
        {
            SheetRecord record = open is { } start ? Parse(start.Line, start.Text + " " + text, separator) : Parse(number, text, separator);
            open = record.Fault == Unclosed && number - record.Line < MostLines ? record : null;
            if (open is null) yield return record;
        }

        if (open is { } last) yield return last;
    }

    private static SheetRecord Parse(int line, string text, char separator)
    {
        for (int hash = -1, tried = 0; tried < MostHashes && (hash = text.IndexOf('#', hash + 1)) >= 0; tried++)
        {
            CsvCells before = CsvCells.Of(text[..hash], separator);
            if (before.IsOpen) continue;
            bool followsSpace = hash > 0 && char.IsWhiteSpace(text[hash - 1]);
            if (separator == ' ' && followsSpace && before.Values is not [""]) before = before with { Values = [.. before.Values, ""] };

            // In a label a # is a letter, unless it stands apart and no cell follows.
            bool standsApart = followsSpace && text.AsSpan(hash) is "#" or [_, ' ', ..] && !text.AsSpan(hash).Contains(separator);
            if (standsApart || OnlyNumbers().IsMatch(before.Values[^1])) return From(before, text[hash..]);
        }

        // A spreadsheet puts quotes round a whole line whose comment has a comma.
        CsvCells all = CsvCells.Of(text, separator);
        string first = all.Values[0];
        int inner = all.IsOpen || all.Values.Skip(1).Any(cell => cell.Length > 0) ? -1 : first.IndexOf('#');
        return inner >= 0 && OnlyNumbers().IsMatch(first.AsSpan(0, inner))
            ? From(all with { Values = [first[..inner].Trim()] }, first[inner..])
            : From(all, null);

        SheetRecord From(CsvCells cells, string? comment) => new(line, text, cells.Values, comment)
        {
            Fault = cells.IsOpen ? Unclosed : cells.HasTextAfterQuote ? "a quoted cell has more text after its closing quote" : null,
        };
    }

    [GeneratedRegex(@"^\s*([-+.\d][-+.,\deE\s]*)?$", RegexOptions.NonBacktracking)]
    private static partial Regex OnlyNumbers();
}
