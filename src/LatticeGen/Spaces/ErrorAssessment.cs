namespace LatticeGen;

/// <summary>A rule's worst-case error, and whether the arithmetic resolved it.</summary>
public readonly record struct ErrorAssessment
{
    internal ErrorAssessment(double squaredError, bool isUpperBound) => (SquaredError, IsUpperBound) = (squaredError, isUpperBound);

    /// <summary>The worst-case error e.</summary>
    public double Error => Math.Sqrt(SquaredError);

    /// <summary>Its square, e^2.</summary>
    public double SquaredError { get; }

    /// <summary>
    /// True where e^2 lies below <see cref="WeightedSpace.SquaredErrorResolution"/>. The figures are then only
    /// upper bounds.
    /// </summary>
    public bool IsUpperBound { get; }
}
