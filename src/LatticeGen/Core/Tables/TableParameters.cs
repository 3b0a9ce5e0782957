namespace LatticeGen.Core;

/// <summary>Everything that decides a table.</summary>
internal sealed record TableParameters(RuleParameters Rule, long Seed, int Entries)
{
    /// <summary>The first thing that makes two tables differ, or null where they are the same.</summary>
    public string? Difference(TableParameters other) =>
        Seed != other.Seed ? FormattableString.Invariant($"the seed is {Seed}, not {other.Seed}")
        : Entries != other.Entries ? FormattableString.Invariant($"the number of entries is {Entries}, not {other.Entries}")
        : Rule.Difference(other.Rule);
}

/// <summary>One draw, with its e^2 as reported.</summary>
internal readonly record struct TableEntry(GeneratingVector Vector, double SquaredError);

/// <summary>A table and how it was made.</summary>
internal sealed record TableData(TableParameters Parameters, TableEntry[] Entries);
