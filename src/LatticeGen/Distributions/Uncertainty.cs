namespace LatticeGen;

/// <summary>The distribution of a model's output: quantiles, shortfalls and probabilities, each with its interval.</summary>
public static class Uncertainty
{
    /// <summary>Runs a model once, and keeps what is needed to answer any question about its output.</summary>
    /// <param name="d">The number of variables.</param>
    /// <param name="model">The function. It must be finite.</param>
    /// <param name="options">As for <see cref="Integrator"/>. A tolerance is on the mean.</param>
    /// <param name="cancellationToken">Stops the run.</param>
    /// <exception cref="NonFiniteIntegrandException">The model gave NaN or an infinity.</exception>
    public static OutputDistribution Propagate(
        int d, Integrand model, IntegrationOptions? options = null, CancellationToken cancellationToken = default) =>
            DistributionRun.Propagate(d, 1, () => BlockIntegrand.Of(model), options, cancellationToken)[0];

    /// <summary>The same for 1 to 1,000 outputs, from one set of calls.</summary>
    public static OutputDistribution[] Propagate(
        int d, int outputs, VectorIntegrand model, IntegrationOptions? options = null, CancellationToken cancellationToken = default) =>
            DistributionRun.Propagate(d, outputs, () => BlockIntegrand.Of(outputs, model), options, cancellationToken);

    /// <summary>
    /// Estimates one far quantile, such as that at 1 - 1e-6. It searches for that tail as <see cref="Reliability"/> does for failures,
    /// and puts most of its points there.
    /// </summary>
    /// <param name="d">The number of variables.</param>
    /// <param name="model">The function. It must be finite.</param>
    /// <param name="level">From 1e-15 to 1 - 1e-15.</param>
    /// <param name="options">As for <see cref="Integrator"/>. A tolerance is on the result. Failed calls cannot be skipped.</param>
    /// <param name="cancellationToken">Stops the run.</param>
    /// <exception cref="NonFiniteIntegrandException">The model gave NaN or an infinity.</exception>
    public static Estimate Quantile(
        int d, Integrand model, double level, IntegrationOptions? options = null, CancellationToken cancellationToken = default) =>
            DistributionRun.Tail(d, model, FarFigure.Quantile(level), options, cancellationToken);

    /// <summary>Estimates the mean of the largest values, which have the probability 1 - level. It searches in the same way.</summary>
    /// <inheritdoc cref="Quantile" path="/param|/exception"/>
    public static Estimate ExpectedShortfall(
        int d, Integrand model, double level, IntegrationOptions? options = null, CancellationToken cancellationToken = default) =>
            DistributionRun.Tail(d, model, FarFigure.Shortfall(level), options, cancellationToken);
}
