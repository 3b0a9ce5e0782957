using LatticeGen.Core;

namespace LatticeGen;

/// <summary>The probability of a box: conditions, tilts, integrates, and scales the result back.</summary>
internal static class BoxProbability
{
    private const int UsualReplications = 16;
    private const double UsualTolerance = 1e-3, UsualBudget = 1 << 20;

    // Beyond the first, Student's t is normal to rounding. Beyond the second, the logarithms of normal tails have too few digits left.
    private const double MostFreedom = 1e18, MostDistance = 1e5;

    /// <param name="box">The bounds and correlations.</param>
    /// <param name="freedom">Infinite for normal variables.</param>
    /// <param name="isLog">Whether the logarithm is wanted.</param>
    /// <param name="options">The caller's.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static Estimate Of(StandardBox box, double freedom, bool isLog, IntegrationOptions? options, CancellationToken cancellation)
    {
        options = Completed(options ?? new());
        bool isNormal = freedom > MostFreedom;
        double guess = isNormal ? 1 : StudentScale.Guess(freedom, box.Distance);
        bool isTooFar = !(guess * box.Distance <= MostDistance);
        var conditioning = new Conditioning(box, isTooFar ? 1e-300 : guess, cancellation);
        if (box.IsEmpty || conditioning.Pivots.Count == 0) return Exact(box.IsEmpty ? 0 : 1, isLog, options);
        if (isTooFar && isLog)
        {
            throw Require.OutOfRange(
                "lower", $"A box may lie at most {MostDistance} standard deviations from the mean, but this one lies {box.Distance}.");
        }

        if (isTooFar) return Exact(0, isLog, options).With(EstimateWarnings.OnlyZeros);

        var tilting = new Tilting(box, conditioning);
        StudentScale? student = isNormal ? null : new(freedom, guess, tilting, cancellation);
        if (isNormal) tilting.Solve(1, cancellation);
        double logBound = student?.LogBound ?? tilting.LogBound;
        double[] shifts = tilting.Shifts();
        var integrand = new ConditionedIntegrand(box, conditioning, shifts, student, logBound);

        // A long run would not find what is not there, or what the tolerance does not ask for.
        bool isNegligible = tilting.MissesTheBox
            || (!isLog && options.HasTolerance && Math.Exp(logBound) <= (options.AbsoluteTolerance ?? 0));
        bool isShared = options.Processes is not null || options.CheckpointPath is not null;
        options = (isLog ? LogIntegrand.WithTolerance(options) : options) with
        {
            AbsoluteTolerance = isLog ? options.AbsoluteTolerance : Over(options.AbsoluteTolerance, logBound),
            MaxEvaluations = isNegligible
                ? Math.Min(options.MaxEvaluations ?? long.MaxValue, 1024L * options.Replications)
                : options.MaxEvaluations,
            Label = isShared
                ? FormattableString.Invariant($"{options.Label} ({box.Describe()}, {freedom} degrees, logarithm {isLog})")
                : null,
        };
        Estimate scaled = BoxRule.Integrate(integrand, options, cancellation);

        // Each factor is rounded, and so is each term of the exponent.
        double roundings = 8.0 * conditioning.Pivots.Count + 4 * (Math.Abs(logBound) + Dense.Dot(shifts, shifts));
        scaled = scaled with
        {
            Verdict = scaled.Verdict with
            {
                Rounding = scaled.Verdict.Rounding + roundings * DoubleDouble.Roundoff * Math.Abs(scaled.Value),
            },
        };
        return isLog ? LogIntegrand.Logarithm(scaled, logBound) : Unscaled(scaled, logBound);
    }

    private static IntegrationOptions Completed(IntegrationOptions options)
    {
        if (options.Measure is not null || options.DampedTails != 0)
            throw Require.Invalid(nameof(options.Measure), $"A probability has its own measure, so leave Measure and DampedTails unset.");
        options = options with { Replications = options.GivenReplications ?? UsualReplications };
        options.Check(1, SamplingPlan.MaxSets);
        bool wantsDefault = !options.HasTolerance && options.MaxEvaluations is null;
        if (wantsDefault)
        {
            options = options with
            {
                MaxEvaluations = (long)Math.Max(options.Replications > 1 ? UsualBudget : 1 << 14, 64.0 * options.Replications),
            };
        }

        return wantsDefault && options is { Replications: > 1, RandomShift: true }
            ? options with { RelativeTolerance = UsualTolerance }
            : options;
    }

    private static double? Over(double? tolerance, double logBound) =>
        tolerance > 0 ? Math.Min(tolerance.Value * Math.Exp(-logBound), double.MaxValue) : tolerance;

    private static Estimate Exact(double probability, bool isLog, IntegrationOptions options) =>
        Estimate.Exact(isLog ? Math.Log(probability) : probability, options);

    private static Estimate Unscaled(Estimate scaled, double logBound)
    {
        Estimate estimate = scaled.Times(Math.Exp(logBound));
        estimate = estimate with
        {
            Value = Math.Clamp(estimate.Value, 0, 1),
            Verdict = estimate.Verdict with { Rounding = estimate.Verdict.Rounding + double.Epsilon },
        };
        return estimate.Value == 0 ? estimate.With(EstimateWarnings.OnlyZeros) : estimate;
    }
}
