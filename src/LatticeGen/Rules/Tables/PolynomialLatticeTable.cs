using System.Collections;
using LatticeGen.Core;

namespace LatticeGen;

/// <summary>A <see cref="LatticeTable"/> for polynomial lattices.</summary>
public sealed class PolynomialLatticeTable : PolynomialRuleSource, IReadOnlyList<PolynomialLattice>
{
    private readonly TableContent content;
    private readonly PolynomialLattice[] entries;

    internal PolynomialLatticeTable(TableContent content)
        : base(content.Vectors[0].Components.Length, content.Spec.MaxPoints) =>
            (this.content, entries) = (content, Array.ConvertAll(content.Vectors, vector => new PolynomialLattice(vector)));

    /// <inheritdoc cref="LatticeTable.Spec"/>
    public PolynomialRuleSpec Spec => (PolynomialRuleSpec)content.Spec;

    /// <inheritdoc cref="LatticeTable.Seed"/>
    public long Seed => content.Seed;

    /// <inheritdoc cref="LatticeTable.Count"/>
    public int Count => entries.Length;

    /// <summary>The online rule's draw of this index for <see cref="Seed"/>.</summary>
    public PolynomialLattice this[int index] => entries[Require.InRange(index, 0, Count - 1, nameof(index))];

    /// <inheritdoc cref="LatticeTable.Create"/>
    public static PolynomialLatticeTable Create(
        PolynomialRuleSpec spec, long seed, int entries = Limits.DefaultEntries, int? maxThreads = null, IProgress<int>? progress = null,
        CancellationToken cancellationToken = default) =>
            new(TableContent.Select(spec, seed, entries, maxThreads, progress, cancellationToken));

    /// <inheritdoc cref="LatticeTable.Load"/>
    public static PolynomialLatticeTable Load(string path) => new(TableContent.Load(path, TableKind.Polynomial));

    /// <inheritdoc cref="LatticeTable.Save"/>
    public void Save(string path, CancellationToken cancellationToken = default) => content.Save(path, cancellationToken);

    /// <inheritdoc/>
    public IEnumerator<PolynomialLattice> GetEnumerator() => entries.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    internal override PointSet Draw(long seed, int index, int? threads, CancellationToken cancellation) =>
        entries[content.Pick(seed, index)];

    internal override string Describe() => "a table of polynomial lattices, " + content.Describe();
}
