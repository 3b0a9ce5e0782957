using LatticeGen.Core;

namespace LatticeGen;

/// <summary>The standard normal distribution's quantile function.</summary>
/// <remarks>
/// Wichura's rational approximations (AS 241), good to about 1e-15 relative over all of (0, 1). Only correctly
/// rounded operations are used, so the bits are the same on every machine. The results are always finite:
/// 0 and 1 are read as the nearest doubles inside the interval.
/// </remarks>
public static class StandardNormal
{
    /// <summary>The x with P(X &lt;= x) = p, for p in [0, 1].</summary>
    public static double InverseCdf(double p)
    {
        InverseCdf(new(in p), new(ref p));
        return p;
    }

    /// <summary>The quantiles of many probabilities in [0, 1], vectorised. The two spans may be the same.</summary>
    public static void InverseCdf(ReadOnlySpan<double> p, Span<double> quantiles)
    {
        Require.Length(quantiles.Length, p.Length, nameof(quantiles));
        if (p.Overlaps(quantiles, out int offset) && offset != 0)
            throw Require.Invalid(nameof(quantiles), $"The spans must be the same or not overlap.");
        bool isInside = !Columns.AnyOutside(p, 0, 1);
        for (int i = 0; !isInside && i < p.Length; i++)
        {
            if (p[i] is not (>= 0 and <= 1)) throw Require.OutOfRange(nameof(p), $"p[{i}] must lie in [0, 1], but is {p[i]}.");
        }

        NormalQuantiles.Of(p, quantiles, double.Epsilon);
    }

    /// <summary>Maps coordinates in place. Both tails end at 2^-53, so a point at 0 mirrors one at 1, at 8.2 deviations.</summary>
    internal static void FromUniform(Span<double> u) => NormalQuantiles.Of(u, u, DoubleDouble.Roundoff);
}
