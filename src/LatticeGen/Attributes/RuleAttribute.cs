using LatticeGen.Core;

namespace LatticeGen;

/// <summary>The arguments and options that both table attributes take.</summary>
public abstract class RuleAttribute : Attribute
{
    private protected RuleAttribute(int d, double alpha, double gammaDecay, long seed) =>
        (Dimension, Alpha, GammaDecay, Seed) = (d, alpha, gammaDecay, seed);

    /// <summary>The dimension d.</summary>
    public int Dimension { get; }

    /// <summary>The smoothness.</summary>
    public double Alpha { get; }

    /// <summary>The decay in gamma_j = j^(-decay). Ignored where <see cref="Weights"/> is given.</summary>
    public double GammaDecay { get; }

    /// <summary>The table's seed.</summary>
    public long Seed { get; }

    /// <summary>The number of entries, 1 to 65,536. The default is 64.</summary>
    public int Entries { get; set; } = Limits.DefaultEntries;

    /// <inheritdoc cref="SelectionSpec.Eta"/>
    public double Eta { get; set; } = Limits.DefaultEta;

    /// <summary>How the number of candidates follows from the size. The default is root-mean-square.</summary>
    public CandidatePolicy Policy { get; set; }

    /// <summary>A fixed number r of candidates, 1 to 1,000,000, in place of a policy.</summary>
    public int Candidates { get; set; }

    /// <summary>The d weights gamma_j >= 0, not squared, in place of the decay.</summary>
    public double[]? Weights { get; set; }
}
