using static System.Math;

namespace LatticeGen.Benchmarks;

/// <summary>Marginal distributions for the blind set, each finite on the closed unit interval.</summary>
internal static class BlindMath
{
    public static double Sq(double x) => x * x;

    public static double On(double u, double lower, double upper) => TestProblem.Between(u, lower, upper);

    public static double Normal(double u) => StandardNormal.InverseCdf(Inside(u));

    public static double LogNormal(double u, double median, double spread) => median * Exp(spread * Normal(u));

    public static double Exponential(double u) => -Log(1 - Inside(u));

    public static double Weibull(double u, double scale, double shape) => scale * Pow(Exponential(u), 1 / shape);

    public static double Gumbel(double u, double mode, double scale) => mode - scale * Log(-Log(Inside(u)));

    private static double Inside(double u) => Clamp(u, 1e-16, 1 - 1e-16);
}
