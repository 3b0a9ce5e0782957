namespace LatticeGen;

/// <summary>
/// Gives a partial class, struct or record a static <see cref="PolynomialLatticeTable"/> named <c>Table</c>, selected at compile time.
/// </summary>
/// <param name="d">The dimension, 1 to 100,000.</param>
/// <param name="alpha">The smoothness, any real number in (1/2, 16].</param>
/// <param name="gammaDecay">The weights are gamma_j = j^(-gammaDecay).</param>
/// <param name="degree">Each rule has 2^degree points; 1 to 28.</param>
/// <param name="seed">Any number. Entry i is the online draw (seed, i).</param>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Struct, Inherited = false)]
public sealed class RandomizedPolynomialLatticeRuleAttribute(int d, double alpha, double gammaDecay, int degree, long seed)
    : RuleAttribute(d, alpha, gammaDecay, seed)
{
    /// <inheritdoc cref="PolynomialRuleSpec.Degree"/>
    public int Degree { get; } = degree;
}
