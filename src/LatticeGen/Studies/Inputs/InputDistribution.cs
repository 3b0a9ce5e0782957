using LatticeGen.Core;
using Laws = MathNet.Numerics.Distributions;

namespace LatticeGen;

/// <summary>The distribution of one input of a model. A parameter that is out of range gives an <see cref="ArgumentException"/>.</summary>
public sealed class InputDistribution
{
    // Probabilities that were typed with two decimals, such as three of 0.33, miss 1 by up to this.
    private const double TypedSum = 0.0101;

    private readonly string text;
    private readonly Func<double, double> quantile;

    private InputDistribution(string family, double[] parameters, Func<double, double> quantile)
        : this($"{family}({NumberText.Join(", ", parameters)})", quantile)
    {
    }

    private InputDistribution(string text, Func<double, double> quantile)
    {
        (this.text, this.quantile) = (text, quantile);
        if (!double.IsFinite(Quantile(0)) || !double.IsFinite(Quantile(1)))
            throw new ArgumentException($"The values of {text} reach beyond the largest number, 1e308.");
    }

    internal bool IsConstant { get; private init; }

    /// <summary>Where it is a simple function of a standard normal variable, that function.</summary>
    internal Func<double, double>? OfScore { get; private init; }

    /// <summary>Reads what a sheet of inputs holds, such as <c>normal(10, 2)</c> or <c>lognormal(mean=30, sd=3)</c>.</summary>
    /// <exception cref="FormatException">The message gives the cause.</exception>
    public static InputDistribution Parse(string text) => DistributionText.Parse(text ?? throw new ArgumentNullException(nameof(text)));

    /// <summary>Evenly spread between two ends.</summary>
    public static InputDistribution Uniform(double min, double max) =>
        new("uniform", [.. Ends(min, max)], p => Math.Min(Laws.ContinuousUniform.InvCDF(min, max, p), max));

    /// <summary>Between two positive ends, with its logarithm evenly spread.</summary>
    public static InputDistribution LogUniform(double min, double max) => new(
        "loguniform", [.. Ends(Positive(min, nameof(min)), max)],
        p => Math.Clamp(Math.Exp(Laws.ContinuousUniform.InvCDF(Math.Log(min), Math.Log(max), p)), min, max));

    /// <summary>By its mean and its standard deviation.</summary>
    public static InputDistribution Normal(double mean, double sd) =>
        OfNormal("normal", [Finite(mean, nameof(mean)), Positive(sd, nameof(sd))], z => mean + sd * z);

    /// <summary>A normal distribution with this mean and standard deviation, which is then cut off. An end may be infinite.</summary>
    public static InputDistribution TruncatedNormal(double mean, double sd, double min, double max)
    {
        double[] parameters = [Finite(mean, nameof(mean)), Positive(sd, nameof(sd)), min, Above(min, max)];
        Func<double, double> score = Quantiles.TruncatedScore((min - mean) / sd, (max - mean) / sd);
        return new("truncatednormal", parameters, p => Math.Clamp(mean + sd * score(p), min, max));
    }

    /// <summary>By the mean and the standard deviation of its natural logarithm.</summary>
    public static InputDistribution LogNormal(double mu, double sigma) =>
        OfNormal("lognormal", [Finite(mu, nameof(mu)), Positive(sigma, nameof(sigma))], z => Math.Exp(mu + sigma * z));

    /// <summary>By its ends and its most likely value.</summary>
    public static InputDistribution Triangular(double min, double mode, double max)
    {
        Ends(min, max);
        if (!(min <= mode && mode <= max))
            throw Require.OutOfRange(nameof(mode), $"mode must lie between min = {min} and max = {max}, but is {mode}.");
        return new("triangular", [min, mode, max], p => Math.Clamp(Laws.Triangular.InvCDF(min, max, mode, p), min, max));
    }

    /// <summary>With a density in proportion to (x - min)^(alpha - 1) (max - x)^(beta - 1).</summary>
    public static InputDistribution Beta(double alpha, double beta, double min = 0, double max = 1) => new(
        "beta", [Shape(alpha, nameof(alpha)), Shape(beta, nameof(beta)), .. Ends(min, max)],
        p => Math.Min(min + (max - min) * Quantiles.Beta(alpha, beta, p), max));

    /// <summary>With the mean shape times scale.</summary>
    public static InputDistribution Gamma(double shape, double scale) =>
        new("gamma", [Shape(shape, nameof(shape)), Positive(scale, nameof(scale))], p => scale * Quantiles.Gamma(shape, p));

    /// <summary>With P(X > x) = exp(-(x / scale)^shape).</summary>
    public static InputDistribution Weibull(double shape, double scale) => new(
        "weibull", [Positive(shape, nameof(shape)), Positive(scale, nameof(scale))],
        p => scale * Math.Pow(Quantiles.Exponential(p), 1 / shape));

    /// <summary>With the mean 1 / rate.</summary>
    public static InputDistribution Exponential(double rate) =>
        new("exponential", [Positive(rate, nameof(rate))], p => Quantiles.Exponential(p) / rate);

    /// <summary>Of largest values, with P(X &lt;= x) = exp(-exp(-(x - location) / scale)).</summary>
    public static InputDistribution Gumbel(double location, double scale) => new(
        "gumbel", [Finite(location, nameof(location)), Positive(scale, nameof(scale))], p => location - scale * Math.Log(-Math.Log(p)));

    /// <summary>One of some values, with probabilities that sum to 1. With none given, all are equally likely.</summary>
    public static InputDistribution Discrete(ReadOnlySpan<double> values, ReadOnlySpan<double> probabilities = default)
    {
        if (values.IsEmpty) throw Require.Invalid(nameof(values), $"A discrete distribution needs at least one value.");
        Require.Finite(values, nameof(values));
        double[] shares = probabilities.IsEmpty ? [.. Enumerable.Repeat(1.0 / values.Length, values.Length)] : [.. probabilities];
        Require.Length(shares.Length, values.Length, nameof(probabilities));
        double sum = shares.Sum();
        if (shares.Min() < 0 || !(Math.Abs(sum - 1) <= TypedSum))
            throw Require.Invalid(nameof(probabilities), $"The probabilities must be at least 0 and sum to 1, but their sum is {sum}.");
        (double Value, double Share)[] atoms = [.. values.ToArray().Zip(shares).Where(atom => atom.Second > 0).Order()];
        double[] cumulative = new double[atoms.Length];
        for (int k = 0; k < atoms.Length; k++) cumulative[k] = atoms[k].Share + (k == 0 ? 0 : cumulative[k - 1]);
        string listed = string.Join(", ", atoms.Select(atom => $"{NumberText.Of(atom.Value)}: {NumberText.Of(atom.Share)}"));
        return new($"discrete({listed})", p => atoms[Laws.Categorical.InvCDFWithCumulativeDistribution(cumulative, p)].Value);
    }

    /// <summary>Always the same value.</summary>
    public static InputDistribution Constant(double value) => new("constant", [Finite(value, nameof(value))], _ => value)
    {
        IsConstant = true,
        OfScore = _ => value,
    };

    /// <summary>The value that the input stays below with this probability. Each tail ends at a probability of 2^-53.</summary>
    public double Quantile(double probability) => probability is >= 0 and <= 1
        ? quantile(Math.Clamp(probability, DoubleDouble.Roundoff, 1 - DoubleDouble.Roundoff))
        : throw Require.OutOfRange(nameof(probability), $"probability must lie in [0, 1], but is {probability}.");

    /// <summary>Text that <see cref="Parse"/> reads back exactly.</summary>
    /// <remarks>Journals hold its hash, so it is never reworded.</remarks>
    public override string ToString() => text;

    internal static double Positive(double value, string name) =>
        value is > 0 and <= double.MaxValue
            ? value
            : throw Require.OutOfRange(name, $"{name} must be positive and finite, but is {value}.");

    private static InputDistribution OfNormal(string family, double[] parameters, Func<double, double> ofScore) =>
        new(family, parameters, p => ofScore(StandardNormal.InverseCdf(p))) { OfScore = ofScore };

    private static double Finite(double value, string name) =>
        double.IsFinite(value) ? value : throw Require.OutOfRange(name, $"{name} must be finite, but is {value}.");

    private static double Shape(double value, string name) => value is >= Quantiles.LeastShape and <= Quantiles.MostShape
        ? value
        : throw Require.OutOfRange(name, $"{name} must lie between {Quantiles.LeastShape} and {Quantiles.MostShape}, but is {value}.");

    private static double Above(double min, double max) =>
        min < max ? max : throw Require.OutOfRange(nameof(max), $"max must be above min = {min}, but is {max}.");

    private static double[] Ends(double min, double max) => [Finite(min, nameof(min)), Above(min, Finite(max, nameof(max)))];
}
