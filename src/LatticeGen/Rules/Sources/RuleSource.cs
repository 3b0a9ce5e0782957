using LatticeGen.CompilerServices;

namespace LatticeGen;

/// <summary>
/// A source of randomly shifted rank-1 lattices. Simulation code that takes one works with a table and an online rule alike.
/// </summary>
public abstract class RuleSource : PointSource
{
    private protected RuleSource(int dimension, int maxPoints)
        : base(dimension, maxPoints)
    {
    }

    /// <summary>
    /// The table of a type that has <see cref="RandomizedLatticeRuleAttribute"/>, or the online rule for
    /// <paramref name="spec"/> where it has none. Safe under trimming and Native AOT.
    /// </summary>
    /// <exception cref="ArgumentException">The type's table was made for other parameters.</exception>
    public static RuleSource For(Type type, RuleSpec spec) => (RuleSource?)GeneratedTableAttribute.Find(type, spec) ?? new OnlineRule(spec);

    /// <summary>Draws a lattice and a uniform shift with the caller's generator.</summary>
    public sealed override ShiftedLattice Sample(Random random)
    {
        double[] shift = new double[Dimension];
        return new(Sample(random, shift), shift);
    }

    /// <summary>Draws a lattice, and writes a uniform shift into the caller's d values. On a table this allocates nothing.</summary>
    public Lattice Sample(Random random, Span<double> shift)
    {
        ArgumentNullException.ThrowIfNull(random);
        Require.Length(shift.Length, Dimension, nameof(shift));
        Lattice lattice = Pick(random);
        foreach (ref double u in shift) u = random.NextDouble();
        return lattice;
    }

    /// <inheritdoc/>
    public sealed override ShiftedLattice Sample(long seed, int index, CancellationToken cancellationToken = default) =>
        (ShiftedLattice)base.Sample(seed, index, cancellationToken);

    private protected virtual Lattice Pick(Random random) => (Lattice)Draw(random.NextInt64(), 0, null, CancellationToken.None);
}
