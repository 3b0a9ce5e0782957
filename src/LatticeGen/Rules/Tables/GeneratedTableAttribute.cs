using System.ComponentModel;
using System.Reflection;
using LatticeGen.Core;

namespace LatticeGen.CompilerServices;

/// <summary>
/// For generated code only. The generator marks a type with a subclass that holds its table, so finding the table
/// needs no reflection over members and no registration at load time.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Struct, Inherited = false)]
public abstract class GeneratedTableAttribute : Attribute
{
    /// <summary>The parameters of the marked type's table.</summary>
    protected abstract SelectionSpec Spec { get; }

    /// <summary>The marked type's table.</summary>
    protected abstract PointSource Table { get; }

    /// <summary>A table from rows of N and z.</summary>
    protected static LatticeTable FromRows(RuleSpec spec, long seed, ReadOnlySpan<int> rows) => new(Split(spec, seed, rows));

    /// <summary>A table from rows of p and q.</summary>
    protected static PolynomialLatticeTable FromRows(PolynomialRuleSpec spec, long seed, ReadOnlySpan<int> rows) =>
        new(Split(spec, seed, rows));

    /// <summary>A table from the UTF-8 text of its file.</summary>
    protected static LatticeTable FromText(RuleSpec spec, ReadOnlySpan<byte> text) => new(Parse(spec, text));

    /// <summary>A table from the UTF-8 text of its file.</summary>
    protected static PolynomialLatticeTable FromText(PolynomialRuleSpec spec, ReadOnlySpan<byte> text) => new(Parse(spec, text));

    /// <summary>The type's table, after checking it against the spec, or null where the type has none.</summary>
    internal static PointSource? Find(Type type, SelectionSpec spec)
    {
        ArgumentNullException.ThrowIfNull(type);
        ArgumentNullException.ThrowIfNull(spec);
        if (type.GetCustomAttribute<GeneratedTableAttribute>(inherit: false) is not { } generated)
        {
            return type.IsDefined(typeof(RuleAttribute), inherit: false)
                ? throw new InvalidOperationException(
                    $"{type} has a rule attribute but no table: the LatticeGen generator did not run on its project. Reference the package, or import FromSource.targets.")
                : null;
        }

        return generated.Spec.Parameters.Difference(spec.Model.Parameters) is string difference
            ? throw new ArgumentException($"The table of {type} contradicts the spec: in the table {difference}.", nameof(spec))
            : generated.Table;
    }

    private static TableContent Parse(SelectionSpec spec, ReadOnlySpan<byte> text)
    {
        TableData table = EmbeddedText.Table(text, spec is RuleSpec ? TableKind.Lattice : TableKind.Polynomial);
        return new(spec, table.Parameters.Seed, [.. table.Entries.Select(entry => entry.Vector)]);
    }

    private static TableContent Split(SelectionSpec spec, long seed, ReadOnlySpan<int> rows) =>
        new(spec, seed, EmbeddedText.Vectors(rows, spec.Parameters.Space.Dimension));
}
