namespace LatticeGen;

/// <summary>
/// Gives a partial class, struct or record a static <see cref="LatticeTable"/> named <c>Table</c>, selected at compile time.
/// </summary>
/// <param name="d">The dimension, 1 to 100,000.</param>
/// <param name="alpha">The smoothness, any real number in (1/2, 16].</param>
/// <param name="gammaDecay">The weights are gamma_j = j^(-gammaDecay).</param>
/// <param name="M">The most points in one rule, 2 to 2^28.</param>
/// <param name="seed">Any number. Entry i is the online draw (seed, i).</param>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Struct, Inherited = false)]
public sealed class RandomizedLatticeRuleAttribute(int d, double alpha, double gammaDecay, int M, long seed)
    : RuleAttribute(d, alpha, gammaDecay, seed)
{
    /// <inheritdoc cref="SelectionSpec.MaxPoints"/>
    public int MaxPoints { get; } = M;

    /// <inheritdoc cref="RuleSpec.Prime"/>
    public PrimeChoice Prime { get; set; }

    /// <inheritdoc cref="RuleSpec.Search"/>
    public RuleSearch Search { get; set; }

    /// <inheritdoc cref="RuleSpec.Tau"/>
    public double Tau { get; set; }

    /// <summary>
    /// Gamma_1, Gamma_2 and so on, not squared: a set of l variables weighs Gamma_l times more. Orders past the list weigh 0.
    /// </summary>
    public double[]? OrderWeights { get; set; }

    /// <summary>Multiplies each Gamma_l by this power of l!. On its own it gives Gamma_l = (l!)^power for all orders up to 1,000.</summary>
    public double FactorialPower { get; set; }
}
