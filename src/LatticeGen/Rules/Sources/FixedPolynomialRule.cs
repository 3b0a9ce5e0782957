namespace LatticeGen;

/// <summary>One given polynomial lattice, such as another tool's, under independent digital shifts.</summary>
/// <param name="lattice">Any polynomial lattice.</param>
public sealed class FixedPolynomialRule(PolynomialLattice lattice)
    : PolynomialRuleSource((lattice ?? throw new ArgumentNullException(nameof(lattice))).Dimension, lattice.N)
{
    /// <summary>The lattice that every sample shifts.</summary>
    public PolynomialLattice Lattice { get; } = lattice;

    internal override PointSet Draw(long seed, int index, int? threads, CancellationToken cancellation) => Lattice;

    internal override string Describe() => $"one polynomial lattice, p = {Lattice.Modulus}, q #{Fingerprint.Of(Lattice.Q.AsSpan())}";
}
