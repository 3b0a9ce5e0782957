using LatticeGen.Core;
using MathNet.Numerics;

namespace LatticeGen;

/// <summary>The probability of a box: chooses an integrand for it, integrates that, and scales the result back.</summary>
internal sealed class BoxProbability(
    StandardBox box, double freedom, bool isLog, IntegrationOptions options, CancellationToken cancellation)
{
    private const int UsualReplications = 16;
    private const double UsualTolerance = 1e-3, UsualBudget = 1 << 20;

    // Beyond the first, Student's t is normal to rounding. Beyond the second, the logarithms of normal tails have too few digits left.
    private const double MostFreedom = 1e18, MostDistance = 1e5;

    // Leaving the box is rare below the first. The conditioned integrand then needs the second, over that chance, in points.
    private const double Rare = 0.03, PointsPerExit = 500;

    private long Budget => options.MaxEvaluations ?? SamplingPlan.DefaultBudget;

    /// <param name="box">The bounds and correlations.</param>
    /// <param name="freedom">Infinite for normal variables.</param>
    /// <param name="isLog">Whether the logarithm is wanted.</param>
    /// <param name="options">The caller's.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static Estimate Of(StandardBox box, double freedom, bool isLog, IntegrationOptions? options, CancellationToken cancellation)
    {
        options = Completed(options ?? new());
        if (options.Processes is not null || options.CheckpointPath is not null)
        {
            options = options with
            {
                Label = FormattableString.Invariant($"{options.Label} ({box.Describe()}, {freedom} degrees, log {isLog})"),
            };
        }

        return new BoxProbability(box, freedom > MostFreedom ? double.PositiveInfinity : freedom, isLog, options, cancellation).Compute();
    }

    private static IntegrationOptions Completed(IntegrationOptions options)
    {
        if (options.Measure is not null || options.DampedTails != 0)
            throw Require.Invalid(nameof(options.Measure), $"A probability has its own measure, so leave Measure and DampedTails unset.");
        options = options with { Replications = options.GivenReplications ?? UsualReplications };
        options.Check(1, SamplingPlan.MaxSets);
        if (options.HasTolerance || options.MaxEvaluations is not null) return options;
        bool hasError = options is { Replications: > 1, RandomShift: true };
        return options with
        {
            RelativeTolerance = hasError ? UsualTolerance : null,
            MaxEvaluations = (long)Math.Max(hasError ? UsualBudget : 1 << 14, 64.0 * options.Replications),
        };
    }

    // For each rounding of a factor or of a term of the exponent, and for what the points may not have seen.
    private static Estimate Widened(Estimate estimate, double roundings, double unseen) => estimate with
    {
        Verdict = estimate.Verdict with
        {
            Rounding = estimate.Verdict.Rounding + roundings * DoubleDouble.Roundoff * Math.Abs(estimate.Value),
            Loss = estimate.Verdict.Loss + unseen * Math.Abs(estimate.Value),
        },
    };

    private Estimate Compute()
    {
        double guess = double.IsFinite(freedom) ? StudentScale.Guess(freedom, box.Distance) : 1;
        bool isTooFar = !(guess * box.Distance <= MostDistance);
        var conditioning = new Conditioning(box, isTooFar ? 1e-300 : guess, cancellation);
        if (box.IsEmpty) return Exact(0);
        if (isTooFar && isLog)
        {
            throw Require.OutOfRange(
                "lower", $"A box may lie at most {MostDistance} standard deviations from the mean, but this one lies {box.Distance}.");
        }

        if (isTooFar) return Exact(0).With(EstimateWarnings.OnlyZeros);
        var exits = new Exits(box, conditioning, freedom);
        if (exits.Total < 1e-200) return Exact(1) with { Verdict = new(EstimateWarnings.None, 1, exits.Total, 0) };

        // Counting exits converges only as Monte Carlo does. In a few variables, the smooth map reaches far enough anyway.
        double affordable = options.HasTolerance ? Math.Min(Budget, Math.Pow(0.6 * exits.Total / Tolerance(1), 2)) : Budget;
        bool isFew = BoxRule.IsSmoothAtOnce(conditioning.Pivots.Count - (double.IsFinite(freedom) ? 0 : 1), options);
        return exits.Total < Rare && affordable < PointsPerExit / exits.Total && (!isFew || exits.Total < 1e-9)
            ? FromOutside(new(box, conditioning, exits, freedom), exits.Total)
            : FromInside(conditioning, exits, guess);
    }

    private Estimate FromInside(Conditioning conditioning, Exits exits, double guess)
    {
        var tilting = new Tilting(box, conditioning);
        (double Log, double Slope) BoundAt(double scale) => tilting.Solve(scale, cancellation);
        StudentScale? student = double.IsFinite(freedom) ? new(freedom, guess, BoundAt) : null;
        double logBound = student?.LogBound ?? BoundAt(1).Log;
        double[] shifts = tilting.Shifts();
        var integrand = new ConditionedIntegrand(box, conditioning, shifts, student, logBound);

        // The tolerances become those of the integral over its bound. What may be unseen gets a tenth of them.
        double absolute = isLog || options.AbsoluteTolerance is not > 0 ? 0 : options.AbsoluteTolerance.Value * Math.Exp(-logBound);
        double relative = isLog ? LogIntegrand.RelativeError(Tolerance(1)) : options.RelativeTolerance ?? 0, points = 1;
        bool mayBeBlind = !BoxRule.IsSmoothAtOnce(integrand.Dimension, options);
        if (options.HasTolerance && mayBeBlind)
        {
            for (points = 32.0 * options.Replications; points < Budget && exits.Unseen(points) > 0.1 * Math.Max(absolute, relative);)
                points *= 2;
        }

        // A long run would not find what is not there, or what the tolerance does not ask for.
        bool isNegligible = tilting.MissesTheBox || absolute >= 1 || (!isLog && options.HasTolerance && Math.Exp(logBound) == 0);
        double share = mayBeBlind && options.HasTolerance ? Math.Max(0.9, 1 - exits.Unseen(points) / Math.Max(absolute, relative)) : 1;
        Estimate scaled = BoxRule.Integrate(integrand.Dimension, integrand.Evaluate, points, options with
        {
            AbsoluteTolerance = options.HasTolerance ? share * Math.Min(absolute, double.MaxValue) : null,
            RelativeTolerance = options.HasTolerance ? share * Math.Max(relative, DoubleDouble.Roundoff) : null,
            MaxEvaluations = isNegligible ? Math.Min(Budget, 1024L * options.Replications) : options.MaxEvaluations,
        }, cancellation);
        double roundings = 8.0 * conditioning.Pivots.Count + 4 * (Math.Abs(logBound) + Dense.Dot(shifts, shifts));
        scaled = Widened(scaled, roundings, mayBeBlind ? exits.Unseen((double)scaled.MaxPoints * scaled.Replications) : 0);
        if (options.HasTolerance && scaled.Verdict.Loss > Math.Max(absolute, relative * scaled.Value))
            scaled = scaled with { Converged = false };
        if (isLog) return LogIntegrand.Logarithm(scaled, logBound);
        Estimate estimate = scaled.Times(Math.Exp(logBound));
        Verdict verdict = estimate.Verdict with { Rounding = estimate.Verdict.Rounding + double.Epsilon };
        estimate = estimate with { Value = Math.Clamp(estimate.Value, 0, 1), Verdict = verdict };
        return estimate.Value == 0 ? estimate.With(EstimateWarnings.OnlyZeros) : estimate;
    }

    // Points that take two exits may be so rare that none was drawn. They would have halved up to three values.
    private Estimate FromOutside(ExitIntegrand integrand, double total)
    {
        const double Unseen = 1.5;
        double tolerance = Tolerance(1 - total) * (1 - total), bound = Math.Exp(integrand.LogBound);
        Estimate scaled = BoxRule.Integrate(integrand.Dimension, integrand.Evaluate, 2 * Unseen * total / tolerance, options with
        {
            AbsoluteTolerance = options.HasTolerance ? Math.Min(tolerance / 2 / bound, double.MaxValue) : null,
            RelativeTolerance = null,
            Periodization = options.Periodization ?? Periodization.Tent,
        }, cancellation);
        double points = (double)scaled.MaxPoints * scaled.Replications;
        Estimate outside = Widened(scaled, 8 + 4 * Math.Abs(integrand.LogBound), Unseen / points).Times(bound);
        if (isLog) return outside.Times(1 / (1 - total)) with { Value = SpecialFunctions.Log1p(-outside.Value) };
        return Widened(outside with { Value = 1 - outside.Value }, roundings: 1, unseen: 0);
    }

    private double Tolerance(double probability) => options.Tolerance(isLog ? 1 : probability);

    private Estimate Exact(double probability) => Estimate.Exact(isLog ? Math.Log(probability) : probability, options);
}
