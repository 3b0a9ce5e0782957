using LatticeGen.Core;
using Microsoft.CodeAnalysis;

namespace LatticeGen.Generator;

/// <summary>A .latticetuning file of the project: its tuning, or why it has none.</summary>
internal sealed record TuningFile(string Path, StoredTuning? Tuning, int Line, string? Damage)
{
    public static bool IsTuningFile(AdditionalText file) => file.Path.EndsWith(".latticetuning", StringComparison.OrdinalIgnoreCase);

    public static TuningFile Read(AdditionalText file, CancellationToken cancellation)
    {
        if (file.GetText(cancellation) is not { } text) return new(file.Path, null, 1, "it cannot be read as text");
        try
        {
            TuningData data = TuningReader.Read(KeyedLines.LinesOf(text.ToString()));
            IEnumerable<TableParameters> lattices = TunedLattices.Rules(data).Select(rule => new TableParameters(rule, 0, 1));
            return new(file.Path, new(new(TuningWriter.Lines(data)), new(lattices)), 1, null);
        }
        catch (TableFormatException error)
        {
            return new(file.Path, null, error.Line, error.Message);
        }
    }
}

/// <summary>A tuning as the lines that the writer gives it, and a table of one entry for each of its lattices.</summary>
internal sealed record StoredTuning(ValueList<string> Lines, ValueList<TableParameters> Lattices)
{
    public int Dimension => Lattices[0].Rule.Space.Dimension;

    /// <summary>The budget that its search exceeds, in words, or null.</summary>
    public string? Excess(BuildSettings settings) => settings.Excess(Lattices.Sum(SearchWork.Of), Lattices.Sum(TablePlan.Values));
}
