using System.Collections;
using LatticeGen.Core;

namespace LatticeGen;

/// <summary>
/// The first draws of a seed, selected ahead of time. Sampling picks an entry uniformly, with replacement, and
/// draws a shift: it does no search.
/// </summary>
public sealed class LatticeTable : RuleSource, IReadOnlyList<Lattice>
{
    private readonly TableContent content;
    private readonly Lattice[] entries;

    internal LatticeTable(TableContent content)
        : base(content.Vectors[0].Components.Length, content.Spec.MaxPoints) =>
            (this.content, entries) = (content, Array.ConvertAll(content.Vectors, vector => new Lattice(vector)));

    /// <summary>The parameters that the entries were selected with.</summary>
    public RuleSpec Spec => (RuleSpec)content.Spec;

    /// <summary>The seed that the entries were selected with.</summary>
    public long Seed => content.Seed;

    /// <summary>The number of entries.</summary>
    public int Count => entries.Length;

    /// <summary>The online rule's draw of this index for <see cref="Seed"/>.</summary>
    public Lattice this[int index] => entries[Require.InRange(index, 0, Count - 1, nameof(index))];

    /// <summary>Selects at run time the table that the attribute would embed.</summary>
    /// <param name="spec">The rule's parameters.</param>
    /// <param name="seed">Any number.</param>
    /// <param name="entries">1 to 65,536, with entries * d at most 2^24.</param>
    /// <param name="maxThreads">All processors by default. The table does not depend on it.</param>
    /// <param name="progress">Receives the number of entries finished, from one thread at a time.</param>
    /// <param name="cancellationToken">Stops the search.</param>
    public static LatticeTable Create(
        RuleSpec spec, long seed, int entries = Limits.DefaultEntries, int? maxThreads = null, IProgress<int>? progress = null,
        CancellationToken cancellationToken = default) =>
            new(TableContent.Select(spec, seed, entries, maxThreads, progress, cancellationToken));

    /// <summary>Reads a .latticetable file.</summary>
    /// <exception cref="InvalidDataException">The file is damaged. The message gives the line and the cause.</exception>
    public static LatticeTable Load(string path) => new(TableContent.Load(path, TableKind.Lattice));

    /// <summary>Writes a .latticetable file, whole or not at all.</summary>
    public void Save(string path, CancellationToken cancellationToken = default) => content.Save(path, cancellationToken);

    /// <inheritdoc/>
    public IEnumerator<Lattice> GetEnumerator() => entries.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    internal override PointSet Draw(long seed, int index, int? threads, CancellationToken cancellation) =>
        entries[content.Pick(seed, index)];

    internal override string Describe() => "a table of lattices, " + content.Describe();

    private protected override Lattice Pick(Random random) => entries[random.Next(entries.Length)];
}
