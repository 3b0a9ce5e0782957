using MathNet.Numerics;
using static LatticeGen.InputDistribution;

namespace LatticeGen;

/// <summary>One way to give a family's parameters.</summary>
internal sealed record Parametrisation(string Family, string[] Names, Func<double[], InputDistribution> Make)
{
    public override string ToString() => $"{Family}({string.Join(", ", Names)})";
}

/// <summary>The families that a sheet may name. Parameters without names go to a family's first row that takes so many.</summary>
internal static class DistributionFamilies
{
    public const string DiscreteFamily = "discrete";

    public static IReadOnlyList<Parametrisation> All { get; } =
    [
        new("uniform", ["min", "max"], p => Uniform(p[0], p[1])),
        new("loguniform", ["min", "max"], p => LogUniform(p[0], p[1])),
        new("normal", ["mean", "sd"], p => Normal(p[0], p[1])),
        new("normal", ["mu", "sigma"], p => Normal(p[0], p[1])),
        new("truncatednormal", ["mean", "sd", "min", "max"], p => TruncatedNormal(p[0], p[1], p[2], p[3])),
        new("truncatednormal", ["mu", "sigma", "min", "max"], p => TruncatedNormal(p[0], p[1], p[2], p[3])),
        new("lognormal", ["mu", "sigma"], p => LogNormal(p[0], p[1])),
        new("lognormal", ["mean", "sd"], p => LogNormalOfMoments(Positive(p[0], "mean"), Positive(p[1], "sd"))),
        new("triangular", ["min", "mode", "max"], p => Triangular(p[0], p[1], p[2])),
        new("beta", ["alpha", "beta"], p => Beta(p[0], p[1])),
        new("beta", ["alpha", "beta", "min", "max"], p => Beta(p[0], p[1], p[2], p[3])),
        new("gamma", ["shape", "scale"], p => Gamma(p[0], p[1])),
        new("gamma", ["shape", "rate"], p => Gamma(p[0], 1 / Positive(p[1], "rate"))),
        new("weibull", ["shape", "scale"], p => Weibull(p[0], p[1])),
        new("exponential", ["rate"], p => Exponential(p[0])),
        new("exponential", ["mean"], p => Exponential(1 / Positive(p[0], "mean"))),
        new("exponential", ["scale"], p => Exponential(1 / Positive(p[0], "scale"))),
        new("gumbel", ["location", "scale"], p => Gumbel(p[0], p[1])),
        new("gumbel", ["mean", "sd"], p => GumbelOfMoments(p[0], Positive(p[1], "sd"))),
        new("constant", ["value"], p => Constant(p[0])),
    ];

    /// <summary>The usual name of a family or a parameter, in small letters and without spaces, hyphens and underscores.</summary>
    public static string Usual(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant() switch
    {
        "gaussian" => "normal",
        "truncnormal" or "truncnorm" => "truncatednormal",
        "std" or "stdev" or "stddev" or "standarddeviation" => "sd",
        "lower" or "low" or "minimum" => "min",
        "upper" or "high" or "maximum" => "max",
        "loc" => "location",
        "lambda" => "rate",
        string usual => usual,
    };

    private static InputDistribution LogNormalOfMoments(double mean, double sd)
    {
        double square = sd / mean * (sd / mean);
        double variance = square < 1e-8 ? square : Math.Log(1 + square);
        return LogNormal(Math.Log(mean) - variance / 2, Math.Sqrt(variance));
    }

    private static InputDistribution GumbelOfMoments(double mean, double sd)
    {
        double scale = sd * Math.Sqrt(6) / Math.PI;
        return Gumbel(mean - Constants.EulerMascheroni * scale, scale);
    }
}
