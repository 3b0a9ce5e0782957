namespace LatticeGen;

/// <summary>Probabilities of boxes under Student's t: normal variables over the root of one chi-squared variable's mean square.</summary>
public static class MultivariateStudent
{
    /// <summary>The probability that every variable lies between its bounds, for 1 to 1,000 variables about 0.</summary>
    /// <param name="lower">May hold negative infinity.</param>
    /// <param name="upper">May hold positive infinity.</param>
    /// <param name="covariance">That of the normal variables, also called the scale matrix. It may be singular.</param>
    /// <param name="degreesOfFreedom">Any real number from 0.001 on; infinity gives the normal distribution.</param>
    /// <param name="options">With no tolerance and no budget: a relative tolerance of 1e-3, within 2^20 evaluations.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public static Estimate Probability(
        ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, double[,] covariance, double degreesOfFreedom,
        IntegrationOptions? options = null, CancellationToken cancellationToken = default) =>
            BoxProbability.Of(new(lower, upper, [], covariance), Checked(degreesOfFreedom), isLog: false, options, cancellationToken);

    /// <summary>The same about a centre, which is added to the variables.</summary>
    public static Estimate Probability(
        ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, ReadOnlySpan<double> mean, double[,] covariance, double degreesOfFreedom,
        IntegrationOptions? options = null, CancellationToken cancellationToken = default) =>
            BoxProbability.Of(
                StandardBox.About(lower, upper, mean, covariance), Checked(degreesOfFreedom), isLog: false, options, cancellationToken);

    /// <summary>The natural logarithm of the probability, however small. Either tolerance bounds its half-width.</summary>
    public static Estimate LogProbability(
        ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, double[,] covariance, double degreesOfFreedom,
        IntegrationOptions? options = null, CancellationToken cancellationToken = default) =>
            BoxProbability.Of(new(lower, upper, [], covariance), Checked(degreesOfFreedom), isLog: true, options, cancellationToken);

    /// <summary>The logarithm, about a centre.</summary>
    public static Estimate LogProbability(
        ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, ReadOnlySpan<double> mean, double[,] covariance, double degreesOfFreedom,
        IntegrationOptions? options = null, CancellationToken cancellationToken = default) =>
            BoxProbability.Of(
                StandardBox.About(lower, upper, mean, covariance), Checked(degreesOfFreedom), isLog: true, options, cancellationToken);

    private static double Checked(double degreesOfFreedom) => degreesOfFreedom >= 1e-3 ? degreesOfFreedom : throw Require.OutOfRange(
        nameof(degreesOfFreedom), $"degreesOfFreedom must be above 0, and at least 0.001, but is {degreesOfFreedom}.");
}
