using System.Collections.Concurrent;
using LatticeGen.Core;

namespace LatticeGen.Generator;

/// <summary>
/// Recent searches, by their numbers. Roslyn caches a step by its position and only within one driver; this also
/// spares the search when types are reordered, and in the next build on the same compiler server.
/// </summary>
internal static class SearchCache
{
    private const int MaxValues = 1 << 21;

    private static readonly ConcurrentDictionary<TableParameters, TableData> Tables = new();

    public static TableData GetOrAdd(TableParameters table, Func<TableData> search)
    {
        if (Tables.TryGetValue(table, out TableData? found)) return found;
        found = search();
        if (Tables.Keys.Sum(TablePlan.Values) > MaxValues) Tables.Clear();
        return Tables[table] = found;
    }
}
