using System.Text.RegularExpressions;
using LatticeGen.Core;

namespace LatticeGen;

/// <summary>Notes what a reader skips that may have been a value. Without it, all later values would move up by one.</summary>
internal sealed partial class LostRows(string path, char separator)
{
    private SheetRecord? gap;
    private bool hasRows, lastWasBare;

    /// <summary>The first since the last heading, as a refusal.</summary>
    public InvalidDataException? First { get; private set; }

    /// <summary>The first after a row, which unlike an earlier one cannot be part of a banner.</summary>
    public InvalidDataException? AmongRows { get; private set; }

    /// <summary>What stands above a heading was no value.</summary>
    public void Heading() => (First, gap) = (null, null);

    /// <summary>A record with a comment. The column is the wanted one, or -1.</summary>
    public void Comment(SheetRecord record, int column)
    {
        int start = record.Cells.Length - 1;
        if (record.Cells[start].Length > 0 || (column >= 0 && start > column)) return;
        string[] cells = [.. record.Cells[..start], .. CsvCells.Of(record.Comment!, separator).Values];
        bool isAlone = separator != ' ' || cells.Skip(start + 1).All(IsValue);
        if (SpreadsheetError().IsMatch(cells[start]))
            throw TextFile.Error(path, record.Line, $"the cell holds the spreadsheet error {cells[start]}");
        if (isAlone && MayBeError().IsMatch(cells[start]))
        {
            Note(record, $"the cell holds the spreadsheet error {Shortened(cells[start])}; if that is a comment, put a space after the #");
        }
        else if (start < column && HasValueFor(column, cells) && !cells[start].StartsWith("##", StringComparison.Ordinal))
        {
            Note(record, "this may be a comment or a row whose label starts with #; put the label in quotes, or start the comment with ##");
        }

        // The row itself would be refused for a cell that is missing, which is the less helpful cause.
        if (column >= 0 && record.HasContent && First is not null) throw First;
    }

    /// <summary>A record whose cells are all empty. Above the values, a row of several is a margin.</summary>
    public void Empty(SheetRecord record, bool isUnderWantedName)
    {
        if (hasRows || isUnderWantedName || record.Cells.Length == 1) gap ??= record;
    }

    /// <summary>Between rows that have labels or numbers, an empty one is only a space.</summary>
    public void Row(SheetRecord record)
    {
        lastWasBare = record.Cells.Count(cell => cell.Length > 0) == 1;
        if (lastWasBare) CloseGap();
        (gap, hasRows) = (null, true);
    }

    /// <summary>Rows of several empty cells at the end are padding.</summary>
    public void End()
    {
        if (lastWasBare && gap is { Cells.Length: 1 }) CloseGap();
    }

    public void Note(SheetRecord record, string cause)
    {
        First ??= TextFile.Error(path, record.Line, cause);
        if (hasRows) AmongRows ??= TextFile.Error(path, record.Line, cause);
    }

    private static bool IsValue(string cell) => cell.StartsWith('#') || SheetReader.IsValue(cell);

    private static string Shortened(string cell) => NumberText.Quote(cell).Trim('\'');

    // A row may be ragged, and a label with spaces or separators in it pushes the value to the right.
    private static bool HasValueFor(int column, string[] cells) => cells.Skip(column).Any(IsValue);

    private void CloseGap()
    {
        if (gap is { } empty) Note(empty, "the cell is empty; fill it in, or remove the line");
    }

    // In every language, a spreadsheet's errors are a # and capitals. Most also have a mark that no comment would.
    [GeneratedRegex(@"^#([\u00A1\u00BF]?[\p{Lu}\p{Lo}\uFFFD][^\p{Ll}\s]{0,30} ?[!?]|\p{Lu}{1,5}/\p{Lu}{1,5})$")]
    private static partial Regex SpreadsheetError();

    // The others, such as #NV, a database's #Num! or #Error, and what a narrow column shows.
    [GeneratedRegex(@"^#(#+|[\p{Lu}\uFFFD][\p{Lu}\uFFFD_./]+0?|\p{L}[^\s!?]*[!?]|\p{L}{1,5}/\p{L}{1,5}|(?i:error|deleted|na))$")]
    private static partial Regex MayBeError();
}
