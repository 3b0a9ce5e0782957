namespace LatticeGen;

/// <summary>How the coordinates of a point build a Brownian path. All give the same distribution.</summary>
public enum PathConstruction
{
    /// <summary>The end first, then midpoints level by level. O(d) a path, and early coordinates matter most.</summary>
    Bridge = 0,

    /// <summary>Coordinate j makes increment j. O(d) a path, but all coordinates matter about equally.</summary>
    Steps = 1,

    /// <summary>
    /// The covariance's eigenvectors, which often give the least error. O(d^2) a path, after O(d^3) of set-up. More than
    /// 1,024 times must be equal steps, and get <see cref="SineSeries"/>.
    /// </summary>
    PrincipalComponents = 2,

    /// <summary>The same components for equal steps, up to their signs: O(d log d) a path, at any d.</summary>
    SineSeries = 3,
}
