namespace LatticeGen;

/// <summary>One given lattice, such as another tool's, under independent random shifts.</summary>
/// <param name="lattice">Any lattice.</param>
public sealed class FixedRule(Lattice lattice)
    : RuleSource((lattice ?? throw new ArgumentNullException(nameof(lattice))).Dimension, lattice.N)
{
    /// <summary>The lattice that every sample shifts.</summary>
    public Lattice Lattice { get; } = lattice;

    internal override PointSet Draw(long seed, int index, int? threads, CancellationToken cancellation) => Lattice;

    internal override string Describe() => $"one lattice, N = {Lattice.N}, z #{Fingerprint.Of(Lattice.Z.AsSpan())}";
}
