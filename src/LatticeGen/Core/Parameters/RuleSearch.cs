namespace LatticeGen;

/// <summary>How a rule finds its generating vector, once it has its number of points.</summary>
#if NET
public
#else
internal
#endif
enum RuleSearch
{
    /// <summary>The paper's: the best of r random vectors. The default.</summary>
    BestOfR = 0,

    /// <summary>
    /// One component after another, the heaviest variable first, each the best of all N - 1 values or one of the best
    /// share tau of them. In more than a few dimensions its errors are much smaller.
    /// </summary>
    ComponentByComponent = 1,
}
