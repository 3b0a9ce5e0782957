using LatticeGen.Core;
using MathNet.Numerics;

namespace LatticeGen;

/// <summary>A standard normal variable that is held to an interval, however far out or narrow.</summary>
/// <param name="LogProbability">Of the interval.</param>
/// <param name="Mean">The variable's mean there.</param>
/// <param name="Variance">Only roughly right far out.</param>
/// <param name="Stretch">The width times the density at the lower end; 0 for an infinite width.</param>
internal readonly record struct Truncated(double LogProbability, double Mean, double Variance, double Stretch)
{
    /// <summary>Below this, a probability is left to logarithms.</summary>
    public const double Far = -25;

    /// <summary>Below this width, a difference of two probabilities loses too many digits.</summary>
    public const double Narrow = 1e-3;

    /// <summary>The interval from a to b. Its width is given apart, since it may be known better than their difference.</summary>
    public static Truncated Of(double a, double b, double width)
    {
        if (a > -b)
        {
            (double log, double mean, double variance, double stretch) = Of(-b, -a, width);
            return new(log, -mean, variance, double.IsFinite(width) ? stretch - width * mean : 0);
        }

        if (!(width > 0) || b < -1e150) return new(double.NegativeInfinity, Math.Max(b, -1e150), 0, 0);
        if (IsNarrow(a, width))
        {
            double middle = b - width / 2, square = width * width;
            double log = LogDensity(middle) + Math.Log(width * (1 + square * (middle * middle - 1) / 24));
            return new(log, middle * (1 - square / 12), square / 12, 1 + middle * width / 2);
        }

        // Densities and the probability are in units of the largest density.
        double top = Math.Min(b, 0), atB = b <= 0 ? 1 : Math.Exp(-b * b / 2), atA = Math.Exp(b <= 0 ? width * (a + b) / 2 : -a * a / 2);
        double mass = (b <= 0 ? Mills(-b) : Constants.Sqrt2Pi - (atB > 0 ? atB * Mills(b) : 0)) - (atA > 0 ? atA * Mills(-a) : 0);
        double centre = (atA - atB) / mass, spread = 1 + ((atA > 0 ? a * atA : 0) - (atB > 0 ? b * atB : 0)) / mass - centre * centre;
        double most = Math.Min(width * width / 12, 1 / Math.Max(1, top * top));
        return new(
            LogDensity(top) + Math.Log(mass), centre, b < -100 ? most : Math.Clamp(spread, most / 8, most),
            atA > 0 ? width * atA / mass : 0);
    }

    /// <summary>The point that has the share u of the interval's probability below it.</summary>
    public static double Quantile(double a, double b, double width, double u)
    {
        if (a > -b) return -Quantile(-b, -a, width, 1 - u);
        if (!(width > 0) || b < -1e150) return 0;
        if (IsNarrow(a, width)) return a + width * u * (1 + (b - width / 2) * width * (u - 1) / 2);
        if (b > Far) return StandardNormal.InverseCdf(Math.Clamp(NormalCdf.Of(a) * (1 - u) + NormalCdf.Of(b) * u, 1e-300, 1));

        // Newton's method on the logarithm of P(Z < b - depth) / P(Z < b), which is nearly linear.
        double LogShare(double depth) => depth * (b - depth / 2) + Math.Log(Mills(depth - b) / Mills(-b));
        double below = width < 40 ? Math.Exp(LogShare(width)) : 0, goal = Math.Log(Math.Max(below * (1 - u) + u, 1e-300)), found = 0;
        for (int step = 0; step < 6; step++) found += (LogShare(found) - goal) * Mills(found - b);
        return b - found;
    }

    private static bool IsNarrow(double a, double width) => width * (1 - a) < Narrow;

    private static double LogDensity(double z) => -z * z / 2 - Constants.LogSqrt2Pi;

    // P(Z > x) over the density at x.
    private static double Mills(double x) => Constants.Sqrt2Pi * LaneLoop.First(NormalCdf.ScaledTail<NativeLanes>(x));
}
