namespace LatticeGen;

/// <summary>Sobol' sensitivity indices: the shares of a model's variance that its variables account for.</summary>
public static class Sensitivity
{
    private const int UsualPoints = 1 << 14;

    /// <summary>The first-order and the total index of each of d variables, at most 2,000.</summary>
    /// <param name="d">The number of variables.</param>
    /// <param name="model">The function. A point of the run calls it d + 2 times.</param>
    /// <param name="options">
    /// The measure must be a distribution of independent variables. Either tolerance bounds the half-width of every index.
    /// Budget and progress count calls of the model. With no tolerance and no budget it takes 16,384 points.
    /// </param>
    /// <param name="cancellationToken">Stops the run.</param>
    public static SobolIndices Analyze(
        int d, Integrand model, IntegrationOptions? options = null, CancellationToken cancellationToken = default) =>
            Run(Factors.Each(d), 1, AsVector(model), options, cancellationToken)[0];

    /// <summary>The same for variables with names, one for each, in the order in which the model takes them.</summary>
    public static SobolIndices Analyze(
        IReadOnlyList<string> names, Integrand model, IntegrationOptions? options = null, CancellationToken cancellationToken = default) =>
            Run(Factors.Each(names), 1, AsVector(model), options, cancellationToken)[0];

    /// <summary>The indices of each of a model's outputs, such as the steps of a time series, from one set of calls.</summary>
    /// <param name="d">The number of variables, at most 2,000.</param>
    /// <param name="outputs">Their number. Times d + 1, it must be below 50,000.</param>
    /// <param name="model">Writes every output. One that never varies gets <see cref="SobolIndices.IsConstant"/>.</param>
    /// <param name="options">As for one output. A tolerance holds for the indices of them all.</param>
    /// <param name="cancellationToken">Stops the run.</param>
    public static SobolIndices[] Analyze(
        int d, int outputs, VectorIntegrand model, IntegrationOptions? options = null, CancellationToken cancellationToken = default) =>
            Run(Factors.Each(d), outputs, model, options, cancellationToken);

    /// <summary>The indices of each of a model's outputs, for variables with names.</summary>
    public static SobolIndices[] Analyze(
        IReadOnlyList<string> names, int outputs, VectorIntegrand model, IntegrationOptions? options = null,
        CancellationToken cancellationToken = default) =>
            Run(Factors.Each(names), outputs, model, options, cancellationToken);

    /// <summary>
    /// The indices of groups of variables, which may overlap and need not cover all. A group's first-order index includes its inner
    /// interactions.
    /// </summary>
    /// <param name="d">The number of variables, at most 50,000.</param>
    /// <param name="model">The function. A point of the run calls it twice, and once for each group.</param>
    /// <param name="groups">At most 2,000, each with the indices of its variables from 0.</param>
    /// <param name="options">As for single variables.</param>
    /// <param name="cancellationToken">Stops the run.</param>
    public static SobolIndices AnalyzeGroups(
        int d, Integrand model, IReadOnlyList<int[]> groups, IntegrationOptions? options = null,
        CancellationToken cancellationToken = default) =>
            Run(Factors.Of(d, groups), 1, AsVector(model), options, cancellationToken)[0];

    /// <summary>The same for variables with names. Each group has a name of its own, and lists those of its variables.</summary>
    public static SobolIndices AnalyzeGroups(
        IReadOnlyList<string> names, Integrand model, IReadOnlyList<(string Name, string[] Inputs)> groups,
        IntegrationOptions? options = null, CancellationToken cancellationToken = default) =>
            Run(Factors.Of(names, groups), 1, AsVector(model), options, cancellationToken)[0];

    /// <summary>The indices of groups for each of a model's outputs. Outputs times one more than the groups must be below 50,000.</summary>
    public static SobolIndices[] AnalyzeGroups(
        int d, int outputs, VectorIntegrand model, IReadOnlyList<int[]> groups, IntegrationOptions? options = null,
        CancellationToken cancellationToken = default) =>
            Run(Factors.Of(d, groups), outputs, model, options, cancellationToken);

    /// <summary>The indices of named groups for each of a model's outputs.</summary>
    public static SobolIndices[] AnalyzeGroups(
        IReadOnlyList<string> names, int outputs, VectorIntegrand model, IReadOnlyList<(string Name, string[] Inputs)> groups,
        IntegrationOptions? options = null, CancellationToken cancellationToken = default) =>
            Run(Factors.Of(names, groups), outputs, model, options, cancellationToken);

    private static VectorIntegrand AsVector(Integrand model)
    {
        ArgumentNullException.ThrowIfNull(model);
        return (x, values) => values[0] = model(x);
    }

    private static SobolIndices[] Run(
        Factors factors, int outputs, VectorIntegrand model, IntegrationOptions? options, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(model);
        options ??= new();
        options.Check(factors.Dimension, maxReplications: 1 << 24);
        if (options.Measure is { IsIndependent: false })
        {
            const string Choices = "Uniform, Gaussian with standard deviations, Marginals, or a Product of these";
            throw Require.Invalid(nameof(options.Measure), $"Sobol' indices need a distribution of independent variables: {Choices}.");
        }

        var design = new PickFreeze(factors, outputs, options.OnFailure);
        long budget = options.MaxEvaluations ?? (options.HasTolerance ? SamplingPlan.DefaultBudget : (long)UsualPoints * factors.Calls);
        factors.CheckBudget(budget, options);

        // A tolerance with no budget ends where emulators do.
        long most = ThoroughAnalysis.MostBudget(design);
        IntegrationOptions bounded = options with { MaxEvaluations = options.MaxEvaluations ?? (options.HasTolerance ? most : budget) };
        bool learns = Math.Max(bounded.MaxEvaluations.Value, options.MinEvaluations) <= most
            && PlannedAnalysis.SinglesFor(factors, bounded) > 0;
        return learns && !DirectAnalysis.Resumes(options)
            ? ThoroughAnalysis.Run(design, model, bounded, cancellation)
            : DirectAnalysis.Run(design, model, budget, options, cancellation);
    }
}
