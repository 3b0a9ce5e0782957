using LatticeGen.Core;

namespace LatticeGen.Generator;

/// <summary>Where a table's entries will come from. It is the whole key of the costly step.</summary>
/// <param name="Table">The attribute's numbers.</param>
/// <param name="Stored">The matching file's table, if there is one.</param>
/// <param name="Search">Whether the compiler selects the entries.</param>
/// <param name="AsText">Whether they are too many to compile quickly as an array.</param>
internal sealed record TablePlan(TableParameters Table, TableData? Stored, bool Search, bool AsText)
{
    public static TablePlan For(TableParameters table, Project project)
    {
        BuildSettings settings = project.Settings;
        TableData? stored = settings.DesignTime ? null : project.Stored(table);
        bool search = stored is null && !settings.DesignTime && Excess(table, settings) is null;
        return new(table, stored, search, AsText: stored is not null && Values(table) > settings.MaxValues);
    }

    /// <summary>The budget that a table exceeds, in words, or null where it exceeds none.</summary>
    public static string? Excess(TableParameters table, BuildSettings settings) => settings.Excess(SearchWork.Of(table), Values(table));

    public static double Values(TableParameters table) => table.Entries * (table.Rule.Space.Dimension + 1.0);
}
