namespace LatticeGen;

/// <summary>Probabilities of boxes under a normal distribution. They keep their relative accuracy however small they are.</summary>
public static class MultivariateNormal
{
    /// <summary>The probability that every variable lies between its bounds, for 1 to 1,000 variables about 0.</summary>
    /// <param name="lower">May hold negative infinity.</param>
    /// <param name="upper">May hold positive infinity.</param>
    /// <param name="covariance">Symmetric and positive semi-definite. It may be singular, and rounded to 7 digits.</param>
    /// <param name="options">With no tolerance and no budget: a relative tolerance of 1e-3, within 2^20 evaluations.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public static Estimate Probability(
        ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, double[,] covariance,
        IntegrationOptions? options = null, CancellationToken cancellationToken = default) =>
            BoxProbability.Of(new(lower, upper, [], covariance), double.PositiveInfinity, isLog: false, options, cancellationToken);

    /// <summary>The same about a mean.</summary>
    public static Estimate Probability(
        ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, ReadOnlySpan<double> mean, double[,] covariance,
        IntegrationOptions? options = null, CancellationToken cancellationToken = default) =>
            BoxProbability.Of(
                StandardBox.About(lower, upper, mean, covariance), double.PositiveInfinity, isLog: false, options, cancellationToken);

    /// <summary>The natural logarithm of the probability, however small. Either tolerance bounds its half-width.</summary>
    public static Estimate LogProbability(
        ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, double[,] covariance,
        IntegrationOptions? options = null, CancellationToken cancellationToken = default) =>
            BoxProbability.Of(new(lower, upper, [], covariance), double.PositiveInfinity, isLog: true, options, cancellationToken);

    /// <summary>The logarithm, about a mean.</summary>
    public static Estimate LogProbability(
        ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, ReadOnlySpan<double> mean, double[,] covariance,
        IntegrationOptions? options = null, CancellationToken cancellationToken = default) =>
            BoxProbability.Of(
                StandardBox.About(lower, upper, mean, covariance), double.PositiveInfinity, isLog: true, options, cancellationToken);
}
