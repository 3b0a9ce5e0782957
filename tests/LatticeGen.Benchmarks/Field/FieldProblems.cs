namespace LatticeGen.Benchmarks;

/// <summary>The field: twenty kinds of integrand as simulation code has them, one of each.</summary>
internal static partial class FieldProblems
{
    public static TestProblem[] All { get; } =
    [
        new("shaft", 5, false, Shaft, 0.00077),                                  // structural reliability, one curved limit state
        new("four-branch", 2, true, FourBranch, 0.0022),                         // series systems with separate failure regions
        new("down-and-out", 50, true, DownAndOut, 4.91),                         // barriers, by plain steps
        new("best-of-call", 5, true, BestOfCall, 23.051),                        // best of and worst of
        new("heston", 64, true, Heston, 6.82),                                   // stochastic volatility
        new("cdo-tranche", 126, true, CdoTranche, 0.195),                        // credit portfolios
        new("swap-cva", 15, true, SwapCva, 14.933),                              // exposure
        new("three-peaks", 4, false, ThreePeaks, 5.7e-5),                        // separated peaks
        new("shells", 5, false, Shells, 0.0034),                                 // thin curved ridges
        new("volatility-likelihood", 30, true, VolatilityLikelihood, 3.89e-15),  // latent-variable likelihoods
        new("helium", 6, false, Helium, 0.193),                                  // singularities inside the domain
        new("cut-torus", 3, false, CutTorus, 22.1),                              // volumes
        new("soft-shadow", 9, false, SoftShadow, 0.299),                         // transport
        new("flood", 8, false, Flood, 10.944494),                                // smooth formulas with skewed marginals
        new("lynx-hare", 6, false, LynxHare, 7.62403),                           // differential equations
        new("inventory", 30, false, Inventory, 106.48),                          // discrete events
        new("bolt-pattern", 15, true, BoltPattern, 0.9365),                      // yield
        new("drell-yan", 3, false, DrellYan, 449),                               // phase space
        new("path-integral", 8, false, PathIntegral, 0.095),                     // lattice fields
        new("value-of-information", 19, true, ValueOfInformation, 1311),         // decisions and regimes
    ];
}
