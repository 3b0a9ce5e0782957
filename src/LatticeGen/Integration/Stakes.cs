namespace LatticeGen;

/// <summary>How much the points of a block count, and so whether a value that is not finite is an error.</summary>
/// <param name="weights">Empty where all are 1.</param>
/// <param name="ownWeights">Their part that is due to a tuning's maps. Empty where there are none.</param>
/// <param name="limit">A point whose own weight is below this is there only because those maps crowd points into its place.</param>
/// <param name="excused">Gets the sum of the weights of the points that were excused.</param>
internal readonly ref struct Stakes(ReadOnlySpan<double> weights, ReadOnlySpan<double> ownWeights, double limit, Span<double> excused)
{
    private readonly ReadOnlySpan<double> weights = weights, ownWeights = ownWeights;
    private readonly Span<double> excused = excused;

    public double Weight(int point) => weights.IsEmpty ? 1 : weights[point];

    /// <summary>Whether the integrand may be undefined at a point.</summary>
    public bool IsSlight(int point) => Weight(point) == 0 || (!ownWeights.IsEmpty && ownWeights[point] < limit);

    /// <summary>The same where it is undefined. The point's weight then counts as lost.</summary>
    public bool Excuses(int point)
    {
        if (!IsSlight(point)) return false;
        if (Weight(point) != 0) excused[0] += Math.Abs(Weight(point));
        return true;
    }
}
