using LatticeGen.Core;

namespace LatticeGen.Generator;

/// <summary>What a project gives the generator besides its code.</summary>
internal sealed record Project(ValueList<TableFile> TableFiles, BuildSettings Settings)
{
    /// <summary>The stored table that has these parameters, if there is one.</summary>
    public TableData? Stored(TableParameters table) => TableFiles.FirstOrDefault(file => file.Matches(table))?.Data;
}
