namespace LatticeGen;

/// <summary>Confidence bounds that need not lie equally far from their estimate, and may be infinite.</summary>
/// <param name="Interval">Both together hold at the confidence level.</param>
/// <param name="OneSided">Each alone holds at that level.</param>
internal sealed record Bounds((double Lower, double Upper) Interval, (double Lower, double Upper) OneSided);

/// <summary>The chance that one bound is wrong, and how many standard errors it lies from the estimate.</summary>
internal readonly record struct Risk(double Chance, double Errors)
{
    public static Risk OfInterval(double level, int freedom) => new((1 - level) / 2, Estimate.StudentQuantile(level, freedom));

    /// <summary>At a level of a half or less, a one-sided bound is the estimate itself.</summary>
    public static Risk OfOneSide(double level, int freedom) =>
        new(1 - level, level > 0.5 ? Estimate.StudentQuantile(2 * level - 1, freedom) : 0);
}
