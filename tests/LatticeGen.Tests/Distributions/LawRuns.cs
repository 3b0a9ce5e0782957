using LatticeGen.TestHost;

namespace LatticeGen.Tests;

internal static class LawRuns
{
    /// <summary>A budget that is too small for a pilot or for strata, so that a run is the plain lattice.</summary>
    public const int Plain = 199;

    public static IntegrationOptions Options(this KnownLaw law, long seed, long? budget) =>
        new() { Seed = seed, MaxEvaluations = budget, Measure = law.Measure };

    public static OutputDistribution Run(this KnownLaw law, long seed, long budget) =>
        Uncertainty.Propagate(law.Dimension, law.Model, law.Options(seed, budget));

    /// <summary>The same without strata, which take most of a small run's time.</summary>
    public static OutputDistribution RunUnranked(this KnownLaw law, long seed, long budget) =>
        Uncertainty.Propagate(law.Dimension, law.Model, law.Options(seed, budget) with { Replications = CrossFit.LeastSets - 1 });
}
