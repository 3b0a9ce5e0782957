namespace LatticeGen;

/// <summary>A row of a sheet with its line. It has as many cells as the line does, and any further one is empty.</summary>
internal readonly record struct SheetRow(int Line, string[] Cells)
{
    /// <summary>Whether the file ends within it, with no line break.</summary>
    public bool EndsFile { get; init; }

    public string this[int column] => column >= 0 && column < Cells.Length ? Cells[column] : "";
}

/// <summary>A sheet of text cells that is known by its heading. The separator is the one at which that heading appears.</summary>
internal sealed class HeadedSheet
{
    private const int MostLinesOfRow = 100;

    private static readonly char[] Separators = [',', ';', '\t', '|'];

    private readonly string path;

    private HeadedSheet(string path, char separator, SheetRow heading) => (this.path, Separator, Heading) = (path, separator, heading);

    public char Separator { get; }

    public SheetRow Heading { get; }

    /// <summary>The rows that hold anything, above the heading as well as below it.</summary>
    public List<SheetRow> Rows { get; } = [];

    /// <summary>The lines that start with #, from that sign on.</summary>
    public List<SheetLine> Comments { get; } = [];

    /// <summary>Null where no line is such a heading.</summary>
    /// <param name="path">For messages.</param>
    /// <param name="text">All the lines, of which the last is empty if the file ends with a line break.</param>
    /// <param name="isHeading">Is given a line's cells.</param>
    public static HeadedSheet? Find(string path, IReadOnlyList<string> text, Predicate<string[]> isHeading)
    {
        SheetLine[] lines = [.. SheetLine.Of(text)];
        foreach (SheetLine line in lines)
        {
            foreach (char separator in Separators.Where(line.Text.Contains))
            {
                if (CsvCells.Of(line.Text, separator) is not { IsOpen: false, Values: var cells } || !isHeading(cells)) continue;
                var sheet = new HeadedSheet(path, separator, new(line.Number, cells));
                sheet.Take(lines, text.Count);
                return sheet;
            }
        }

        return null;
    }

    /// <summary>The column with this name, in any case, or -1.</summary>
    public int Column(string name)
    {
        bool HasName(string cell) => cell.Equals(name, StringComparison.OrdinalIgnoreCase);
        int first = Array.FindIndex(Heading.Cells, HasName);
        return first == Array.FindLastIndex(Heading.Cells, HasName) ? first : throw Error(Heading.Line, $"two columns are named '{name}'");
    }

    public InvalidDataException Error(int line, string cause) => TextFile.Error(path, line, cause);

    private void Take(SheetLine[] lines, int lastLine)
    {
        for (int i = 0; i < lines.Length; i++)
        {
            (int number, string text) = lines[i];
            if (text.TrimStart().TrimStart('"') is ['#', ..] comment)
            {
                Comments.Add(new(number, comment));
                continue;
            }

            CsvCells cells = CsvCells.Of(text, Separator);
            for (int taken = 1; cells.IsOpen && taken < MostLinesOfRow && i + 1 < lines.Length; taken++)
                cells = CsvCells.Of(text += " " + lines[++i].Text, Separator);
            if (cells.IsOpen && number != lastLine) throw Error(number, "a quote is never closed");

            // A heading comes again where sheets were pasted together.
            if (cells.Values.Any(cell => cell.Length > 0) && !cells.Values.SequenceEqual(Heading.Cells))
                Rows.Add(new(number, cells.Values) { EndsFile = lines[i].Number == lastLine });
        }
    }
}
