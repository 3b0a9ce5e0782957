using System.Text.RegularExpressions;
using LatticeGen.Core;

namespace LatticeGen;

/// <summary>One value of a file, with its line for messages.</summary>
internal readonly record struct Cell(int Line, string Text);

/// <summary>
/// A text file as rows of cells, however an editor or a spreadsheet saved it. Comments, blank rows, quotes, empty
/// outer cells and headings above the first number are set aside.
/// </summary>
internal sealed partial class NumberSheet
{
    private const int MaxCells = 4_000_000;
    private const int MaxLineLength = 8_000_000;
    private const int MaxHeadings = 4;

    private readonly string path;

    public NumberSheet(string path)
    {
        this.path = path;
        using var reader = new StringReader(TextFile.Read(path));
        int cells = 0, headings = 0;
        for (int number = 1; reader.ReadLine() is string raw; number++)
        {
            string line = raw.Replace("\uFEFF", "").Replace("\u200B", "").Replace('\u2212', '-');
            if (SpreadsheetError().Match(line) is { Success: true } error) throw Error(number, $"the cell holds the spreadsheet error {error.Groups[1].Value}");
            string[] halves = line.Split('#', 2);
            if (halves.Length == 2 && Rows.Count == 0) Comments.Add(halves[1].Trim().Trim(',', ';', '"').Trim());
            if (halves[0].Length > MaxLineLength) throw Error(number, "the line is too long");
            string content = halves.Length == 2 && halves[0].Count(c => c == '"') % 2 == 1 ? halves[0].Replace("\"", "") : halves[0];
            if (Rows.Count == 0 && IsHeading(content))
            {
                if (++headings > MaxHeadings) throw Error(number, $"expected numbers, but found {NumberText.Quote(content.Trim())}");
                Heading = [.. content.Split([',', ';', '\t']).Select(name => new Cell(number, name.Trim().Trim('"'))).Where(name => name.Text.Length > 0)];
                continue;
            }

            Cell[] row = Split(content, number);
            if (row.Length == 0) continue;
            if ((cells += row.Length) > MaxCells) throw Error(number, $"the file has more than the limit of {MaxCells} values");
            if (MayBeOneDecimal().IsMatch(content)) RowsLikeDecimals++;
            Rows.Add(row);
        }

        if (Rows.Count == 0) throw Error(1, "the file holds no numbers");
    }

    /// <summary>The comments up to the first row.</summary>
    public List<string> Comments { get; } = [];

    public List<Cell[]> Rows { get; } = [];

    /// <summary>The names in the last heading, if there is one.</summary>
    public Cell[] Heading { get; } = [];

    /// <summary>The rows such as "0,25", which may be two values or one with a decimal comma.</summary>
    public int RowsLikeDecimals { get; }

    /// <summary>The values of a file with one to a line.</summary>
    public Cell[] Column() => Rows.Find(row => row.Length != 1) is { } wide
        ? throw Error(wide[0].Line, $"expected one value on the line, but found {wide.Length}{(RowsLikeDecimals > 0 ? "; write decimals with a point, and no thousands separators" : "")}")
        : [.. Rows.Select(row => row[0])];

    /// <summary>The second of two columns, where the first must count up from 0 or 1.</summary>
    public Cell[] NumberedColumn()
    {
        int first = Rows[0][0].Text == "0" ? 0 : 1;
        for (int i = 0; i < Rows.Count; i++)
        {
            Cell[] row = Rows[i];
            if (row.Length != 2) throw Error(row[0].Line, $"expected two columns, a number j and its value, but found {row.Length}");
            if (!Counts(row[0], first + i)) throw Error(row[0].Line, $"the first of two columns must count the rows, so expected {first + i} but found {NumberText.Quote(row[0].Text)}");
        }

        return [.. Rows.Select(row => row[1])];
    }

    /// <summary>The one column whose heading passes a test, or null where there is not exactly one.</summary>
    public Cell[]? NamedColumn(Predicate<string> wanted)
    {
        if (Heading.Length < 2 || Heading.Count(name => wanted(name.Text)) != 1) return null;
        int column = Array.FindIndex(Heading, name => wanted(name.Text));
        return [.. Rows.Select(row => row.Length == Heading.Length ? row[column] : throw Error(row[0].Line, $"the heading names {Heading.Length} columns, but this row has {row.Length} values"))];
    }

    public static bool Counts(Cell cell, int number) => NumberText.TryParse(cell.Text, out double value) && value == number;

    /// <summary>A whole number. One written as 12.0 is accepted; 1.2E+05 is not, because digits may have been lost.</summary>
    public long Whole(Cell cell)
    {
        if (NumberText.TryParse(cell.Text.EndsWith(".0", StringComparison.Ordinal) ? cell.Text[..^2] : cell.Text, out long value) && value >= 0) return value;
        throw Error(cell.Line, $"expected a whole number of plain digits below 2^63, but found {NumberText.Quote(cell.Text)}");
    }

    public double Real(Cell cell)
    {
        string text = cell.Text;
        if (Thousands().IsMatch(text)) throw Error(cell.Line, $"the comma in {NumberText.Quote(text)} may mark decimals or thousands; write it with a decimal point");
        if (NumberText.TryParse(text.Replace(',', '.'), out double value) && double.IsFinite(value)) return value;
        throw Error(cell.Line, $"expected a finite number, but found {NumberText.Quote(text)}");
    }

    public InvalidDataException Error(int line, string cause) => TextFile.Error(path, line, cause);

    // Words, and not a number gone wrong or a missing value, which must never be skipped silently.
    private static bool IsHeading(string content) => Words().IsMatch(content) && !NotAHeading().IsMatch(content);

    // Commas separate cells unless semicolons or tabs do; a comma left inside a cell is then a decimal comma.
    private Cell[] Split(string content, int line)
    {
        content = content.Trim();
        bool commaSeparates = !content.Contains(';') && (!content.Contains('\t') || content.Contains(",\t", StringComparison.Ordinal));
        var cells = new List<Cell>();
        int separators = 0;
        foreach (Match match in (commaSeparates ? CommaTokens() : SemicolonTokens()).Matches(content))
        {
            if (match.Value is "," or ";")
            {
                separators++;
                continue;
            }

            string text = match.Value.Trim('"').Trim();
            if (text.Length == 0) continue;
            if (separators > 1 && cells.Count > 0) throw Error(line, "a cell between two values is empty");
            separators = 0;
            cells.Add(new(line, text));
        }

        return [.. cells];
    }

    [GeneratedRegex("""  "[^"]*" | , | [^\s,]+  """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex CommaTokens();

    [GeneratedRegex("""  "[^"]*" | ; | [^\s;]+  """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex SemicolonTokens();

    [GeneratedRegex("""^[\s",;]*[\p{L}_\uFFFD]""")]
    private static partial Regex Words();

    [GeneratedRegex("""^[\s",;]*(nan|n/?a|null|none|inf|infinity)([\s",;]|$)|\.\d|[,;\t]\s*"?[-+.]?\d[\d.e+-]*"?\s*([,;\t]|$)""", RegexOptions.IgnoreCase | RegexOptions.NonBacktracking)]
    private static partial Regex NotAHeading();

    [GeneratedRegex("""^[\d\s",;.]*(#(N/A|DIV/0!|VALUE!|REF!|NAME\?|NUM!|NULL!))""")]
    private static partial Regex SpreadsheetError();

    [GeneratedRegex(@"^\s*\d+,\d+([eE][-+]?\d+)?\s*$")]
    private static partial Regex MayBeOneDecimal();

    [GeneratedRegex(@"^[1-9]\d{0,2},\d{3}$")]
    private static partial Regex Thousands();
}
