using LatticeGen.Core;
using Microsoft.CodeAnalysis;

namespace LatticeGen.Generator;

/// <summary>A .latticetable file of the project: its table, or why it has none.</summary>
internal sealed record TableFile(string Path, TableData? Data, int Line, string? Damage)
{
    public static bool IsTableFile(AdditionalText file) => file.Path.EndsWith(".latticetable", StringComparison.OrdinalIgnoreCase);

    public static TableFile Read(AdditionalText file, CancellationToken cancellation)
    {
        try
        {
            return file.GetText(cancellation) is { } text
                ? new(file.Path, TableReader.Read(KeyedLines.LinesOf(text.ToString())), 1, null)
                : new(file.Path, null, 1, "it cannot be read as text");
        }
        catch (TableFormatException error)
        {
            return new(file.Path, null, error.Line, error.Message);
        }
    }

    public bool Matches(TableParameters table) => Data is not null && Data.Parameters.Difference(table) is null;
}
