using LatticeGen.Core;

namespace LatticeGen;

/// <summary>What the two kinds of table share: their vectors, how they were made, and their file.</summary>
internal sealed class TableContent(SelectionSpec spec, long seed, GeneratingVector[] vectors)
{
    private TableEntry[]? measured;

    public SelectionSpec Spec { get; } = spec;

    public long Seed { get; } = seed;

    public GeneratingVector[] Vectors { get; } = vectors;

    public static TableContent Select(
        SelectionSpec spec, long seed, int entries, int? maxThreads, IProgress<int>? progress, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(spec);
        Problem.Throw(Checks.Entries(entries, spec.Parameters.Space.Dimension));
        int threads = Require.InRange(maxThreads ?? Environment.ProcessorCount, 1, int.MaxValue, nameof(maxThreads)), done = 0;
        object gate = new();
        return new(spec, seed, spec.Model.SelectTable(seed, entries, threads, Report, cancellation));

        void Report()
        {
            lock (gate) progress?.Report(++done);
        }
    }

    public static TableContent Load(string path, TableKind kind)
    {
        (TableParameters table, TableEntry[] entries) = Read(TextFile.Lines(path), path, kind);
        SelectionSpec spec = kind == TableKind.Polynomial ? PolynomialRuleSpec.From(table.Rule) : RuleSpec.From(table.Rule);
        return new(spec, table.Seed, [.. entries.Select(entry => entry.Vector)]) { measured = entries };
    }

    /// <summary>The table in the text of a file, which must be of the given kind.</summary>
    public static TableData Read(IEnumerable<string> text, string name, TableKind kind)
    {
        try
        {
            TableData table = TableReader.Read(text);
            string[] types = ["LatticeTable", "PolynomialLatticeTable", "LatticeSequence"];
            return table.Parameters.Kind == kind
                ? table
                : throw new TableFormatException(2, $"the table is of another kind; load it as a {types[(int)table.Parameters.Kind]}");
        }
        catch (TableFormatException error)
        {
            throw TextFile.Error(name, error.Line, error.Message);
        }
    }

    public void Save(string path, CancellationToken cancellation)
    {
        measured ??= Spec.Model.WithErrors(Vectors, Environment.ProcessorCount, cancellation);
        TextFile.Write(path, TableWriter.Lines(new(new(Spec.Parameters, Seed, Vectors.Length), measured)));
    }

    /// <summary>The entry that a replication uses: uniform, with replacement.</summary>
    public int Pick(long seed, int index) => new RandomStream(seed, Purpose.Entry, index).NextBelow(Vectors.Length);

    public string Describe() => FormattableString.Invariant($"{Vectors.Length} entries of seed {Seed}, {Spec}");
}
