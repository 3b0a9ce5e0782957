namespace LatticeGen;

/// <summary>
/// Integration with no parameter to guess: it looks at the integrand, builds a rule for it, and runs that rule on fresh points.
/// </summary>
/// <remarks>
/// It runs to a tolerance where one is given, within <see cref="IntegrationOptions.MaxEvaluations"/>. Else it spends that
/// budget, or 65,536 evaluations. Options that are set are obeyed, and it chooses the others. Its choices for a seed may
/// improve between releases; a stored <see cref="TunedRule"/> pins them.
/// </remarks>
public static class Integrator
{
    internal const int UsualReplications = 16;

    /// <summary>Estimates the integral of a function of d variables, 1 to 100,000.</summary>
    /// <param name="d">The number of variables.</param>
    /// <param name="integrand">The function. Its exceptions reach the caller as they are.</param>
    /// <param name="options">Null means 65,536 evaluations over the unit cube, with a fresh seed, on the calling thread.</param>
    /// <param name="cancellationToken">Stops the run, also within the pilot.</param>
    /// <exception cref="NonFiniteIntegrandException">The integrand gave NaN or an infinity.</exception>
    public static Estimate Integrate(
        int d, Integrand integrand, IntegrationOptions? options = null, CancellationToken cancellationToken = default) =>
            TunedRun.Open(d, () => BlockIntegrand.Of(integrand), options, cancellationToken).Integrate()[0];

    /// <summary>Estimates the integrals of 1 to 100,000 components, with one rule for them all.</summary>
    public static Estimate[] Integrate(
        int d, int components, VectorIntegrand integrand, IntegrationOptions? options = null,
        CancellationToken cancellationToken = default) =>
            TunedRun.Open(d, () => BlockIntegrand.Of(components, integrand), options, cancellationToken).Integrate();

    /// <summary>Estimates an integral, handing the integrand blocks of points laid out for SIMD.</summary>
    public static Estimate IntegrateBatch(
        int d, BatchIntegrand integrand, IntegrationOptions? options = null, CancellationToken cancellationToken = default) =>
            IntegrateBatch(d, 1, integrand, options, cancellationToken)[0];

    /// <summary>Estimates the integrals of 1 to 100,000 components, handing the integrand blocks of points laid out for SIMD.</summary>
    public static Estimate[] IntegrateBatch(
        int d, int components, BatchIntegrand integrand, IntegrationOptions? options = null,
        CancellationToken cancellationToken = default) =>
            TunedRun.Open(d, () => BlockIntegrand.Of(components, integrand), options, cancellationToken).Integrate();

    /// <summary>Estimates a complex integral. A tolerance is on the modulus of the error.</summary>
    public static ComplexEstimate IntegrateComplex(
        int d, ComplexIntegrand integrand, IntegrationOptions? options = null, CancellationToken cancellationToken = default) =>
            ComplexEstimate.Of(integrand, options, (parts, shared) => TunedRun.Open(d, parts, shared, cancellationToken).Integrate());

    /// <summary>Estimates the logarithm of an integral, from that of its integrand, whose values may be far beyond a double's.</summary>
    /// <param name="d">The number of variables.</param>
    /// <param name="logIntegrand">The natural logarithm of the function, and negative infinity where that is 0.</param>
    /// <param name="options">Either tolerance bounds the half-width of the logarithm, which is the integral's relative error.</param>
    /// <param name="cancellationToken">Stops the run, also within the pilot.</param>
    public static Estimate IntegrateLog(
        int d, Integrand logIntegrand, IntegrationOptions? options = null, CancellationToken cancellationToken = default) =>
            TunedRun.Open(d, () => new LogIntegrand(logIntegrand), LogIntegrand.WithTolerance(options), cancellationToken).Integrate()[0];

    /// <summary>Estimates functions of several integrals, such as a ratio or a variance. The intervals respect their correlation.</summary>
    /// <param name="d">The number of variables.</param>
    /// <param name="components">The number of integrals, at most 4,096.</param>
    /// <param name="integrand">Writes a value for each.</param>
    /// <param name="functions">One for each result, at most 4,096.</param>
    /// <param name="options">The tolerances are on the functions.</param>
    /// <param name="cancellationToken">Stops the run.</param>
    public static Estimate[] IntegrateFunctions(
        int d, int components, VectorIntegrand integrand, IReadOnlyList<MeanFunction> functions,
        IntegrationOptions? options = null, CancellationToken cancellationToken = default) =>
            Integrate(d, components, integrand, MeanFunctions.With(options, functions), cancellationToken);

    /// <summary>Estimates an integral with control variates, whose coefficients are fitted to the replications' own errors.</summary>
    /// <param name="d">The number of variables.</param>
    /// <param name="integrand">Writes the function to values[0], and the controls after it.</param>
    /// <param name="controlMeans">The exact integrals of the controls, at most 100.</param>
    /// <param name="options">Each control needs four replications. Where they are not set, it takes enough.</param>
    /// <param name="cancellationToken">Stops the run.</param>
    public static Estimate IntegrateWithControls(
        int d, VectorIntegrand integrand, ReadOnlySpan<double> controlMeans,
        IntegrationOptions? options = null, CancellationToken cancellationToken = default) =>
            Integrate(
                d, 1 + controlMeans.Length, integrand, ControlVariates.With(options, controlMeans, UsualReplications),
                cancellationToken)[0];

    /// <summary>Only learns the integrand, and returns a rule to use again, save or embed.</summary>
    /// <param name="d">The number of variables.</param>
    /// <param name="integrand">The function.</param>
    /// <param name="options">
    /// MaxEvaluations and Replications describe the runs that the rule is for, and the pilot spends at most as much as one of
    /// them. A tolerance is refused: integrate to it, and take <see cref="Estimate.Rule"/>.
    /// </param>
    /// <param name="cancellationToken">Stops the pilot.</param>
    public static TunedRule Tune(
        int d, Integrand integrand, IntegrationOptions? options = null, CancellationToken cancellationToken = default) =>
            TunedRun.Open(d, () => BlockIntegrand.Of(integrand), options, cancellationToken, tunesOnly: true).Tune();

    /// <summary>Only learns an integrand of several components.</summary>
    public static TunedRule Tune(
        int d, int components, VectorIntegrand integrand, IntegrationOptions? options = null,
        CancellationToken cancellationToken = default) =>
            TunedRun.Open(d, () => BlockIntegrand.Of(components, integrand), options, cancellationToken, tunesOnly: true).Tune();

    /// <summary>Only learns an integrand that takes blocks of points.</summary>
    public static TunedRule TuneBatch(
        int d, int components, BatchIntegrand integrand, IntegrationOptions? options = null,
        CancellationToken cancellationToken = default) =>
            TunedRun.Open(d, () => BlockIntegrand.Of(components, integrand), options, cancellationToken, tunesOnly: true).Tune();
}
