using LatticeGen.Core;

namespace LatticeGen;

/// <summary>
/// The parameters of a randomized lattice rule: draw a prime N in (ceil(M/2), M], and find a vector of small
/// worst-case error for it. By default that is Goda's rule, which keeps the best of r random vectors.
/// </summary>
public sealed class RuleSpec : SelectionSpec
{
    /// <summary>A rule for the weights gamma_j = j^(-gammaDecay).</summary>
    /// <param name="d">The dimension, 1 to 100,000.</param>
    /// <param name="alpha">The smoothness, any real number in (1/2, 16].</param>
    /// <param name="gammaDecay">How fast the variables lose importance; 0 gives equal weights.</param>
    /// <param name="M">The most points in one rule, 2 to 2^28.</param>
    public RuleSpec(int d, double alpha, double gammaDecay, int M)
        : this(new KorobovSpace(d, alpha, gammaDecay), M)
    {
    }

    /// <summary>A rule for listed weights.</summary>
    /// <param name="d">The dimension, 1 to 100,000.</param>
    /// <param name="alpha">The smoothness, any real number in (1/2, 16].</param>
    /// <param name="weights">The d weights gamma_j >= 0, not squared.</param>
    /// <param name="M">The most points in one rule, 2 to 2^28.</param>
    public RuleSpec(int d, double alpha, ReadOnlySpan<double> weights, int M)
        : this(new KorobovSpace(new(Family.Korobov, d, alpha, null, new(weights.ToArray()))), M)
    {
    }

    /// <summary>A rule for a space, with at most M points, 2 to 2^28.</summary>
    public RuleSpec(KorobovSpace space, int M)
        : base(space, M) => Space = space;

    /// <summary>The space whose worst-case error ranks the vectors.</summary>
    public KorobovSpace Space { get; }

    /// <summary>How N is chosen. The default is one random prime for each draw.</summary>
    public PrimeChoice Prime
    {
        get => Parameters.Prime;
        init => Parameters = Parameters with { Prime = Require.That(value, Checks.Prime(value, MaxPoints)) };
    }

    /// <summary>How the vector is found. The default is the best of r. CBC takes M up to 2^26, and has no candidates.</summary>
    public RuleSearch Search
    {
        get => Parameters.Search;
        init => Parameters = Parameters with { Search = Require.That(value, Checks.Search(value)) };
    }

    /// <summary>
    /// For CBC: each component is uniform among the best share tau, in [0, 1], of its values. The default 0 takes the
    /// best, which gives the least errors. The proof of the randomized rate needs a tau above 0.
    /// </summary>
    public double Tau
    {
        get => Parameters.Tau;
        init => Parameters = Parameters with { Tau = Require.That(value, Checks.Tau(value)) };
    }

    /// <summary>
    /// The least M with (1 - eta) M >= inf over lambda of 2 prod_j (1 + 2 gamma_j^(1/lambda) zeta(alpha/lambda)), the
    /// condition of the paper's theorems. A whole number, as a double because it can be huge.
    /// </summary>
    /// <exception cref="NotSupportedException">The space has order weights.</exception>
    public double LeastMaxPoints => ErrorBounds.LeastMaxPoints(Space.ProductModel("The condition on M"), Eta);

    /// <summary>Whether M is at least <see cref="LeastMaxPoints"/>. The theorems also need every weight to be at most 1.</summary>
    public bool MeetsSizeCondition => MaxPoints >= LeastMaxPoints;

    internal static RuleSpec From(RuleParameters parameters, KorobovSpace? space = null) =>
        new(space ?? new(parameters.Space), parameters.MaxPoints) { Parameters = parameters };
}
