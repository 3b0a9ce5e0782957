using LatticeGen.Core;

namespace LatticeGen;

/// <summary>Sobol' sensitivity indices: the shares of a model's variance that its variables account for.</summary>
public static class Sensitivity
{
    private const int MaxGroups = 2000, UsualPoints = 1 << 14, LeastPoints = 16;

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
            AnalyzeGroups(
                d, model, [.. Enumerable.Range(0, Require.InRange(d, 1, MaxGroups, nameof(d))).Select(j => new[] { j })], options,
                cancellationToken);

    /// <summary>
    /// The same for groups of variables, which may overlap and need not cover all. A group's first-order index includes its inner
    /// interactions.
    /// </summary>
    /// <param name="d">The number of variables, at most 50,000.</param>
    /// <param name="model">The function. A point of the run calls it twice, and once for each group.</param>
    /// <param name="groups">At most 2,000, each with the indices of its variables from 0.</param>
    /// <param name="options">As for single variables.</param>
    /// <param name="cancellationToken">Stops the run.</param>
    public static SobolIndices AnalyzeGroups(
        int d, Integrand model, IReadOnlyList<int[]> groups, IntegrationOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        options ??= new();
        int[][] sets = Checked(d, groups, options);
        int calls = sets.Length + 2;
        long budget = options.MaxEvaluations ?? (options.HasTolerance ? SamplingPlan.DefaultBudget : (long)UsualPoints * calls);
        long least = calls * Math.Max(LeastPoints, 4L * options.GivenReplications ?? 0);
        if (budget < least)
        {
            throw Require.OutOfRange(
                nameof(options.MaxEvaluations), $"MaxEvaluations is {budget}, but {sets.Length} indices take at least {least}.");
        }

        var guard = new CallGuard(options.OnFailure, cancellationToken);
        if (options.OnFailure != FailurePolicy.Stop) model = guard.Around(model, double.IsFinite);
        var pickFreeze = new PickFreeze(d, model, sets, options, budget / 4, cancellationToken);
        long failed = guard.Failures.Take();
        if (pickFreeze.IsConstant) return SobolIndices.OfConstant(sets, pickFreeze.Centre, pickFreeze.Calls, failed, options);
        double tolerance = options.Tolerance(1);
        string layout = Fingerprint.Of<double>([pickFreeze.Centre, .. sets.SelectMany(set => set.Append(-1)).Select(j => (double)j)]);
        options = options with
        {
            Measure = options.Measure is null ? null : Measure.Product(options.Measure, options.Measure),
            MaxEvaluations = (budget - pickFreeze.Calls) / calls,
            Progress = ScaledProgress.Of(options.Progress, pickFreeze.Calls, calls),
            Label = $"{options.Label} (Sobol' indices #{layout})",
            ToleranceShares = all => [double.MaxValue, double.MaxValue, .. all.Skip(2).Select(_ => tolerance)],
            Summary = pickFreeze.Summary(),
            Guard = guard,
        };
        Estimate[] results = Integrator.Integrate(2 * d, pickFreeze.Components, pickFreeze.Evaluate, options, cancellationToken);
        results = Array.ConvertAll(results, result =>
            result.After(failed + result.FailedCalls) with { Evaluations = pickFreeze.Calls + calls * result.Evaluations, Rule = null });
        Estimate mean = results[0].Times(pickFreeze.Unit);
        double rounding = mean.Verdict.Rounding + 2 * DoubleDouble.Roundoff * Math.Abs(pickFreeze.Centre);
        mean = mean with { Value = pickFreeze.Centre + mean.Value, Verdict = mean.Verdict with { Rounding = rounding } };
        return new(sets, mean, results[1].Times(pickFreeze.Unit).Times(pickFreeze.Unit), results[2..^sets.Length], results[^sets.Length..]);
    }

    private static int[][] Checked(int d, IReadOnlyList<int[]> groups, IntegrationOptions options)
    {
        ArgumentNullException.ThrowIfNull(groups);
        Require.InRange(d, 1, Limits.MaxDimension / 2, nameof(d));
        Require.InRange(groups.Count, 1, MaxGroups, "groups.Count");
        options.Check(d, maxReplications: 1 << 24);
        if (options.Measure is { IsIndependent: false })
        {
            throw Require.Invalid(
                nameof(options.Measure),
                $"Sobol' indices need a distribution of independent variables: Uniform, Gaussian with standard deviations, Marginals, or a Product of these.");
        }

        return [.. groups.Select((group, g) => group is { Length: > 0 }
            ? Array.ConvertAll(group, j => Require.InRange(j, 0, d - 1, $"a variable of groups[{g}]"))
            : throw Require.Invalid(nameof(groups), $"groups[{g}] has no variables."))];
    }
}
