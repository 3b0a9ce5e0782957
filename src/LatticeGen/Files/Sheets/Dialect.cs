using System.Text.RegularExpressions;
using Microsoft.VisualBasic.FileIO;

namespace LatticeGen;

/// <summary>How a file's records split into cells: at one separator by the rules of CSV, or else at any white space.</summary>
internal sealed partial class Dialect(char? separator)
{
    public bool IsSpaced => separator is null;

    public bool HasCommas => separator == ',';

    /// <summary>From a spreadsheet's line "sep=;", or null for any other.</summary>
    public static Dialect? Declared(string content) =>
        Declaration().Match(content) is { Success: true } match ? new(match.Groups[1].Value[0]) : null;

    /// <summary>
    /// The separator that most of a file's first rows have outside quotes, with the heading above them. A comma loses
    /// a tie, since beside another separator it marks decimals.
    /// </summary>
    public static Dialect Of(IEnumerable<string> first)
    {
        string[] bare = [.. first.Select(content => Quoted().Replace(content, match => match.Value.Any(char.IsDigit) ? "0" : "x"))];
        int titles = bare.TakeWhile(content => !HasNumber().IsMatch(content)).Count();
        string[] rows = titles < bare.Length ? bare[titles..] : bare;

        // Unless tabs head the columns, one at a row's end or after a comma is spacing.
        if (titles == 0 || !bare[titles - 1].Trim().Contains('\t')) rows = Array.ConvertAll(rows, row => row.TrimEnd().Replace(",\t", ","));
        int Votes(char c) =>
            rows.Count(row => row.Contains(c)) is > 0 and int count ? count + (titles > 0 && bare[titles - 1].Contains(c) ? 1 : 0) : 0;
        char best = ";\t,".MaxBy(Votes);

        // Tabs in only some rows are mere spacing.
        return new(Votes(best) == 0 || (best == '\t' && Votes(',') == 0 && rows.Any(row => !row.Contains('\t'))) ? null : best);
    }

    /// <summary>The trimmed cells of each of some records, which all have content.</summary>
    public IEnumerable<string[]> Split(SheetRecord[] records, string path)
    {
        string[] quoted = [.. records.Select(Content).Where(content => content.Contains('"'))];
        using var parser = new TextFieldParser(new StringReader(string.Join('\n', quoted))) { Delimiters = [separator?.ToString() ?? " "] };
        foreach (SheetRecord record in records)
        {
            string content = Content(record);
            string[] cells = content.Contains('"') ? Next(parser, path, record.Line) : content.Split(separator ?? ' ');
            for (int i = 0; i < cells.Length; i++) cells[i] = cells[i].Trim();
            yield return IsSpaced && cells.Length > 1 ? Array.FindAll(cells, cell => cell.Length > 0) : cells;
        }
    }

    private static string[] Next(TextFieldParser parser, string path, int line)
    {
        try
        {
            return parser.ReadFields() ?? [];
        }
        catch (MalformedLineException)
        {
            throw TextFile.Error(path, line, "a quoted cell has more text after its closing quote");
        }
    }

    private string Content(SheetRecord record) => IsSpaced ? Spaces().Replace(record.Content.Trim(), " ") : record.Content;

    [GeneratedRegex("""^"?sep=([,;\t|])"?[,;\s]*$""", RegexOptions.IgnoreCase)]
    private static partial Regex Declaration();

    [GeneratedRegex("\"[^\"]*\"")]
    private static partial Regex Quoted();

    // A row has a cell that is a number, and a title or a heading has none.
    [GeneratedRegex(@"(^|[,;\t])\s*[-+.\d][-+.\deE\s]*([,;\t]|$)", RegexOptions.NonBacktracking)]
    private static partial Regex HasNumber();

    [GeneratedRegex(@"\s+")]
    private static partial Regex Spaces();
}
