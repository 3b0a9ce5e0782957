namespace LatticeGen;

/// <summary>How a rule chooses its number of points N.</summary>
#if NET
public
#else
internal
#endif
enum PrimeChoice
{
    /// <summary>One uniform prime in (ceil(M/2), M] serves all candidates of a draw. The default.</summary>
    PerDraw = 0,

    /// <summary>Each candidate has its own prime, and the best pair (N, z) is kept.</summary>
    PerCandidate = 1,

    /// <summary>N = M, which must be prime.</summary>
    Fixed = 2,
}
