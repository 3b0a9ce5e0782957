using System.Text.RegularExpressions;
using LatticeGen.Core;

namespace LatticeGen;

/// <summary>Reads a file as a stream, and sorts its records into comments, headings and rows.</summary>
/// <param name="path">The file.</param>
/// <param name="isWanted">Where a heading has just one name that passes this, only that column is kept.</param>
internal sealed partial class SheetReader(string path, Predicate<string> isWanted)
{
    private const int MaxCells = 4_000_000, MaxHeadings = 4, MaxComments = 1000, Batch = 1000, LongestLabel = 48;

    private Dialect? dialect;
    private string[] names = [];
    private int headings, cells, wanted = -1;
    private bool hasLabels;
    private SheetRecord? commentLikeRow;

    /// <summary>The comments up to the first row.</summary>
    public List<string> Comments { get; } = [];

    /// <summary>The rows without their empty outer cells, or with only the wanted one.</summary>
    public List<Cell[]> Rows { get; } = [];

    /// <summary>The names in the last heading, if there is one.</summary>
    public Cell[] Heading { get; private set; } = [];

    public bool HasWantedColumn => wanted >= 0;

    /// <summary>The rows such as "0,25", which may be two values or one with a decimal comma.</summary>
    public int RowsLikeDecimals { get; private set; }

    public void Read()
    {
        foreach (SheetRecord[] records in Records().Chunk(Batch))
        {
            dialect ??= Dialect.Of(records.Select(record => record.Content));
            foreach ((SheetRecord record, string[] row) in records.Zip(dialect.Split(records, path))) Take(record, row);
        }

        if (commentLikeRow is { } doubtful && (hasLabels || Rows.Count == 0) && Heading.Length > 1 && doubtful.Line > Heading[0].Line)
        {
            throw Error(
                doubtful, "this may be a comment or a row whose label starts with #; put the label in quotes, or a space after the #");
        }

        if (Rows.Count == 0) throw TextFile.Error(path, 1, "the file holds no numbers");
    }

    private static bool IsNumber(string text) => NumberText.TryParse(text.Replace(',', '.'), out double _);

    private IEnumerable<SheetRecord> Records()
    {
        bool isFirst = true, beforeRows = true;
        foreach (SheetRecord record in SheetRecord.Read(path))
        {
            if (record.Comment is string comment && beforeRows && Comments.Count < MaxComments) Comments.Add(comment);
            if (record is { HasContent: false, Comment: string text } && !isFirst && LikeRow().IsMatch(text) && !record.IsSpacedComment)
                commentLikeRow ??= record;
            if (!record.HasContent) continue;
            if (isFirst && Dialect.Declared(record.Content) is { } declared) dialect = declared;
            else yield return record;
            (isFirst, beforeRows) = (false, beforeRows && Words().IsMatch(record.Content.TrimStart(' ', '\t', '"', ',', ';')));
        }
    }

    private void Take(SheetRecord record, string[] row)
    {
        if (Array.TrueForAll(row, cell => cell.Length == 0)) return;

        // Names with spaces between them may be a title. They are columns only above a row of as many cells, with a label.
        if (Rows.Count == 0 && dialect!.IsSpaced && row.Length > 1 && row.Length == names.Length && !Array.TrueForAll(row, IsNumber))
            wanted = WantedIn(names) is >= 0 and int column && WantedIn(row) < 0 && NotAName().IsMatch(row[column]) ? column : -1;
        if (Rows.Count == 0 && IsHeading(row) && (wanted < 0 || WantedIn(row) >= 0))
        {
            TakeHeading(record, row);
            return;
        }

        Cell[] kept = wanted < 0 ? Values(record, row) : [Wanted(record, row)];
        if ((cells += kept.Length) > MaxCells) throw Error(record, $"the file has more than the limit of {MaxCells} values");
        if (dialect!.HasCommas && MayBeOneDecimal().IsMatch(record.Content)) RowsLikeDecimals++;
        Rows.Add(kept);
    }

    // Words, and not a number gone wrong or a missing value, which must never be skipped silently.
    private bool IsHeading(string[] row)
    {
        string[] filled = Array.FindAll(row, cell => cell.Length > 0);
        if (!Words().IsMatch(filled[0]) || Array.Exists(filled, cell => Decimal().IsMatch(cell))) return false;
        return !(dialect!.IsSpaced ? filled[..1] : filled).Any(cell => NotAName().IsMatch(cell));
    }

    private void TakeHeading(SheetRecord record, string[] row)
    {
        if (++headings > MaxHeadings) throw Error(record, $"expected numbers, but found {NumberText.Quote(record.Content.Trim())}");
        names = row[..(Array.FindLastIndex(row, name => name.Length > 0) + 1)];
        string[] shown = dialect!.IsSpaced ? [string.Join(' ', names)] : names;
        Heading = [.. shown.Where(name => name.Length > 0).Select(name => new Cell(record.Line, name))];
        wanted = names.Length > 1 && !dialect.IsSpaced ? WantedIn(names) : -1;
    }

    private int WantedIn(string[] row) =>
        Array.FindIndex(row, isWanted) is var first && first == Array.FindLastIndex(row, isWanted) ? first : -1;

    private Cell Wanted(SheetRecord record, string[] row)
    {
        int filled = Array.FindLastIndex(row, cell => cell.Length > 0) + 1;
        if (filled > names.Length || row.Length < names.Length)
        {
            string hint = filled > names.Length && dialect!.HasCommas ? "; put quotes round a cell that holds a comma" : "";
            throw Error(record, $"the heading names {names.Length} columns, but this row has {filled}{hint}");
        }

        if (Rows.Count > 1 && Array.Find(row, Total().IsMatch) is string total)
            throw Error(record, $"the row {NumberText.Quote(total)} looks like a sum of those above; remove it, or give it another label");
        hasLabels |= wanted > 0 && !IsNumber(row[0]);
        string column = NumberText.Quote(names[wanted]);
        return row[wanted].Length == 0 ? throw Error(record, $"the cell under {column} is empty")
            : NumberText.TryParse(row[wanted].Replace(',', '.'), out double value) && double.IsFinite(value) ? new(record.Line, row[wanted])
            : throw Error(record, $"expected a finite number under {column}, but found {NumberText.Quote(row[wanted])}");
    }

    private Cell[] Values(SheetRecord record, string[] row)
    {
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

    private InvalidDataException Error(SheetRecord record, string cause) => TextFile.Error(path, record.Line, cause);

    [GeneratedRegex(@"^[\p{L}_\uFFFD]")]
    private static partial Regex Words();

    [GeneratedRegex(@"\.\d")]
    private static partial Regex Decimal();

    [GeneratedRegex(@"^(nan|n/?a|null|none|inf|infinity|[-+.]?\d[\d.,e+-]*)$", RegexOptions.IgnoreCase)]
    private static partial Regex NotAName();

    [GeneratedRegex(@"[,;\t]\s*""?[-+.]?\d[\d.e+-]*""?\s*([,;\t]|$)", RegexOptions.IgnoreCase | RegexOptions.NonBacktracking)]
    private static partial Regex LikeRow();

    [GeneratedRegex(@"^\s*\d+,\d+([eE][-+]?\d+)?\s*$")]
    private static partial Regex MayBeOneDecimal();

    [GeneratedRegex(@"^((grand )?totals?|sum):?$", RegexOptions.IgnoreCase)]
    private static partial Regex Total();
}
