using LatticeGen.CompilerServices;
using LatticeGen.Core;

namespace LatticeGen;

/// <summary>A source of digitally shifted polynomial lattices.</summary>
public abstract class PolynomialRuleSource : PointSource
{
    private protected PolynomialRuleSource(int dimension, int points)
        : base(dimension, points)
    {
    }

    /// <summary>
    /// The table of a type that has <see cref="RandomizedPolynomialLatticeRuleAttribute"/>, or the online rule for
    /// <paramref name="spec"/> where it has none. Safe under trimming and Native AOT.
    /// </summary>
    /// <exception cref="ArgumentException">The type's table was made for other parameters.</exception>
    public static PolynomialRuleSource For(Type type, PolynomialRuleSpec spec) =>
        (PolynomialRuleSource?)GeneratedTableAttribute.Find(type, spec) ?? new OnlinePolynomialRule(spec);

    /// <inheritdoc/>
    public sealed override ShiftedPolynomialLattice Sample(Random random) => (ShiftedPolynomialLattice)base.Sample(random);

    /// <inheritdoc/>
    public sealed override ShiftedPolynomialLattice Sample(long seed, int index, CancellationToken cancellationToken = default) =>
        (ShiftedPolynomialLattice)base.Sample(seed, index, cancellationToken);

    internal sealed override PointSet Restore(GeneratingVector vector) =>
        new PolynomialLattice(CheckRestored(vector, 1 << BinaryPolynomial.Degree(Math.Max(vector.Modulus, 1))));
}
