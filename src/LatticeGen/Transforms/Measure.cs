using LatticeGen.Core;

namespace LatticeGen;

/// <summary>What to integrate against, in place of the unit cube: a map from the cube, with a weight for each point.</summary>
/// <remarks>No measure maps a point of the closed cube to an infinity or a NaN.</remarks>
public abstract class Measure
{
    private protected Measure(int dimension) => Dimension = dimension;

    /// <summary>The number of variables, which must equal the source's.</summary>
    public int Dimension { get; }

    /// <summary>Whether any point has a weight other than 1.</summary>
    internal virtual bool HasWeights => false;

    /// <summary>Bounds, in units of roundoff, how far its weight is off on average.</summary>
    internal virtual int Roundings => HasWeights ? 2 * Dimension : 0;

    internal virtual bool HasInfiniteSides => false;

    /// <summary>Whether it has no mass at all, so that every integral is exactly 0.</summary>
    internal virtual bool IsEmpty => false;

    /// <summary>Whether it is a distribution of independent variables.</summary>
    internal virtual bool IsIndependent => false;

    /// <summary>Whether its own map changes nothing.</summary>
    internal virtual bool IsIdentity => false;

    /// <summary>Whether its own map starts from standard normal variables, and not from uniform ones.</summary>
    internal virtual bool TakesNormals => false;

    /// <summary>
    /// Lebesgue measure on a box, whose ends may be infinite: the result is the integral, not the mean. An infinite
    /// end is reached by a rational map, on a scale of 1 about the finite bound or 0. The integrand should fall faster than 1/x^2.
    /// </summary>
    public static Measure Box(ReadOnlySpan<double> lower, ReadOnlySpan<double> upper) => new BoxMeasure(lower, upper, normalized: false);

    /// <summary>
    /// The same, for an integrand that lies about <paramref name="centre"/> and is about <paramref name="scale"/> wide along
    /// each infinite side. A finite bound of such a side only cuts it off. For a finite side the two are ignored.
    /// </summary>
    public static Measure Box(
        ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, ReadOnlySpan<double> centre, ReadOnlySpan<double> scale) =>
            new BoxMeasure(lower, upper, normalized: false).About(centre, scale);

    /// <summary>The uniform distribution on a finite box: the result is the mean.</summary>
    public static Measure Uniform(ReadOnlySpan<double> lower, ReadOnlySpan<double> upper) => new BoxMeasure(lower, upper, normalized: true);

    /// <summary>d independent standard normal variables, at most 1,000,000.</summary>
    public static Measure Gaussian(int d) =>
        Gaussian(new double[Require.InRange(d, 1, Limits.MaxVariables, nameof(d))], Enumerable.Repeat(1.0, d).ToArray());

    /// <summary>Independent normal variables.</summary>
    public static Measure Gaussian(ReadOnlySpan<double> mean, ReadOnlySpan<double> standardDeviations) =>
        new IndependentGaussian(mean, standardDeviations);

    /// <summary>Correlated normal variables, at most 1,024, with a symmetric positive semi-definite covariance.</summary>
    [System.Diagnostics.CodeAnalysis.SuppressMessage(
        "ApiDesign", "RS0027", Justification = "It shipped first, and the longer overload has no optional parameter.")]
    public static Measure Gaussian(
        ReadOnlySpan<double> mean, double[,] covariance, Factorization factorization = Factorization.PrincipalComponents) =>
            Gaussian(mean, covariance, factorization, roundingTolerance: 0);

    /// <summary>The same, for a covariance that was rounded, as to single precision. Its negative eigenvalues are taken as 0.</summary>
    /// <param name="mean">The means.</param>
    /// <param name="covariance">The covariances.</param>
    /// <param name="factorization">How to factor it.</param>
    /// <param name="roundingTolerance">
    /// How negative an eigenvalue of the correlation matrix may be, as a share of the largest: 0 to 0.01. For floats, 1e-6.
    /// </param>
    public static Measure Gaussian(ReadOnlySpan<double> mean, double[,] covariance, Factorization factorization, double roundingTolerance)
    {
        double[][] factor = CovarianceFactor.Of(covariance, mean.Length, factorization, roundingTolerance);
        return new CorrelatedGaussian(mean, factor, Fingerprint.Of<double>([.. covariance.Cast<double>()]) + " " + factorization);
    }

    /// <summary>
    /// A standard Brownian path at <paramref name="steps"/> equal steps, the last at the time <paramref name="horizon"/>.
    /// </summary>
    public static Measure BrownianMotion(int steps, double horizon, PathConstruction construction = PathConstruction.Bridge)
    {
        Require.InRange(steps, 1, Limits.MaxVariables, nameof(steps));
        if (horizon is not (> 0 and <= double.MaxValue))
            throw Require.OutOfRange(nameof(horizon), $"horizon must be positive and finite, but is {horizon}.");
        return BrownianMotion([.. Enumerable.Range(1, steps).Select(i => horizon * ((double)i / steps))], construction);
    }

    /// <summary>A standard Brownian path from W(0) = 0, at positive, increasing times. The integrand gets W at each time.</summary>
    public static Measure BrownianMotion(ReadOnlySpan<double> times, PathConstruction construction = PathConstruction.Bridge) =>
        BrownianPath.Create(times, construction);

    /// <summary>
    /// Independent variables, each given by its quantile function, such as a MathNet distribution's InverseCumulativeDistribution.
    /// </summary>
    /// <remarks>
    /// A function is called only between 2^-53 and 1 - 2^-53. Where it is not finite within 1e-6 of an end, its last finite
    /// value is used. With several threads it must be safe to call from them.
    /// </remarks>
    public static Measure Marginals(params Func<double, double>[] quantiles) => new Marginals(quantiles, null);

    /// <summary>At most 1,024 variables with these quantile functions, whose normal scores have this correlation matrix.</summary>
    public static Measure GaussianCopula(double[,] correlation, params Func<double, double>[] quantiles) =>
        new Marginals(quantiles, correlation ?? throw new ArgumentNullException(nameof(correlation)));

    /// <summary>
    /// The uniform distribution of d positive variables whose sum is below 1. The result is the mean; the volume is 1 / d!.
    /// </summary>
    public static Measure Simplex(int d) => new SimplexMeasure(d);

    /// <summary>Independent measures. The integrand gets their variables one after another.</summary>
    public static Measure Product(params Measure[] factors) =>
        new ProductMeasure([.. factors ?? throw new ArgumentNullException(nameof(factors))]);

    /// <summary>
    /// A measure of your own, as a map from the cube with a weight. With several threads it must be safe to call from them.
    /// </summary>
    public static Measure Custom(int d, CubeMap map) => new CustomMeasure(d, map);

    /// <summary>Maps one point of the cube [0, 1]^d, and returns the factor that multiplies the integrand there.</summary>
    public double Map(ReadOnlySpan<double> unit, Span<double> point)
    {
        Require.Length(unit.Length, Dimension, nameof(unit));
        Require.Length(point.Length, Dimension, nameof(point));
        Span<double> copy = Dimension <= 256 ? stackalloc double[Dimension] : new double[Dimension];
        for (int j = 0; j < copy.Length; j++)
        {
            copy[j] = unit[j] is >= 0 and <= 1
                ? unit[j]
                : throw Require.OutOfRange(nameof(unit), $"unit[{j}] must lie in [0, 1], but is {unit[j]}.");
        }

        if (TakesNormals) StandardNormal.FromUniform(copy);
        double weight = 1;
        Apply(copy, point, new(ref weight));
        return weight;
    }

    /// <summary>Maps a block of uniforms or normals, held coordinate by coordinate, and multiplies the points' weights.</summary>
    internal abstract void Apply(Span<double> source, Span<double> points, Span<double> weights);

    /// <summary>Marks the mapped points that lie at the last place before an end of the domain. Its variables start at the first.</summary>
    internal virtual void MarkEnds(ref Block block, int first)
    {
    }

    /// <summary>A likely reason why an integrand is not finite at this point, if the point suggests one.</summary>
    internal virtual string? Hint(ReadOnlySpan<double> point, int first) => null;

    /// <summary>Where the variables are independent: the uniform or normal variable that this one is made from.</summary>
    internal virtual int SourceOf(int variable) => variable;

    /// <summary>The same measure, mapped so as to favour no place that its user did not name.</summary>
    internal virtual Measure ForTuning() => this;

    /// <summary>Text that differs between measures that map differently. Checkpoints hold it: never reword it.</summary>
    internal abstract string Describe();

    private protected static int CheckDimension(int length, string name) =>
        length > 0 ? length : throw Require.Invalid(name, $"{name} must have at least one value.");
}
