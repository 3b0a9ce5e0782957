namespace LatticeGen;

/// <summary>
/// Gives a partial class, struct or record a static <see cref="LatticeSequence"/> named <c>Table</c>, constructed at compile time.
/// </summary>
/// <param name="d">The dimension, 1 to 100,000.</param>
/// <param name="alpha">The smoothness, any real number in (1/2, 16].</param>
/// <param name="gammaDecay">The weights are gamma_j = j^(-gammaDecay).</param>
/// <param name="minPoints">The least size that it is made for, and starts at: a power of two.</param>
/// <param name="capacity">The largest size: a power of two, at most 2^26.</param>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Struct, Inherited = false)]
public sealed class LatticeSequenceAttribute(int d, double alpha, double gammaDecay, int minPoints, int capacity) : Attribute
{
    /// <inheritdoc cref="RuleAttribute.Dimension"/>
    public int Dimension { get; } = d;

    /// <inheritdoc cref="RuleAttribute.Alpha"/>
    public double Alpha { get; } = alpha;

    /// <inheritdoc cref="RuleAttribute.GammaDecay"/>
    public double GammaDecay { get; } = gammaDecay;

    /// <summary>The least size.</summary>
    public int MinPoints { get; } = minPoints;

    /// <summary>The largest size.</summary>
    public int Capacity { get; } = capacity;

    /// <inheritdoc cref="RuleAttribute.Weights"/>
    public double[]? Weights { get; set; }

    /// <inheritdoc cref="RandomizedLatticeRuleAttribute.OrderWeights"/>
    public double[]? OrderWeights { get; set; }

    /// <inheritdoc cref="RandomizedLatticeRuleAttribute.FactorialPower"/>
    public double FactorialPower { get; set; }
}
