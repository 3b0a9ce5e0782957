using LatticeGen.Core;

namespace LatticeGen;

/// <summary>Reads weights gamma_j, not squared, from a text file.</summary>
public static class WeightFile
{
    /// <summary>Reads one column, one row, or two columns of which the first counts the rows. Headings and # comments are skipped.</summary>
    /// <exception cref="InvalidDataException">The file is broken or ambiguous. The message gives the line and the cause.</exception>
    public static double[] Read(string path)
    {
        var sheet = new NumberSheet(path);
        List<Cell[]> rows = sheet.Rows;
        if (!sheet.HeadingHasCommas && sheet.RowsLikeDecimals > 0 && sheet.RowsLikeDecimals == rows.Count(row => row.Length > 1))
        {
            Cell[] row = rows.First(row => row.Length > 1);
            throw sheet.Error(row[0].Line, $"'{row[0].Text},{row[1].Text}' may be one weight with a decimal comma or two values; write decimals with a point, or put a space after the comma");
        }

        Cell[] cells = rows.Count == 1 && !(rows[0] is [{ Text: "1" }, _] && sheet.HeadingHasCommas) ? rows[0] : rows[0].Length == 2 ? sheet.NumberedColumn() : sheet.Column();
        if (cells.Length > Limits.MaxDimension) throw sheet.Error(cells[Limits.MaxDimension].Line, $"there are more than the limit of {Limits.MaxDimension} weights");
        return Array.ConvertAll(cells, cell => sheet.Real(cell) is >= 0 and double weight ? weight : throw sheet.Error(cell.Line, $"a weight must be at least 0, but is {cell.Text}"));
    }
}
