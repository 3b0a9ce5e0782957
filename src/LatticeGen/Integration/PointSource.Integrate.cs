namespace LatticeGen;

public abstract partial class PointSource
{
    /// <summary>Estimates an integral from independent replications, each the mean of the integrand over one point set.</summary>
    /// <param name="integrand">The function. Its exceptions reach the caller as they are.</param>
    /// <param name="options">Null means 32 shifted replications over the unit cube, with a fresh seed, on the calling thread.</param>
    /// <param name="cancellationToken">Stops the run, also within a replication.</param>
    /// <exception cref="NonFiniteIntegrandException">The integrand gave NaN or an infinity.</exception>
    public Estimate Integrate(Integrand integrand, IntegrationOptions? options = null, CancellationToken cancellationToken = default) =>
        IntegrationRun.Execute(this, () => BlockIntegrand.Of(integrand), options, cancellationToken)[0];

    /// <summary>Estimates the integrals of 1 to 100,000 components in one pass over the points.</summary>
    /// <inheritdoc cref="Integrate(Integrand, IntegrationOptions?, CancellationToken)" path="/exception"/>
    public Estimate[] Integrate(
        int components, VectorIntegrand integrand, IntegrationOptions? options = null, CancellationToken cancellationToken = default) =>
            IntegrationRun.Execute(this, () => BlockIntegrand.Of(components, integrand), options, cancellationToken);

    /// <summary>Estimates an integral, handing the integrand blocks of points laid out for SIMD.</summary>
    /// <inheritdoc cref="Integrate(Integrand, IntegrationOptions?, CancellationToken)" path="/exception"/>
    public Estimate IntegrateBatch(
        BatchIntegrand integrand, IntegrationOptions? options = null, CancellationToken cancellationToken = default) =>
            IntegrateBatch(1, integrand, options, cancellationToken)[0];

    /// <summary>Estimates the integrals of 1 to 100,000 components, handing the integrand blocks of points laid out for SIMD.</summary>
    /// <inheritdoc cref="Integrate(Integrand, IntegrationOptions?, CancellationToken)" path="/exception"/>
    public Estimate[] IntegrateBatch(
        int components, BatchIntegrand integrand, IntegrationOptions? options = null, CancellationToken cancellationToken = default) =>
            IntegrationRun.Execute(this, () => BlockIntegrand.Of(components, integrand), options, cancellationToken);

    /// <summary>Estimates a complex integral. A tolerance is on the modulus of the error.</summary>
    /// <inheritdoc cref="Integrate(Integrand, IntegrationOptions?, CancellationToken)" path="/exception"/>
    public ComplexEstimate IntegrateComplex(
        ComplexIntegrand integrand, IntegrationOptions? options = null, CancellationToken cancellationToken = default) =>
            ComplexEstimate.Of(integrand, options, (parts, shared) => IntegrationRun.Execute(this, parts, shared, cancellationToken));

    /// <summary>
    /// Estimates the logarithm of an integral, from that of its integrand. It takes one point set more, to find the scale.
    /// </summary>
    /// <param name="logIntegrand">The natural logarithm of the function, and negative infinity where that is 0.</param>
    /// <param name="options">Either tolerance bounds the half-width of the logarithm, which is the integral's relative error.</param>
    /// <param name="cancellationToken">Stops the run.</param>
    public Estimate IntegrateLog(
        Integrand logIntegrand, IntegrationOptions? options = null, CancellationToken cancellationToken = default) =>
            IntegrationRun.Execute(this, () => new LogIntegrand(logIntegrand), LogIntegrand.WithTolerance(options), cancellationToken)[0];

    /// <summary>Estimates functions of several integrals, such as a ratio or a variance. The intervals respect their correlation.</summary>
    /// <param name="components">The number of integrals, at most 4,096.</param>
    /// <param name="integrand">Writes a value for each.</param>
    /// <param name="functions">One for each result, at most 4,096.</param>
    /// <param name="options">The tolerances are on the functions.</param>
    /// <param name="cancellationToken">Stops the run.</param>
    public Estimate[] IntegrateFunctions(
        int components, VectorIntegrand integrand, IReadOnlyList<MeanFunction> functions,
        IntegrationOptions? options = null, CancellationToken cancellationToken = default) =>
            Integrate(components, integrand, MeanFunctions.With(options, functions), cancellationToken);

    /// <summary>Estimates an integral with control variates, whose coefficients are fitted to the replications' own errors.</summary>
    /// <param name="integrand">Writes the function to values[0], and the controls after it.</param>
    /// <param name="controlMeans">The exact integrals of the controls, at most 100.</param>
    /// <param name="options">Each control needs four replications. Where they are not set, it takes enough.</param>
    /// <param name="cancellationToken">Stops the run.</param>
    public Estimate IntegrateWithControls(
        VectorIntegrand integrand, ReadOnlySpan<double> controlMeans,
        IntegrationOptions? options = null, CancellationToken cancellationToken = default) =>
            Integrate(
                1 + controlMeans.Length, integrand, ControlVariates.With(options, controlMeans, usualReplications: 32),
                cancellationToken)[0];
}
