using LatticeGen.Core;

namespace LatticeGen;

/// <summary>A matrix of correlations with inputs' names above it and beside it. An input that it does not name is independent.</summary>
internal sealed class CorrelationSheet
{
    private readonly Inputs inputs;
    private readonly HeadedSheet sheet;
    private readonly double?[,] given;

    private CorrelationSheet(string path, Inputs inputs)
    {
        (this.inputs, given) = (inputs, new double?[inputs.Count, inputs.Count]);
        sheet = HeadedSheet.Find(path, [.. TextFile.Lines(path)], cells => cells.Count(IsInput) >= 2)
            ?? throw TextFile.Error(path, 1, "expected a heading that names at least two of the inputs, with a row below it for each");
        foreach (SheetRow row in sheet.Rows.Where(row => row.Line > sheet.Heading.Line)) Take(row);
    }

    public static double[,] Read(string path, Inputs inputs) => new CorrelationSheet(path, inputs).Matrix();

    private static double? Number(string cell) => PrintedNumber.TryParse(cell.Replace(',', '.'), out double value) ? value : null;

    private bool IsInput(string cell) => inputs.Find(cell) >= 0;

    private void Take(SheetRow row)
    {
        int label = Array.FindIndex(row.Cells, IsInput);
        if (label < 0) throw NoInput(row.Line, row.Cells.First(cell => cell.Length > 0));

        // R leaves the corner out of the heading.
        int i = inputs.Find(row[label]), shift = label == 0 && IsInput(sheet.Heading[0]) ? 1 : 0;
        foreach (int column in Enumerable.Range(0, row.Cells.Length).Where(column => column != label && row[column].Length > 0))
        {
            (string name, double? value) = (sheet.Heading[column - shift], Number(row[column]));
            int j = inputs.Find(name);

            // Text under another heading is a remark.
            if (j < 0 && value is null) continue;
            if (j < 0) throw NoInput(sheet.Heading.Line, name);
            if (value is not (>= -1 and <= 1))
                throw sheet.Error(row.Line, $"expected a correlation between -1 and 1, but found {NumberText.Quote(row[column])}");
            if ((i == j ? 1 : given[i, j]) is double known && Math.Abs(known - value.Value) > 1e-12)
                throw sheet.Error(row.Line, $"{Pair(i, j)} is {row[column]} here, but must be {NumberText.Of(known)}");
            given[i, j] = given[j, i] = value;
        }
    }

    private double[,] Matrix()
    {
        HashSet<int> named = [.. sheet.Heading.Cells.Select(inputs.Find)];
        double[,] matrix = new double[inputs.Count, inputs.Count];
        for (int i = 0; i < inputs.Count; i++)
        {
            for (int j = 0; j < inputs.Count; j++)
            {
                if (i != j && given[i, j] is null && named.Contains(i) && named.Contains(j))
                    throw sheet.Error(sheet.Heading.Line, $"{Pair(i, j)} is missing; write 0 if there is none");
                matrix[i, j] = i == j ? 1 : given[i, j] ?? 0;
            }
        }

        return matrix;
    }

    private string Pair(int i, int j) => $"the correlation of {NumberText.Quote(inputs.Names[i])} with {NumberText.Quote(inputs.Names[j])}";

    private InvalidDataException NoInput(int line, string cell) =>
        sheet.Error(line, $"expected the name of an input, but found {NumberText.Quote(cell)}");
}
