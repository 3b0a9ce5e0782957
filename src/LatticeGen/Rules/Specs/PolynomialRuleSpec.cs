using LatticeGen.Core;

namespace LatticeGen;

/// <summary>
/// The parameters of a randomized polynomial lattice rule: draw an irreducible modulus of degree m and r vectors,
/// and keep the vector of least worst-case error. The policies use M = 2^m.
/// </summary>
public sealed class PolynomialRuleSpec : SelectionSpec
{
    /// <summary>A rule of 2^degree points, degree 1 to 28, for the weights gamma_j = j^(-gammaDecay).</summary>
    public PolynomialRuleSpec(int d, double alpha, double gammaDecay, int degree)
        : this(new WalshSpace(d, alpha, gammaDecay), degree)
    {
    }

    /// <summary>A rule of 2^degree points, degree 1 to 28, for d listed weights gamma_j >= 0, not squared.</summary>
    public PolynomialRuleSpec(int d, double alpha, ReadOnlySpan<double> weights, int degree)
        : this(new WalshSpace(new(Family.Walsh, d, alpha, null, new(weights.ToArray()))), degree)
    {
    }

    /// <summary>A rule of 2^degree points, degree 1 to 28, for a space.</summary>
    public PolynomialRuleSpec(WalshSpace space, int degree)
        : base(space, 1 << Require.That(degree, Checks.Degree(degree))) => Space = space;

    /// <summary>The space whose worst-case error ranks the candidates.</summary>
    public WalshSpace Space { get; }

    /// <summary>The degree m of the modulus.</summary>
    public int Degree => Parameters.Degree;

    internal static PolynomialRuleSpec From(RuleParameters parameters, WalshSpace? space = null) =>
        new(space ?? new(parameters.Space), parameters.Degree) { Parameters = parameters };
}
