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
    private readonly string path;
    private readonly SheetReader reader;

    /// <param name="path">The file.</param>
    /// <param name="isWanted">Picks a column by its heading.</param>
    public NumberSheet(string path, Predicate<string>? isWanted = null) =>
        (this.path, reader) = (path, new(path, isWanted ?? (_ => false)));

    /// <inheritdoc cref="SheetReader.Comments"/>
    public List<string> Comments => reader.Comments;

    /// <inheritdoc cref="SheetReader.Rows"/>
    public List<Cell[]> Rows => reader.Rows;

    /// <inheritdoc cref="SheetReader.Heading"/>
    public Cell[] Heading => reader.Heading;

    /// <inheritdoc cref="SheetReader.RowsLikeDecimals"/>
    public int RowsLikeDecimals => reader.RowsLikeDecimals;

    /// <summary>What was skipped that may have been a value. A format with no count of its values must refuse it.</summary>
    public LostRows Lost => reader.Lost;

    /// <summary>The one column whose heading is wanted, or null where there is not exactly one.</summary>
    public Cell[]? WantedColumn => reader.HasWantedColumn ? Column() : null;

    /// <summary>The values of a file with one to a line.</summary>
    public Cell[] Column()
    {
        if (Rows.Find(row => row.Length != 1) is not { } wide) return [.. Rows.Select(row => row[0])];
        string hint = RowsLikeDecimals > 0 ? "; write decimals with a point, and no thousands separators" : "";
        throw Error(wide[0].Line, $"expected one value on the line, but found {wide.Length}{hint}");
    }

    /// <summary>The values of a file that has one row.</summary>
    public Cell[] Row() => reader.EmptyFirstCell is int line ? throw Error(line, "the first cell is empty") : Rows[0];

    /// <summary>The second of two columns, where the first must count up from 0 or 1.</summary>
    public Cell[] NumberedColumn()
    {
        int first = Rows[0][0].Text == "0" ? 0 : 1;
        for (int i = 0; i < Rows.Count; i++)
        {
            Cell[] row = Rows[i];
            if (row.Length != 2) throw Error(row[0].Line, $"expected two columns, a number j and its value, but found {row.Length}");
            if (!Counts(row[0], first + i))
            {
                throw Error(
                    row[0].Line,
                    $"the first of two columns must count the rows, so expected {first + i} but found {NumberText.Quote(row[0].Text)}");
            }
        }

        return [.. Rows.Select(row => row[1])];
    }

    public static bool Counts(Cell cell, int number) => NumberText.TryParse(cell.Text, out double value) && value == number;

    /// <summary>A whole number. One written as 12.0 is accepted; 1.2E+05 is not, because digits may have been lost.</summary>
    public long Whole(Cell cell)
    {
        if (NumberText.TryParse(cell.Text.EndsWith(".0", StringComparison.Ordinal) ? cell.Text[..^2] : cell.Text, out long value)
            && value >= 0)
        {
            return value;
        }

        throw Error(cell.Line, $"expected a whole number of plain digits below 2^63, but found {NumberText.Quote(cell.Text)}");
    }

    public double Real(Cell cell)
    {
        string text = cell.Text;
        if (Thousands().IsMatch(text))
            throw Error(cell.Line, $"the comma in {NumberText.Quote(text)} may mark decimals or thousands; write it with a decimal point");
        if (NumberText.TryParse(text.Replace(',', '.'), out double value) && double.IsFinite(value)) return value;
        throw Error(cell.Line, $"expected a finite number, but found {NumberText.Quote(text)}");
    }

    public InvalidDataException Error(int line, string cause) => TextFile.Error(path, line, cause);

    [GeneratedRegex(@"^[1-9]\d{0,2},\d{3}$")]
    private static partial Regex Thousands();
}
