using System.Text.RegularExpressions;

namespace LatticeGen;

/// <summary>Finds the one character at which a file's records split into cells. A space stands for any white space.</summary>
internal static partial class Separator
{
    // The start of a long list of numbers says as much as all of it.
    private const int LongestSample = 4096;

    /// <summary>From a spreadsheet's line "sep=;", or null for any other.</summary>
    public static char? Declared(string line) => Declaration().Match(line) is { Success: true } match ? match.Groups[1].Value[0] : null;

    /// <summary>
    /// The separator that most of a file's first rows have outside quotes, with the heading above them. A comma loses
    /// a tie, since beside another separator it marks decimals.
    /// </summary>
    public static char Of(IEnumerable<SheetLine> first)
    {
        string[] bare = [.. Outlines(first).Where(outline => outline.AsSpan().ContainsAnyExcept(",;\t "))];
        int titles = bare.TakeWhile(content => !HasNumber().IsMatch(content)).Count();
        string[] rows = titles < bare.Length ? bare[titles..] : bare;

        // Unless tabs head the columns, one at a row's end or after a comma is spacing.
        if (titles == 0 || !bare[titles - 1].Trim().Contains('\t')) rows = Array.ConvertAll(rows, row => row.TrimEnd().Replace(",\t", ","));
        int Votes(char c) =>
            rows.Count(row => row.Contains(c)) is > 0 and int count ? count + (titles > 0 && bare[titles - 1].Contains(c) ? 1 : 0) : 0;
        char best = ";\t,".MaxBy(Votes);

        // Tabs in only some rows are mere spacing.
        return Votes(best) == 0 || (best == '\t' && Votes(',') == 0 && rows.Any(row => !row.Contains('\t'))) ? ' ' : best;
    }

    // The records with no comments, and with 0 or x for a cell that has a separator in quotes. To split at all candidates
    // at once, each is given a cell of its own, which holds a null and its code. No text file has a null.
    private static IEnumerable<string> Outlines(IEnumerable<SheetLine> lines)
    {
        static string Sample(string text) => text.Length > LongestSample && !text.Contains('"') ? text[..LongestSample] : text;
        static string Marked(string text) => Candidate().Replace(Sample(text), match => $",\0{(char)(match.Value[0] + 'A')},");
        static string Outline(string cell) =>
            cell is ['\0', char code] ? $"{(char)(code - 'A')}" : !cell.Contains('\0') ? cell : cell.Any(char.IsDigit) ? "0" : "x";
        return SheetRecord.Of(lines.Select(line => line with { Text = Marked(line.Text) }), ',')
            .Select(record => string.Concat(record.Cells.Select(Outline)));
    }

    [GeneratedRegex("""^"?sep=([,;\t|])"?[,;\s]*$""", RegexOptions.IgnoreCase)]
    private static partial Regex Declaration();

    [GeneratedRegex("""[,;\t]| (?=")""")]
    private static partial Regex Candidate();

    // A row has a cell that is a number, and a title or a heading has none.
    [GeneratedRegex(@"(^|[,;\t])\s*[-+.\d][-+.\deE\s]*([,;\t]|$)", RegexOptions.NonBacktracking)]
    private static partial Regex HasNumber();
}
