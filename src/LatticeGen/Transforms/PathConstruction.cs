namespace LatticeGen;

/// <summary>How the coordinates of a point build a Brownian path. All give the same distribution.</summary>
public enum PathConstruction
{
    /// <summary>The end first, then midpoints level by level. O(d) a path, and early coordinates matter most.</summary>
    Bridge = 0,

    /// <summary>Coordinate j makes increment j. O(d) a path, but all coordinates matter about equally.</summary>
    Steps = 1,

    /// <summary>The covariance's eigenvectors. O(d^2) a path, at most 1,024 times, and often the least error.</summary>
    PrincipalComponents = 2,
}
