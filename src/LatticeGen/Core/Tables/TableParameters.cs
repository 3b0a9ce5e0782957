namespace LatticeGen.Core;

/// <summary>What a table holds. The order is that of the names in the file.</summary>
internal enum TableKind
{
    Lattice,
    Polynomial,
    Sequence,
}

/// <summary>Everything that decides a table.</summary>
internal sealed record TableParameters(RuleParameters Rule, long Seed, int Entries)
{
    public TableKind Kind =>
        Rule.MinPoints is not null ? TableKind.Sequence : Rule.Space.Family == Family.Walsh ? TableKind.Polynomial : TableKind.Lattice;

    /// <summary>A sequence is one vector, and takes no seed.</summary>
    public static TableParameters OfSequence(RuleParameters rule) => new(rule, 0, 1);

    /// <summary>The first thing that makes two tables differ, or null where they are the same.</summary>
    public string? Difference(TableParameters other) =>
        Seed != other.Seed ? FormattableString.Invariant($"the seed is {Seed}, not {other.Seed}")
        : Entries != other.Entries ? FormattableString.Invariant($"the number of entries is {Entries}, not {other.Entries}")
        : Rule.Difference(other.Rule);
}

/// <summary>One draw, with its e^2 as reported.</summary>
internal readonly record struct TableEntry(GeneratingVector Vector, double SquaredError);

/// <summary>A table and how it was made.</summary>
internal sealed record TableData(TableParameters Parameters, TableEntry[] Entries)
{
    /// <summary>For a sequence: the worst ratio of its error to that of a rule for one size.</summary>
    public double? WorstRatio { get; init; }
}
