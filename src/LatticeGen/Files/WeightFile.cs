using System.Text.RegularExpressions;
using LatticeGen.Core;

namespace LatticeGen;

/// <summary>Reads weights gamma_j, not squared, from a text file.</summary>
public static partial class WeightFile
{
    /// <summary>
    /// Reads one column, one row, two columns of which the first counts the rows, or the column that is headed
    /// "gamma" or "weight". Other headings and # comments are skipped.
    /// </summary>
    /// <exception cref="InvalidDataException">The file is broken or ambiguous. The message gives the line and the cause.</exception>
    public static double[] Read(string path)
    {
        var sheet = new NumberSheet(path, WeightHeading().IsMatch);
        if (sheet.Lost.First is { } lost) throw lost;
        Cell[] cells = sheet.WantedColumn ?? Unnamed(sheet);
        if (cells.Length > Limits.MaxDimension)
            throw sheet.Error(cells[Limits.MaxDimension].Line, $"there are more than the limit of {Limits.MaxDimension} weights");
        return Array.ConvertAll(
            cells, cell => sheet.Real(cell) is >= 0 and double weight
                ? weight
                : throw sheet.Error(cell.Line, $"a weight must be at least 0, but is {cell.Text}"));
    }

    private static Cell[] Unnamed(NumberSheet sheet)
    {
        List<Cell[]> rows = sheet.Rows;
        if (Array.Find(sheet.Heading, name => Squared().IsMatch(name.Text)) is { Text: not null } squared)
        {
            throw sheet.Error(
                squared.Line, $"the heading {NumberText.Quote(squared.Text)} says that the weights are squared; give gamma_j itself");
        }

        if (sheet.Heading.Length < 2 && sheet.RowsLikeDecimals > 0 && sheet.RowsLikeDecimals == rows.Count(row => row.Length > 1))
        {
            Cell[] row = rows.First(row => row.Length > 1);
            throw sheet.Error(
                row[0].Line,
                $"'{row[0].Text},{row[1].Text}' may be one weight with a decimal comma or two values; write decimals with a point, or put a space after the comma");
        }

        if (rows.Count == 1) return sheet.Row();
        if (rows.TrueForAll(row => row.Length > 1 && row.Any(cell => char.IsLetter(cell.Text[0]))))
            throw sheet.Error(rows[0][0].Line, "the rows have labels, so the column of weights needs the heading 'gamma' or 'weight'");
        if (rows[0].Length == 2 || (rows[1].Length == 2 && NumberSheet.Counts(rows[1][0], 2))) return sheet.NumberedColumn();
        Cell[] column = sheet.Column();
        return column.Length > 2 && column.Select((cell, i) => NumberSheet.Counts(cell, i + 1)).All(counts => counts)
            ? throw sheet.Error(
                column[0].Line, "the only column counts 1, 2, 3, so the weights beside these row numbers seem to be missing")
            : column;
    }

    [GeneratedRegex(@"^(gamma|\u03B3|weight)s?(_j)?$", RegexOptions.IgnoreCase)]
    private static partial Regex WeightHeading();

    [GeneratedRegex(@"\^2|\u00B2|(?<!not |un)squared", RegexOptions.IgnoreCase)]
    private static partial Regex Squared();
}
