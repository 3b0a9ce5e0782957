using MathNet.Numerics.Statistics;

namespace LatticeGen.Benchmarks;

/// <summary>The best value known of an integral, and its variance. It starts as the peer's.</summary>
internal readonly record struct Truth(double Value, double Variance)
{
    // Two means this many standard errors apart do not agree.
    private const double Disagreement = 4;

    /// <summary>Sharpened by the mean of some runs, if that agrees with it. If not, their bias then counts in full.</summary>
    public (Truth Truth, double OwnShare) With(Estimate[] runs)
    {
        double[] values = Array.ConvertAll(runs, run => run.Value);
        double variance = values.Variance() / values.Length, gap = values.Mean() - Value;
        if (!(variance > 0) || gap * gap > Disagreement * Disagreement * (variance + Variance)) return (this, 0);
        double share = Variance / (variance + Variance);
        return (new(Value + share * gap, share * variance), share);
    }
}
