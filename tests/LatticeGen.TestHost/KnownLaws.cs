using MathNet.Numerics;
using static System.Math;

namespace LatticeGen.TestHost;

/// <summary>A model whose output has a known law, from which every figure follows by bisection or quadrature.</summary>
/// <param name="Name">As tables show it.</param>
/// <param name="Dimension">The number of variables.</param>
/// <param name="IsNormal">Whether they are standard normal, and not uniform.</param>
/// <param name="Model">The output.</param>
/// <param name="Beyond">The probability that it exceeds a value.</param>
/// <param name="Moments">How many of its first two moments are finite.</param>
public sealed record KnownLaw(string Name, int Dimension, bool IsNormal, Integrand Model, Func<double, double> Beyond, int Moments = 2)
{
    public Measure? Measure => IsNormal ? Measure.Gaussian(Dimension) : null;

    /// <summary>Whether an interval holds a figure, to the rounding of a law's formula.</summary>
    public static bool Holds(Estimate estimate, double truth) => double.IsFinite(truth)
        ? estimate.Interval.Lower <= truth + 1e-9 * Abs(truth) && truth - 1e-9 * Abs(truth) <= estimate.Interval.Upper
        : estimate.Interval.Upper == truth;

    /// <summary>The least double at which the law reaches the level.</summary>
    public double Quantile(double level)
    {
        (double low, double high) = (-1e30, 1e30);
        for (int step = 0; step < 400; step++)
        {
            double middle = (low + high) / 2;
            (low, high) = Beyond(middle) <= 1 - level ? (low, middle) : (middle, high);
        }

        return Abs(high) < 1e-60 ? 0 : high;
    }

    public double Shortfall(double level)
    {
        double quantile = Quantile(level);
        return Moments < 1 ? double.PositiveInfinity : quantile + OverPositives(t => Beyond(quantile + t)) / (1 - level);
    }

    public double Deviation()
    {
        double median = Quantile(0.5), offset = OverPositives(t => Beyond(median + t) - (1 - Beyond(median - t)));
        double squares = OverPositives(t => 2 * t * (Beyond(median + t) + (1 - Beyond(median - t))));
        return Moments < 2 ? double.PositiveInfinity : Sqrt(squares - offset * offset);
    }

    // The midpoint rule in s, where t = sinh(s)^3. Its nodes are close enough for a law with steps.
    private static double OverPositives(Func<double, double> function)
    {
        const int Nodes = 200_000;
        const double Step = 12.0 / Nodes;
        double Term(double s) => function(Pow(Sinh(s), 3)) * 3 * Pow(Sinh(s), 2) * Cosh(s);
        return Step * Enumerable.Range(0, Nodes).Sum(k => Term((k + 0.5) * Step));
    }
}

/// <summary>Twenty outputs with known laws: smooth, skewed and bounded ones, atoms, ties, a gap and heavy tails.</summary>
public static class KnownLaws
{
    public static IReadOnlyList<KnownLaw> All { get; } =
    [
        new("normal", 10, true, Ridge, Above),
        new("lognormal", 5, true, z => Exp(Ridge(z)), y => y <= 0 ? 1 : Above(Log(y))),
        new("wide-lognormal", 30, true, z => Exp(2 * Ridge(z)), y => y <= 0 ? 1 : Above(Log(y) / 2)),
        new("chi-square", 8, true, z => Sum(z, x => x * x), y => Gamma(4, y / 2)),
        new("exponential", 1, false, u => -Log(1 - u[0]), y => Gamma(1, y)),
        new("gamma", 40, false, u => Sum(u, x => -Log(1 - x)), y => Gamma(40, y)),
        new("largest-uniform", 10, false, Largest, y => 1 - Pow(Clamp(y, 0, 1), 10)),
        new("largest-normal", 12, true, Largest, y => 1 - Pow(1 - Above(y), 12)),
        new("triangular", 2, false, u => u[0] + u[1], y => y < 1 ? 1 - Pow(Max(y, 0), 2) / 2 : Pow(Max(2 - y, 0), 2) / 2),
        new("product", 4, false, u => u[0] * u[1] * u[2] * u[3],
            y => y <= 0 ? 1 : y >= 1 ? 0 : SpecialFunctions.GammaLowerRegularized(4, -Log(y))),
        new("arcsine", 3, false, u => Sin(2 * PI * (u[0] + u[1] + u[2])), y => Acos(Clamp(y, -1, 1)) / PI),
        new("laplace", 4, true, z => z[0] * z[1] + z[2] * z[3], y => y < 0 ? 1 - Exp(y) / 2 : Exp(-y) / 2),
        new("student-3", 4, true, z => z[0] / Sqrt(Sum(z[1..], x => x * x) / 3), y => Student(3, y)),
        new("cauchy", 2, true, z => z[0] / z[1], y => Student(1, y), Moments: 0),
        new("pareto-1.5", 3, true, z => Pow(Above(Ridge(z)), -1 / 1.5), y => Pow(Max(y, 1), -1.5), Moments: 1),
        new("call", 16, true, z => Max(Exp(0.3 * Ridge(z)) - 1.1, 0), y => y < 0 ? 1 : Above(Log(y + 1.1) / 0.3)),
        new("layer", 6, true, z => Clamp(Ridge(z), 0, 2.2), y => y < 0 ? 1 : y >= 2.2 ? 0 : Above(y)),
        new("binomial", 20, false, u => Sum(u, x => x < 0.3 ? 1 : 0), y => Binomial(20, 0.3, y)),
        new("rare-hit", 2, false, u => u[0] * u[0] + u[1] * u[1] < 0.04 ? 1 : 0, y => y < 0 ? 1 : y < 1 ? 0.01 * PI : 0),
        new("two-regimes", 5, true, z => Ridge(z[1..]) + (z[0] > 1.7 ? 12 : 0),
            y => (1 - Above(1.7)) * Above(y) + Above(1.7) * Above(y - 12)),
    ];

    public static KnownLaw Named(string name) => All.Single(law => law.Name == name);

    private static double Above(double z) => SpecialFunctions.Erfc(z / Sqrt(2)) / 2;

    private static double Gamma(double shape, double y) => y <= 0 ? 1 : y > 1e4 ? 0 : SpecialFunctions.GammaUpperRegularized(shape, y);

    private static double Student(double freedom, double y) =>
        SpecialFunctions.BetaRegularized(freedom / 2, 0.5, freedom / (freedom + y * y)) / 2 is var tail && y > 0 ? tail : 1 - tail;

    private static double Binomial(int n, double p, double y) =>
        y < 0 ? 1 : y >= n ? 0 : SpecialFunctions.BetaRegularized(Floor(y) + 1, n - Floor(y), p);

    // A standard normal variable, in which the first variables count most.
    private static double Ridge(ReadOnlySpan<double> z)
    {
        (double sum, double squares) = (0, 0);
        for (int j = 0; j < z.Length; j++) (sum, squares) = (sum + z[j] / Sqrt(j + 1), squares + 1.0 / (j + 1));
        return sum / Sqrt(squares);
    }

    private static double Sum(ReadOnlySpan<double> x, Func<double, double> term)
    {
        double sum = 0;
        foreach (double value in x) sum += term(value);
        return sum;
    }

    private static double Largest(ReadOnlySpan<double> x)
    {
        double largest = double.NegativeInfinity;
        foreach (double value in x) largest = Max(largest, value);
        return largest;
    }
}
