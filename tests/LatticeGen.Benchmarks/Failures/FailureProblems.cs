using static System.Math;

namespace LatticeGen.Benchmarks;

/// <summary>A system that fails where its margin is 0 or less.</summary>
/// <param name="Name">As the tables and peer.csv have it.</param>
/// <param name="Dimension">The number of variables.</param>
/// <param name="Margin">Safe to call from several threads.</param>
/// <param name="Measure">The variables' distribution; null for the unit cube.</param>
/// <param name="Probability">Of failure, to five digits, from references.py.</param>
internal sealed record FailureProblem(string Name, int Dimension, Integrand Margin, Measure? Measure, double Probability);

/// <summary>The problems of the benchmark of failure probabilities. The peer has its own copy of each margin, in margins.py.</summary>
internal static class FailureProblems
{
    public static FailureProblem[] All { get; } =
    [
        Normal("four-branch", 2, FourBranch, 2.2228e-3),
        Normal("product", 2, z => 12.5 - Abs(z[0] * z[1]), 8.0351e-7),
        Normal("sum-10", 10, z => 5 * Sqrt(10) - Sum(z), 2.8665e-7),
        Normal("two-sided-sum-10", 10, z => 4 * Sqrt(10) - Abs(Sum(z)), 6.3342e-5),
        Normal("sum-100", 100, z => 40 - Sum(z), 3.1671e-5),

        // Far from the origin.
        Normal("far-plane", 30, FarPlane, 1.2798e-12),
        Normal("lognormal-beam", 6, LognormalBeam, 5.3958e-10),

        // Curved.
        Normal("convex-10", 10, z => Paraboloid(z, 4, .15), 6.5799e-7),
        Normal("concave-100", 100, z => Paraboloid(z, 6, -.02), 5.7778e-5),
        Normal("two-horns", 2, z => 6 - z[1] - .4 * Sq(z[0] - .15), 3.0196e-4),
        Normal("waves", 2, z => 5 + Sin(4 * z[0]) - .25 * z[0] - z[1], 1.0566e-5),
        Normal("outside-sphere", 5, z => 7 - Sqrt(Sq(z[0] - 1) + SumOfSquares(z[1..])), 4.3518e-8),
        Normal("island", 3, z => Sqrt(Sq(z[0] - 3) + Sq(z[1] + 3) + Sq(z[2] - 2)) - 1, 1.8117e-5),

        // Systems. Near the origin, the margin of hidden-mode falls towards a mode that has under 1% of the probability.
        Normal("parallel-5", 6, Parallel, 1.4520e-8),
        Normal("series-20", 21, Series, 1.2149e-5),
        Normal("three-of-twelve", 12, ThreeOfTwelve, 3.6072e-6),
        Normal("hidden-mode", 4, z => Min(5 - Along(z[..2]), 10 * (4 - Along(z[2..]))), 3.1958e-5),
        Normal("first-passage", 50, FirstPassage, 1.6053e-5),

        // Skewed and bounded variables.
        Skewed("lognormal-sum", [.. Copies(10, u => Lognormal(u, 1))], x => 120 - Sum(x), 1.7386e-5),
        Skewed("exponential-sum", [.. Copies(20, Exponential)], x => Sum(x) - 7, 4.4402e-5),
        Skewed("weibull-gumbel", [u => 12 * Weibull(u, 16), u => 1 - .35 * Log(-Log(u))], x => x[0] - x[1], 9.9785e-11),
        Skewed("weakest-link", [u => Lognormal(u, .25), .. Copies(15, u => 3.3 * Weibull(u, 8))], WeakestLink, 7.0938e-3),
        new("cube-corner", 6, u => Sum(u) - .2, null, 8.8889e-8),
        new("fibre-bundle", 8, FibreBundle, null, 1.2616e-5),
    ];

    private static FailureProblem Normal(string name, int d, Integrand margin, double probability) =>
        new(name, d, margin, Measure.Gaussian(d), probability);

    private static FailureProblem Skewed(string name, Func<double, double>[] quantiles, Integrand margin, double probability) =>
        new(name, quantiles.Length, margin, Measure.Marginals(quantiles), probability);

    private static double FourBranch(ReadOnlySpan<double> z)
    {
        double across = z[0] - z[1];
        return Min(3 + .1 * Sq(across) - Abs(Along(z)), 7 / Sqrt(2) - Abs(across));
    }

    // A plane at a distance of 7, in which variable j has the weight 1 / j.
    private static double FarPlane(ReadOnlySpan<double> z)
    {
        double sum = 0, squares = 0;
        for (int j = 1; j <= z.Length; j++)
        {
            sum += z[j - 1] / j;
            squares += 1.0 / (j * j);
        }

        return 7 - sum / Sqrt(squares);
    }

    // A timber beam's strength less its bending stress, in megapascals. The boundary is a plane, but the margin is far from linear.
    private static double LognormalBeam(ReadOnlySpan<double> z)
    {
        double strength = 40 * Exp(.1 * z[0]), width = 100 * Exp(.02 * z[1]), depth = 200 * Exp(.02 * z[2]);
        double load = 1.5 * Exp(.25 * z[3]), span = 5000 * Exp(.01 * z[4]), model = Exp(.08 * z[5]);
        return strength - model * .75 * load * Sq(span) / (width * Sq(depth));
    }

    // Its axis is the diagonal. A positive curvature bends the boundary away from the origin.
    private static double Paraboloid(ReadOnlySpan<double> z, double distance, double curvature)
    {
        double height = Along(z);
        return distance - height + curvature * (SumOfSquares(z) - Sq(height));
    }

    // Fails when all its components do. They share the load z[0].
    private static double Parallel(ReadOnlySpan<double> z)
    {
        double margin = double.NegativeInfinity;
        for (int j = 1; j < z.Length; j++) margin = Max(margin, 2.5 + .25 * j - .6 * z[0] - .8 * z[j]);
        return margin;
    }

    // Fails when any of its components does.
    private static double Series(ReadOnlySpan<double> z)
    {
        double margin = double.PositiveInfinity;
        for (int j = 1; j < z.Length; j++) margin = Min(margin, 4.5 + .05 * j - .6 * z[0] - .8 * z[j]);
        return margin;
    }

    // Fails when any three components do, and so has 220 equal modes.
    private static double ThreeOfTwelve(ReadOnlySpan<double> z)
    {
        Span<double> sorted = stackalloc double[12];
        z.CopyTo(sorted);
        sorted.Sort();
        return 2.8 - sorted[^3];
    }

    // Fails if a random walk ever reaches 30.
    private static double FirstPassage(ReadOnlySpan<double> z)
    {
        double position = 0, highest = double.NegativeInfinity;
        foreach (double step in z) highest = Max(highest, position += step);
        return 30 - highest;
    }

    // A chain under the load x[0].
    private static double WeakestLink(ReadOnlySpan<double> x)
    {
        double weakest = double.PositiveInfinity;
        foreach (double strength in x[1..]) weakest = Min(weakest, strength);
        return weakest - x[0];
    }

    // Eight brittle fibres, of which those that have not broken share a load equally.
    private static double FibreBundle(ReadOnlySpan<double> u)
    {
        Span<double> sorted = stackalloc double[8];
        u.CopyTo(sorted);
        sorted.Sort();
        double capacity = 0;
        for (int k = 0; k < 8; k++) capacity = Max(capacity, (8 - k) * Weibull(sorted[k], 5));
        return capacity - 2.8;
    }

    private static IEnumerable<Func<double, double>> Copies(int count, Func<double, double> quantile) => Enumerable.Repeat(quantile, count);

    private static double Exponential(double u) => -Log(Max(1 - u, 1e-16));

    private static double Weibull(double u, double shape) => Pow(Exponential(u), 1 / shape);

    private static double Lognormal(double u, double sigma) => Exp(sigma * StandardNormal.InverseCdf(u));

    private static double Sq(double x) => x * x;

    // The coordinate along the diagonal, which is itself standard normal.
    private static double Along(ReadOnlySpan<double> z) => Sum(z) / Sqrt(z.Length);

    private static double Sum(ReadOnlySpan<double> x)
    {
        double sum = 0;
        foreach (double term in x) sum += term;
        return sum;
    }

    private static double SumOfSquares(ReadOnlySpan<double> x)
    {
        double sum = 0;
        foreach (double term in x) sum += term * term;
        return sum;
    }
}
