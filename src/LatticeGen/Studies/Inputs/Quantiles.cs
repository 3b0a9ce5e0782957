using MathNet.Numerics;

namespace LatticeGen;

/// <summary>Quantile functions that keep their relative accuracy in both tails, where rare failures lie.</summary>
/// <remarks>
/// MathNet's own are good to an absolute error, so they lose a small quantile altogether. So its distribution functions are
/// inverted here, each tail on its own side and in the logarithm of the variable.
/// </remarks>
internal static class Quantiles
{
    /// <summary>The range of shapes in which MathNet's incomplete gamma and beta functions keep eight digits.</summary>
    public const double LeastShape = 0.01, MostShape = 100_000;

    // The logarithms of the least value that is given, and of one beyond every gamma quantile.
    private const double Lowest = -700, Highest = 13;

    // Up to here the lower tail serves, since a beta variable's upper one is a function of 1 - x, which loses a small x.
    private const double UpperTail = 0.999;

    // Beyond this many standard deviations, a normal tail's probability is too near to underflow.
    private const double FarthestCut = 30;

    /// <summary>-log(1 - p), with the rounding of 1 - p made up for.</summary>
    public static double Exponential(double p) => 1 - p is var rest && rest == 1 ? p : -Math.Log(rest) * p / (1 - rest);

    public static double Gamma(double shape, double p) => p <= 0.5
        ? Root(x => LowerGamma(shape, x) - p, Highest)
        : Root(x => 1 - p - SpecialFunctions.GammaUpperRegularized(shape, x), Highest);

    public static double Beta(double a, double b, double p) => p <= UpperTail
        ? Root(x => SpecialFunctions.BetaRegularized(a, b, x) - p, 0)
        : Root(x => 1 - p - SpecialFunctions.BetaRegularized(b, a, 1 - x), 0);

    /// <summary>Of a standard normal variable between two ends.</summary>
    public static Func<double, double> TruncatedScore(double min, double max)
    {
        if (min > FarthestCut || max < -FarthestCut)
            throw Require.OutOfRange(nameof(min), $"The range must come within {FarthestCut} standard deviations of the mean.");
        (double below, double above) = (NormalCdf.Of(min), NormalCdf.Of(-max));
        double mass = min > 0 ? NormalCdf.Of(-min) - above : NormalCdf.Of(max) - below;
        return p => below + p * mass is < 0.5 and var lower
            ? StandardNormal.InverseCdf(lower)
            : -StandardNormal.InverseCdf(above + (1 - p) * mass);
    }

    // MathNet takes an x below 1e-15 for 0. There the first term of the series is exact.
    private static double LowerGamma(double shape, double x) =>
        x < 1e-14 ? Math.Exp(shape * Math.Log(x) - SpecialFunctions.GammaLn(shape + 1)) : SpecialFunctions.GammaLowerRegularized(shape, x);

    private static double Root(Func<double, double> rising, double highest)
    {
        (double low, double high) = (Lowest, highest);
        for (int step = 0; step < 64; step++)
        {
            double middle = (low + high) / 2;
            (low, high) = rising(Math.Exp(middle)) < 0 ? (middle, high) : (low, middle);
        }

        return Math.Exp(high);
    }
}
