using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using static System.Math;

namespace LatticeGen.TestHost;

/// <summary>A job whose answers are known independently. Tests run it on a few seeds, and the benchmarks on many.</summary>
/// <param name="Name">As the manual's table shows it.</param>
/// <param name="Truths">One for each result.</param>
/// <param name="Run">From options with a seed.</param>
public sealed record Example(string Name, double[] Truths, Func<IntegrationOptions, Estimate[]> Run);

public static class Examples
{
    private const double Infinity = double.PositiveInfinity;

    private static readonly Measure Angles = Measure.Uniform(Filled(3, -PI), Filled(3, PI));
    private static readonly Func<double, double> Lognormal = new LogNormal(0, 0.5).InverseCumulativeDistribution;
    private static readonly double KinkedMean = Integrate.GaussLegendre(t => t * Exp(t / 10) * (1 - t), 0, 1, order: 16);

    public static Example[] All { get; } =
    [
        One("normal orthant, d = 10", 1.0 / 11, o =>
            MultivariateNormal.Probability(Filled(10, -Infinity), new double[10], Equal(10, 0.5), o)),
        One("normal box, d = 5, to 1e-6", Exp(LogEquicorrelated(5, 0.3, -1, 2)), o =>
            MultivariateNormal.Probability(Filled(5, -1), Filled(5, 2), Equal(5, 0.3), o with { AbsoluteTolerance = 1e-6 })),
        One("normal tail of 1e-110, d = 10", Exp(LogEquicorrelated(10, 0.5, 16, Infinity)), o =>
            MultivariateNormal.Probability(Filled(10, 16), Filled(10, Infinity), Equal(10, 0.5), o)),
        One("its logarithm at 100 deviations", LogEquicorrelated(10, 0.5, 100, Infinity), o =>
            MultivariateNormal.LogProbability(Filled(10, 100), Filled(10, Infinity), Equal(10, 0.5), o)),
        One("normal box that is seldom left, d = 8", Exp(LogEquicorrelated(8, 0.9, -5, 5)), o =>
            MultivariateNormal.Probability(Filled(8, -5), Filled(8, 5), Equal(8, 0.9), o)),
        One("one near bound and seven far ones", Exp(LogEquicorrelated(7, 0.9, -Infinity, 4.5)) / 2, o =>
            MultivariateNormal.Probability(Filled(8, -Infinity), [0, .. Filled(7, 4.5)], Equal(8, 0.9, free: 1), o)),
        One("Student orthant, d = 10, 3 degrees", 1.0 / 11, o =>
            MultivariateStudent.Probability(Filled(10, -Infinity), new double[10], Equal(10, 0.5), 3, o)),
        One("Student box, d = 4, 5 degrees", StudentEquicorrelated(4, 0.3, -1, 2, 5), o =>
            MultivariateStudent.Probability(Filled(4, -1), Filled(4, 2), Equal(4, 0.3), 5, o)),
        One("Student box that is seldom left, d = 6, 9 degrees", StudentEquicorrelated(6, 0.8, -7, 7, 9), o =>
            MultivariateStudent.Probability(Filled(6, -7), Filled(6, 7), Equal(6, 0.8), 9, o)),
        new("Ishigami's indices, to 0.002", IshigamiIndices(), o =>
            Indices(Sensitivity.Analyze(3, Ishigami, o with { Measure = Angles, AbsoluteTolerance = 0.002 }))),
        new("indices of a product of lognormals", LognormalIndices(), o =>
            Indices(
                Sensitivity.Analyze(
                    2, x => x[0] * x[1], o with { Measure = Measure.Marginals(Lognormal, Lognormal), MaxEvaluations = 40_000 }))),
        new("a posterior mean and variance", [0.8, 0.2], o =>
            Integrator.IntegrateFunctions(1, 3, Posterior, [m => m[1] / m[0], PosteriorVariance],
            o with { Measure = Measure.Gaussian(1), RelativeTolerance = 1e-5 })),
        new("a variance beside a large mean", [Exp(2) / 2 - 0.5 - Pow(E - 1, 2)], o =>
            Rule(1).IntegrateFunctions(2, Shifted, [m => m[1] - m[0] * m[0]],
            o with { Periodization = Periodization.Tent })),
        One("a control variate, own rule", KinkedMean, o =>
            Rule(2).IntegrateWithControls(Controlled, [1.0 / 6], o with { Periodization = Periodization.Tent })),
        One("a control variate, `Integrator`", KinkedMean, o =>
            Integrator.IntegrateWithControls(2, Controlled, [1.0 / 6], o with { MaxEvaluations = 4096 })),
        Tuned("gamma and beta marginals", 3 * 2.0 / 7, x => x[0] * x[1],
            Measure.Marginals(new Gamma(3, 1).InverseCumulativeDistribution, new Beta(2, 5).InverseCumulativeDistribution)),
        Tuned("a copula of lognormals", Exp(0.25 * 1.6), x => x[0] * x[1], Measure.GaussianCopula(Equal(2, 0.6), Lognormal, Lognormal)),
        Tuned("the simplex, d = 4", 2 * 24 / 5040.0, x => x[0] * x[0] * x[3], Measure.Simplex(4)),
        Tuned(
            "a product of measures", Exp(0.5) * Sqrt(PI) / 2, x => Exp(x[0] - x[1] * x[1]),
            Measure.Product(Measure.Gaussian(1), Measure.Box([0], [Infinity]))),
        Tuned("a custom disc", PI * (1 - Exp(-1)), x => Exp(-x[0] * x[0] - x[1] * x[1]), Measure.Custom(2, Disc)),
    ];

    public static double[] Filled(int d, double value) => [.. Enumerable.Repeat(value, d)];

    /// <summary>The matrix whose correlations are all the same, but for so many leading variables that are independent.</summary>
    public static double[,] Equal(int d, double correlation, int free = 0)
    {
        double[,] matrix = new double[d, d];
        for (int k = 0; k < d * d; k++) matrix[k / d, k % d] = k / d == k % d ? 1 : Min(k / d, k % d) < free ? 0 : correlation;
        return matrix;
    }

    public static double Ishigami(ReadOnlySpan<double> x) => (1 + 0.1 * Pow(x[2], 4)) * Sin(x[0]) + 7 * Pow(Sin(x[1]), 2);

    /// <summary>The three first-order indices, then the three total ones.</summary>
    public static double[] IshigamiIndices()
    {
        double v1 = Pow(5 + 0.1 * Pow(PI, 4), 2) / 50, v2 = 49.0 / 8, v13 = 0.08 * Pow(PI, 8) / 225, v = v1 + v2 + v13;
        return [v1 / v, v2 / v, 0, (v1 + v13) / v, v2 / v, v13 / v];
    }

    /// <summary>
    /// Given their common factor the variables are independent, which leaves one integral. The trapezoidal rule takes it, in logarithms.
    /// </summary>
    public static double LogEquicorrelated(int d, double correlation, double lower, double upper)
    {
        const double Step = 0.02;
        double own = Sqrt(1 - correlation), reach = 10 + Max(0, lower) / Sqrt(correlation);
        double[] logs = [.. Enumerable.Range(0, (int)((reach + 10) / Step)).Select(k => k * Step - 10).Select(t =>
            Normal.PDFLn(0, 1, t) + d * LogBetween((lower - Sqrt(correlation) * t) / own, (upper - Sqrt(correlation) * t) / own))];
        double top = logs.Max();
        return top + Log(Step * logs.Sum(log => Exp(log - top)));

        // Far out by the asymptotic series, where the upper end no longer counts.
        static double LogBetween(double a, double b) => a > 30
            ? Normal.PDFLn(0, 1, a) + Log((1 - (1 - (3 - (15 - 105 / (a * a)) / (a * a)) / (a * a)) / (a * a)) / a)
            : Log(a > 0 ? Normal.CDF(0, 1, -a) - Normal.CDF(0, 1, -b) : Normal.CDF(0, 1, b) - Normal.CDF(0, 1, a));
    }

    private static double StudentEquicorrelated(int d, double correlation, double lower, double upper, double freedom) =>
        Integrate.GaussLegendre(
            r => 2 * freedom * r * ChiSquared.PDF(freedom, freedom * r * r) * Exp(LogEquicorrelated(d, correlation, r * lower, r * upper)),
            0,
            5, order: 64);

    private static double[] LognormalIndices() => [.. Filled(2, 1 / (Exp(0.25) + 1)), .. Filled(2, 1 - 1 / (Exp(0.25) + 1))];

    private static Estimate[] Indices(SobolIndices indices) => [.. indices.FirstOrder, .. indices.Total];

    private static Example One(string name, double truth, Func<IntegrationOptions, Estimate> run) =>
        new(name, [truth], options => [run(options)]);

    private static Example Tuned(string name, double truth, Integrand integrand, Measure measure) =>
        One(name, truth, options =>
            Integrator.Integrate(measure.Dimension, integrand, options with { Measure = measure, MaxEvaluations = 4096 }));

    private static OnlineRule Rule(int d) => new(new(d, 1, 1, 256)) { MaxThreads = 1 };

    // A standard normal prior, and one observation of 1 with the deviation 1/2.
    private static void Posterior(ReadOnlySpan<double> x, Span<double> values)
    {
        double likelihood = Exp(-2 * (x[0] - 1) * (x[0] - 1));
        (values[0], values[1], values[2]) = (likelihood, x[0] * likelihood, x[0] * x[0] * likelihood);
    }

    private static double PosteriorVariance(ReadOnlySpan<double> m) => m[2] / m[0] - Pow(m[1] / m[0], 2);

    private static void Shifted(ReadOnlySpan<double> x, Span<double> values) =>
        (values[0], values[1]) = (1000 + Exp(x[0]), Pow(1000 + Exp(x[0]), 2));

    // A kinked function, and the kink alone.
    private static void Controlled(ReadOnlySpan<double> x, Span<double> values)
    {
        double excess = Max(x[0] + x[1] - 1, 0);
        (values[0], values[1]) = (excess * Exp(excess / 10), excess);
    }

    private static double Disc(ReadOnlySpan<double> u, Span<double> point)
    {
        (point[0], point[1]) = (u[0] * Cos(2 * PI * u[1]), u[0] * Sin(2 * PI * u[1]));
        return 2 * PI * u[0];
    }
}
