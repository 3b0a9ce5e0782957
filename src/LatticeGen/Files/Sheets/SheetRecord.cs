using System.Text.RegularExpressions;

namespace LatticeGen;

/// <summary>A line of a sheet, or several where a quoted cell runs on, apart from its comment.</summary>
internal readonly partial record struct SheetRecord(int Line, string Content, string? Comment)
{
    private const int MostLines = 100;

    /// <summary>Whether a space follows the #, as it does in a comment and not in a label such as #1.</summary>
    public bool IsSpacedComment { get; private init; }

    /// <summary>Whether it has anything but separators and empty cells.</summary>
    public bool HasContent => Content.Any(c => !char.IsWhiteSpace(c) && c is not (',' or ';' or '"'));

    public static IEnumerable<SheetRecord> Read(string path)
    {
        (string open, int first, int number) = ("", 0, 0);
        foreach (string raw in TextFile.Lines(path))
        {
            number++;
            first = open.Length == 0 ? number : first;
            string text = open + raw.Replace("\u200B", "").Replace('\u2212', '-');
            SheetRecord? record = Parse(path, first, text);
            open = record is null ? text + " " : "";
            if (record is not null) yield return record.Value;
            else if (number - first >= MostLines) break;
        }

        if (open.Length > 0) throw TextFile.Error(path, first, "a quote is never closed");
    }

    // Null where a quote is still open.
    private static SheetRecord? Parse(string path, int line, string text)
    {
        (int cell, int quote) = (0, -1);
        for (int i = text.AsSpan().ContainsAny('"', '#') ? 0 : text.Length; i < text.Length; i++)
        {
            if (text[i] == '"' && quote >= 0 && text.AsSpan(i).StartsWith("\"\"")) i++;
            else if (text[i] == '"') quote = quote < 0 && (i == cell || text[i - 1] == ' ') ? i : -1;
            else if (text[i] is ',' or ';' or '\t' && quote < 0) cell = i + 1;
            else if (text[i] == '#' && StartsComment(text.AsSpan(cell, i - cell), text.AsSpan(i), quote))
                return Cut(path, line, text, i, quote);
        }

        return quote < 0 ? new(line, text, null) : null;
    }

    private static SheetRecord Cut(string path, int line, string text, int hash, int openQuote)
    {
        if (SpreadsheetError().Match(text[hash..]) is { Success: true } error)
            throw TextFile.Error(path, line, $"the cell holds the spreadsheet error {error.Value}");
        string content = openQuote < 0 ? text[..hash] : text[..hash].Remove(openQuote, 1), comment = text[(hash + 1)..];
        return new(line, content, comment.Trim().Trim(',', ';', '"').Trim()) { IsSpacedComment = comment.StartsWith(' ') };
    }

    // A # starts a comment in an empty cell or after a number. In a label it is a letter, unless it stands apart and no cell
    // follows. A spreadsheet puts quotes round a whole line that has a comment with a comma.
    private static bool StartsComment(ReadOnlySpan<char> before, ReadOnlySpan<char> rest, int openQuote)
    {
        bool isQuoted = openQuote >= 0, quotesWholeLine = openQuote == 0 && ClosesLine().IsMatch(rest);
        if (isQuoted && !quotesWholeLine && !SpreadsheetError().IsMatch(rest)) return false;
        bool standsApart = before.EndsWith(" ") && rest is "#" or [_, ' ', ..] && !rest.ContainsAny(",;\t");
        return (standsApart && !isQuoted) || OnlyNumbers().IsMatch(before);
    }

    [GeneratedRegex("""^[\s"]*([-+.\d][-+.\deE\s"]*)?$""", RegexOptions.NonBacktracking)]
    private static partial Regex OnlyNumbers();

    [GeneratedRegex("""^([^"]|"")*"([\s,;]("")?)*$""", RegexOptions.NonBacktracking)]
    private static partial Regex ClosesLine();

    [GeneratedRegex(@"^#(N/A|DIV/0!|VALUE!|REF!|NAME\?|NUM!|NULL!)")]
    private static partial Regex SpreadsheetError();
}
