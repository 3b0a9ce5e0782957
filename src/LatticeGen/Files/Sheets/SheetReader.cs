using System.Text.RegularExpressions;
using LatticeGen.Core;

namespace LatticeGen;

/// <summary>Reads a file as a stream, and sorts its records into comments, headings and rows.</summary>
internal sealed partial class SheetReader
{
    private const int MaxCells = 4_000_000, MaxHeadings = 4, MaxComments = 1000, LongestLabel = 48;

    // The separator is found from so many rows, among at most so many lines.
    private const int SampleRows = 1000, SampleLines = 100_000;

    private readonly string path;
    private readonly Predicate<string> isWanted;
    private readonly char separator;
    private string[] names = [];
    private int headings, cells, wanted = -1;

    /// <param name="path">The file.</param>
    /// <param name="isWanted">Where a heading has just one name that passes this, only that column is kept.</param>
    public SheetReader(string path, Predicate<string> isWanted)
    {
        (this.path, this.isWanted) = (path, isWanted);
        using IEnumerator<SheetLine> lines = SheetLine.Read(path).GetEnumerator();
        var sample = new List<SheetLine>();
        for (int rows = 0; rows < SampleRows && sample.Count < SampleLines && lines.MoveNext(); rows += lines.Current.IsComment ? 0 : 1)
            sample.Add(lines.Current);
        int first = sample.FindIndex(line => !line.IsComment);
        char? declared = first < 0 ? null : Separator.Declared(sample[first].Text);
        if (declared is not null) sample.RemoveAt(first);
        separator = declared ?? Separator.Of(sample);
        Lost = new(path, separator);
        foreach (SheetRecord record in SheetRecord.Of(sample.Concat(Rest()), separator)) Take(record);
        Lost.End();
        if (Rows.Count == 0) throw Lost.First ?? TextFile.Error(path, 1, "the file holds no numbers");

        IEnumerable<SheetLine> Rest()
        {
            while (lines.MoveNext()) yield return lines.Current;
        }
    }

    /// <summary>The comments up to the first row.</summary>
    public List<string> Comments { get; } = [];

    /// <summary>The rows without their empty outer cells, or with only the wanted one.</summary>
    public List<Cell[]> Rows { get; } = [];

    /// <summary>The names in the last heading, if there is one.</summary>
    public Cell[] Heading { get; private set; } = [];

    public bool HasWantedColumn => wanted >= 0;

    /// <summary>The rows such as "0,25", which may be two values or one with a decimal comma.</summary>
    public int RowsLikeDecimals { get; private set; }

    /// <summary>The line of the first row, if that starts with a cell that looks left out.</summary>
    public int? EmptyFirstCell { get; private set; }

    public LostRows Lost { get; }

    private bool IsSpaced => separator == ' ';

    /// <summary>Whether a cell is a number, a number gone wrong, or a sign that one is missing.</summary>
    public static bool IsValue(string cell) => NotAName().IsMatch(cell);

    private static bool IsNumber(string text) => NumberText.TryParse(text.Replace(',', '.'), out double _);

    private static string NoNumber(string name, string cell) =>
        $"expected a finite number under {NumberText.Quote(name)}, but found {NumberText.Quote(cell)}";

    private void Take(SheetRecord record)
    {
        if (record.Fault is string fault) throw Error(record, fault);
        if (record.Comment is string comment)
        {
            if (Rows.Count == 0 && Comments.Count < MaxComments) Comments.Add(comment[1..].Trim().Trim(',', ';', '"').Trim());
            Lost.Comment(record, wanted >= 0 || names.Length < 2 || Rows.Count > 0 ? wanted : WantedIn(names));
        }

        bool endsInSpacing = IsSpaced && record is { Comment: not null, Cells: [.., ""] };
        if (record.HasContent) Take(record, endsInSpacing ? record.Cells[..^1] : record.Cells);
        else if (record.Comment is null) Lost.Empty(record, WantedIn(names) >= 0);
    }

    private void Take(SheetRecord record, string[] row)
    {
        // Names with spaces between them may be a title. They are columns only above a row of as many cells, with a label.
        if (Rows.Count == 0 && IsSpaced && row.Length > 1 && row.Length == names.Length && !Array.TrueForAll(row, IsNumber))
            wanted = WantedIn(names) is >= 0 and int column && WantedIn(row) < 0 && NotAName().IsMatch(row[column]) ? column : -1;
        if (Rows.Count == 0 && IsHeading(row) && (wanted < 0 || WantedIn(row) >= 0))
        {
            TakeHeading(record, row);
            return;
        }

        Cell[] kept = wanted < 0 ? Values(record, row) : [Wanted(record, row)];
        if ((cells += kept.Length) > MaxCells) throw Error(record, $"the file has more than the limit of {MaxCells} values");
        if (separator == ',' && MayBeOneDecimal().IsMatch(record.Text)) RowsLikeDecimals++;
        Lost.Row(record);
        Rows.Add(kept);
    }

    // Words, and not a number gone wrong or a missing value, which must never be skipped silently.
    private bool IsHeading(string[] row)
    {
        string[] filled = Array.FindAll(row, cell => cell.Length > 0);
        if (!Words().IsMatch(filled[0]) || Array.Exists(filled, cell => Decimal().IsMatch(cell))) return false;
        return !(IsSpaced ? filled[..1] : filled).Any(cell => NotAName().IsMatch(cell));
    }

    private void TakeHeading(SheetRecord record, string[] row)
    {
        if (++headings > MaxHeadings) throw Error(record, $"expected numbers, but found {NumberText.Quote(record.Text.Trim())}");
        bool replacesValue = names is [string only] && isWanted(only) && WantedIn(row) < 0 && NoTitle().IsMatch(record.Text);
        if (replacesValue) Lost.Note(record, NoNumber(names[0], record.Text.Trim()));
        else Lost.Heading();
        names = row[..(Array.FindLastIndex(row, name => name.Length > 0) + 1)];
        string[] shown = IsSpaced ? [string.Join(' ', names)] : names;
        Heading = [.. shown.Where(name => name.Length > 0).Select(name => new Cell(record.Line, name))];
        wanted = names.Length > 1 && !IsSpaced ? WantedIn(names) : -1;
    }

    private int WantedIn(string[] row) =>
        Array.FindIndex(row, isWanted) is var first && first == Array.FindLastIndex(row, isWanted) ? first : -1;

    private Cell Wanted(SheetRecord record, string[] row)
    {
        int filled = Array.FindLastIndex(row, cell => cell.Length > 0) + 1;
        if (filled > names.Length || row.Length < names.Length)
        {
            string hint = filled > names.Length && separator == ',' ? "; put quotes round a cell that holds a comma" : "";
            throw Error(record, $"the heading names {names.Length} columns, but this row has {filled}{hint}");
        }

        if (Rows.Count > 1 && Array.Find(row, Total().IsMatch) is string total)
            throw Error(record, $"the row {NumberText.Quote(total)} looks like a sum of those above; remove it, or give it another label");
        return row[wanted].Length == 0 ? throw Error(record, $"the cell under {NumberText.Quote(names[wanted])} is empty")
            : NumberText.TryParse(row[wanted].Replace(',', '.'), out double value) && double.IsFinite(value) ? new(record.Line, row[wanted])
            : throw Error(record, NoNumber(names[wanted], row[wanted]));
    }

    private Cell[] Values(SheetRecord record, string[] row)
    {
        if (Rows.Count == 0 && row is ["", ..] && WouldHoldValue(record) && row.Count(IsNumber) > 1) EmptyFirstCell = record.Line;
        if (row.Length > 1)
            row = row[Array.FindIndex(row, cell => cell.Length > 0)..(Array.FindLastIndex(row, cell => cell.Length > 0) + 1)];
        if (Array.IndexOf(row, "") >= 0) throw Error(record, "a cell between two values is empty");

        // A typed list may have spaces as well as commas between its numbers. Of a label, only a message needs the start.
        if (Heading.Length < 2 && Array.Exists(row, cell => cell.AsSpan().ContainsAny(' ', '\t')))
            row = [.. row.SelectMany(SplitAtSpaces)];
        return Array.ConvertAll(
            row, cell => new Cell(record.Line, cell.Length > LongestLabel && !IsNumber(cell) ? cell[..LongestLabel] + "..." : cell));

        static string[] SplitAtSpaces(string cell)
        {
            string[] parts = cell.Split((char[])[' ', '\t'], StringSplitOptions.RemoveEmptyEntries);
            return parts.All(IsNumber) ? parts : [cell];
        }
    }

    // A margin has neither a name above it nor quotes of its own.
    private bool WouldHoldValue(SheetRecord record) => names is [not "", _, ..] || record.Text.AsSpan().TrimStart() is ['"', ..];

    private InvalidDataException Error(SheetRecord record, string cause) => TextFile.Error(path, record.Line, cause);

    [GeneratedRegex(@"^[\p{L}_\uFFFD]")]
    private static partial Regex Words();

    [GeneratedRegex(@"\.\d")]
    private static partial Regex Decimal();

    [GeneratedRegex(@"^(nan|n/?a|null|none|missing|true|false|err:\d+|inf|infinity|[-+.]?\d[\d.,e+-]*)$", RegexOptions.IgnoreCase)]
    private static partial Regex NotAName();

    // One word, or words with a number.
    [GeneratedRegex(@"^\s*[^\s,;]+[\s,;""]*$|\d", RegexOptions.NonBacktracking)]
    private static partial Regex NoTitle();

    [GeneratedRegex(@"^\s*\d+,\d+([eE][-+]?\d+)?\s*(#|$)")]
    private static partial Regex MayBeOneDecimal();

    [GeneratedRegex(@"^((grand )?totals?|sum):?$", RegexOptions.IgnoreCase)]
    private static partial Regex Total();
}
