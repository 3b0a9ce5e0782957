using MathNet.Numerics;

namespace LatticeGen.Cli;

/// <summary>The variance of one replication against M, or for deterministic CBC its squared error.</summary>
internal sealed record Curve(int D, string Function, string Method, (int M, double Variance)[] Points)
{
    /// <summary>Smaller variances are rounding noise, and are left out of fits.</summary>
    public const double Floor = 1e-29;

    /// <summary>The least-squares slope of log variance on log M, over all points above the floor.</summary>
    public double Slope => Points.Where(point => point.Variance >= Floor).ToArray() is { Length: >= 2 } kept
        ? Fit.Line([.. kept.Select(point => Math.Log(point.M))], [.. kept.Select(point => Math.Log(point.Variance))]).B
        : double.NaN;
}

/// <summary>The paper's second experiment: f1 to f4 with alpha = 1, gammaDecay = 2, the stable policy and 50 replications.</summary>
internal static class Convergence
{
    public const int Replications = 50;

    public static readonly string[] Methods = ["best of r", "table of 64", "randomized CBC", "deterministic CBC", "Monte Carlo"];

    private static readonly int[] Dimensions = [2, 20];
    private static readonly int[] Sizes = [.. Enumerable.Range(5, 9).Select(power => 1 << power)];

    /// <summary>The slope that the paper fits for best of r.</summary>
    public static double PaperSlope(int d, string function) =>
        (d == 2 ? [-5.67, -7.30, -7.04, -9.16] : (double[])[-4.21, -4.09, -5.46, -6.77])[Array.IndexOf(TestFunction.PaperNames, function)];

    public static Curve[] Run(long seed, IProgress<double>? progress, CancellationToken cancellation) =>
        [.. Cases.Run([.. from d in Dimensions from method in Methods select (d, method)], c => Run(c.d, c.method, seed, cancellation),
            progress, cancellation).SelectMany(curves => curves)];

    /// <summary>One method's curve for each function.</summary>
    public static Curve[] Run(int d, string method, long seed, CancellationToken cancellation)
    {
        TestFunction[] functions = Array.ConvertAll(TestFunction.PaperNames, name => TestFunction.Named(name, d));
        double[][] variances = Array.ConvertAll(
            Sizes,
            m => Variances(
                functions, new(d, alpha: 1, gammaDecay: 2, m) { Policy = CandidatePolicy.Stable }, method, unchecked(seed * 65536 + m),
                cancellation));
        return [.. TestFunction.PaperNames.Select(
            (name, f) => new Curve(d, name, method, [.. Sizes.Select((m, i) => (m, variances[i][f]))]))];
    }

    private static double[] Variances(TestFunction[] functions, RuleSpec spec, string method, long seed, CancellationToken cancellation)
    {
        bool deterministic = method == "deterministic CBC";
        PointSource source = method switch
        {
            "best of r" => new OnlineRule(spec),
            "table of 64" => LatticeTable.Create(spec, seed, cancellationToken: cancellation),
            "randomized CBC" => new CbcRule(spec.Space, spec.MaxPoints),
            "deterministic CBC" => new FixedRule(CbcRule.Construct(spec.Space, LargestPrime.AtMost(spec.MaxPoints), cancellation)),
            _ => new MonteCarlo(spec.Space.Dimension, spec.MaxPoints),
        };
        Estimate[] estimates = source.Integrate(functions.Length, (x, values) =>
        {
            for (int f = 0; f < values.Length; f++) values[f] = functions[f].Integrand(x) - functions[f].Integral;
        }, new() { Seed = seed, Replications = deterministic ? 1 : Replications, RandomShift = !deterministic }, cancellation);
        return Array.ConvertAll(estimates, e => deterministic ? e.Value * e.Value : Replications * e.StandardError * e.StandardError);
    }
}
