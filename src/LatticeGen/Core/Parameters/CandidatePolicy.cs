namespace LatticeGen;

/// <summary>How the number r of candidate vectors follows from M. Below, L = -log M / log(1 - eta).</summary>
#if NET
public
#else
internal
#endif
enum CandidatePolicy
{
    /// <summary>r = ceil((2 alpha + 1) L), for shifted rules. The default.</summary>
    RootMeanSquare = 0,

    /// <summary>r = ceil((alpha + 1/2) L), for unshifted rules.</summary>
    MeanAbsolute = 1,

    /// <summary>r = ceil(max(ln ln M, 1) L), for integrands of unknown smoothness.</summary>
    Stable = 2,

    /// <summary>r is the number given as <c>Candidates</c>.</summary>
    Fixed = 3,
}
