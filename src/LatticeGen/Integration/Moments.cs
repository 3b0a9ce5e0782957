using LatticeGen.Core;

namespace LatticeGen;

/// <summary>
/// The running mean and spread of one component's replications (Welford). The mean is a double-double, so a small
/// spread about a large mean survives. The sum of squares is Scale^2 * Squares, so it neither overflows nor underflows.
/// </summary>
internal readonly record struct Moments(DoubleDouble Mean, double Scale, double Squares)
{
    public static OverflowException Overflow() =>
        new("The integrand's values, times any Jacobians, are too large to sum. Scale them to below 1e290.");

    /// <summary>Takes in replication number <paramref name="count"/>, counted from 1.</summary>
    public Moments With(DoubleDouble value, int count)
    {
        DoubleDouble deviation = value - Mean, mean = Mean + deviation / count;
        if (!double.IsFinite(mean.Hi)) throw Overflow();
        double size = Math.Abs(deviation.Hi) * Math.Sqrt((count - 1.0) / count), scale = Math.Max(Scale, size);
        return scale == 0 ? new(mean, 0, 0) : new(mean, scale, Squares * (Scale / scale) * (Scale / scale) + size / scale * (size / scale));
    }

    public double StandardError(int count) => count < 2 ? double.PositiveInfinity : Scale * Math.Sqrt(Squares / (count - 1) / count);
}
