using System.Text.RegularExpressions;
using LatticeGen.Core;

namespace LatticeGen;

/// <summary>The sheet of inputs, which docs/files.md describes.</summary>
internal static partial class InputsSheet
{
    private const int LatestVersion = 1;
    private const string Name = "name", Distribution = "distribution";

    public static (string Name, InputDistribution Distribution)[] Read(string path)
    {
        HeadedSheet sheet = HeadedSheet.Find(path, [.. TextFile.Lines(path)], IsHeading)
            ?? throw TextFile.Error(path, 1, $"expected a heading with the columns {Name} and {Distribution}, but no line has both");
        CheckComments(sheet);
        (int nameColumn, int distributionColumn) = (sheet.Column(Name), sheet.Column(Distribution));
        var inputs = new List<(string, InputDistribution)>();
        var names = new ColumnNames();
        foreach (SheetRow row in sheet.Rows.Select(row => row with { Cells = Rejoined(row.Cells, distributionColumn, sheet.Separator) }))
        {
            (string name, string text) = (row[nameColumn], row[distributionColumn]);
            if (row.Line < sheet.Heading.Line && !LooksLikeInput(text)) continue;
            if (inputs.Count == Inputs.MostInputs)
                throw sheet.Error(row.Line, $"there are more than the limit of {Inputs.MostInputs} inputs");
            if (names.Add(name) is string fault) throw sheet.Error(row.Line, fault);
            if (row.Cells.Skip(sheet.Heading.Cells.Length).FirstOrDefault(cell => cell is [not '#', ..]) is string extra)
                throw sheet.Error(row.Line, $"the cell {NumberText.Quote(extra)} is under no heading; write decimals with a point");
            try
            {
                inputs.Add((name, DistributionText.Parse(text.Split('#')[0] is { Length: > 0 } bare ? bare : text)));
            }
            catch (FormatException error)
            {
                throw sheet.Error(row.Line, $"for {NumberText.Quote(name)}, {error.Message}");
            }
        }

        return inputs.Count > 0 ? [.. inputs] : throw sheet.Error(sheet.Heading.Line, "there is no input under the heading");
    }

    private static bool IsHeading(string[] cells) =>
        cells.Contains(Name, StringComparer.OrdinalIgnoreCase) && cells.Contains(Distribution, StringComparer.OrdinalIgnoreCase);

    // A title may stand above the heading, and so may an input where the heading was sorted with the rows.
    private static bool LooksLikeInput(string text) => Family().Match(text) is { Success: true } family
        && DistributionFamilies.Usual(family.Groups[1].Value) is var usual
        && (usual == DistributionFamilies.DiscreteFamily || DistributionFamilies.All.Any(form => form.Family == usual));

    private static void CheckComments(HeadedSheet sheet)
    {
        foreach ((int line, string text) in sheet.Comments)
        {
            if (Version().Match(text) is { Success: true, Groups: [_, var version] } && version.Value != NumberText.Of(LatestVersion))
                throw sheet.Error(line, $"the sheet has format version {version}, and this LatticeGen reads up to version {LatestVersion}");
            if (line > sheet.Heading.Line && SpreadsheetError().Match(text) is { Success: true } error)
                throw sheet.Error(line, $"the row starts with a spreadsheet's error, {error.Value}; start a comment with '# '");
        }
    }

    // Typed without quotes, normal(10, 2) falls into two cells.
    private static string[] Rejoined(string[] cells, int column, char separator)
    {
        if (column >= cells.Length || !cells[column].Contains('(') || cells[column].Contains(')')) return cells;
        int last = Array.FindIndex(cells, column, cell => cell.Contains(')'));
        return last < 0 ? cells : [.. cells[..column], string.Join(separator + " ", cells[column..(last + 1)]), .. cells[(last + 1)..]];
    }

    [GeneratedRegex(@"^([\p{L} _-]+)\(")]
    private static partial Regex Family();

    [GeneratedRegex(@"^#\s*latticegen inputs (\d+)", RegexOptions.IgnoreCase)]
    private static partial Regex Version();

    [GeneratedRegex(@"^#([\p{Lu}/\d]+[!?]|N/A|NV|#{3,})(?=[""]?[,;\t|])")]
    private static partial Regex SpreadsheetError();
}
