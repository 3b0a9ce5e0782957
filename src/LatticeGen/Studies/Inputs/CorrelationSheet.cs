using LatticeGen.Core;

namespace LatticeGen;

/// <summary>A matrix of correlations with inputs' names above it and to its left. What it leaves out is uncorrelated.</summary>
internal static class CorrelationSheet
{
    public static double[,] Read(string path, Inputs inputs)
    {
        HeadedSheet sheet = HeadedSheet.Find(path, [.. TextFile.Lines(path)], cells => cells.Count(cell => inputs.Find(cell) >= 0) >= 2)
            ?? throw TextFile.Error(path, 1, "expected a heading that names at least two of the inputs, with a row below it for each");
        int first = Array.FindIndex(sheet.Heading.Cells, cell => inputs.Find(cell) >= 0);
        var given = new double?[inputs.Count, inputs.Count];
        foreach (SheetRow row in sheet.Rows.Where(row => row.Line > sheet.Heading.Line))
        {
            int label = Array.FindIndex(row.Cells, cell => cell.Length > 0 && !char.IsAsciiDigit(cell[0]) || inputs.Find(cell) >= 0);
            int i = Place(row.Line, row[Math.Max(label, 0)]);

            // R leaves the corner out of the heading.
            int shift = first == 0 ? 1 : 0;
            for (int column = label + 1; column < row.Cells.Length; column++)
            {
                if (row[column].Length == 0) continue;
                int j = Place(sheet.Heading.Line, sheet.Heading[column - shift]);
                double value = Number(row, row[column]);
                string pair = $"{NumberText.Quote(inputs.Names[i])} with {NumberText.Quote(inputs.Names[j])}";
                if ((i == j ? 1 : given[i, j]) is double known && Math.Abs(known - value) > 1e-12)
                    throw sheet.Error(row.Line, $"the correlation of {pair} is {row[column]} here, but must be {NumberText.Of(known)}");
                given[i, j] = given[j, i] = value;
            }
        }

        double[,] matrix = new double[inputs.Count, inputs.Count];
        int[] named = [.. sheet.Heading.Cells.Select(inputs.Find).Where(place => place >= 0)];
        for (int i = 0; i < inputs.Count; i++)
        {
            for (int j = 0; j < inputs.Count; j++) matrix[i, j] = i == j ? 1 : given[i, j] ?? 0;
        }

        foreach ((int i, int j) in named.SelectMany(i => named.Select(j => (i, j))).Where(pair => pair.i < pair.j && given[pair.i, pair.j] is null))
        {
            string pair = $"{NumberText.Quote(inputs.Names[i])} with {NumberText.Quote(inputs.Names[j])}";
            throw sheet.Error(sheet.Heading.Line, $"the correlation of {pair} is missing; write 0 if there is none");
        }

        return matrix;

        int Place(int line, string name) => inputs.Find(name) is >= 0 and int place
            ? place
            : throw sheet.Error(line, $"expected the name of an input, but found {NumberText.Quote(name)}");

        double Number(SheetRow row, string cell) => PrintedNumber.TryParse(cell.Replace(',', '.'), out double value) && Math.Abs(value) <= 1
            ? value
            : throw sheet.Error(row.Line, $"expected a correlation between -1 and 1, but found {NumberText.Quote(cell)}");
    }
}
