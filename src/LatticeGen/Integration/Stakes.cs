namespace LatticeGen;

/// <summary>How much the points of a block count, and so whether a value that is not finite is an error.</summary>
/// <param name="weights">Empty where all are 1.</param>
/// <param name="jacobians">Their part that is due to a tuning's periodization. Empty where there are none.</param>
internal readonly ref struct Stakes(ReadOnlySpan<double> weights, ReadOnlySpan<double> jacobians)
{
    // Smooth maps crowd points so close to the ends that coordinates round to the same double, and x - y is 0. The points
    // with a smaller Jacobian than this stand for less than this share of the domain.
    private const double Negligible = 1e-13;

    private readonly ReadOnlySpan<double> weights = weights, jacobians = jacobians;

    public double Weight(int point) => weights.IsEmpty ? 1 : weights[point];

    /// <summary>Whether the integrand may be undefined at a point.</summary>
    public bool Excuses(int point) => Weight(point) == 0 || (!jacobians.IsEmpty && jacobians[point] < Negligible);
}
