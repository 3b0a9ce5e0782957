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

    // Ends the label of a run that is planned with slivers in mind. Checkpoints hold it: never reword it.
    private const string SecondPlan = ", plan 2";

    // False to resume a checkpoint whose run was planned without them. Its interval allows for them all the same.
    private bool PlansForSlivers { get; init; }

    private long Budget => options.MaxEvaluations ?? SamplingPlan.DefaultBudget;

    /// <param name="box">The bounds and correlations.</param>
    /// <param name="freedom">Infinite for normal variables.</param>
    /// <param name="isLog">Whether the logarithm is wanted.</param>
    /// <param name="options">The caller's.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static Estimate Of(StandardBox box, double freedom, bool isLog, IntegrationOptions? options, CancellationToken cancellation)
    {
        options = Completed(options ?? new());
        string[] stored =
            options.CheckpointPath is string path ? StoredRun.Description(options.Processes, path, BoxRule.FirstPath(path)) : [];
        bool isSecondPlan = stored.Length == 0 || Array.Exists(stored, line => line.Contains(SecondPlan, StringComparison.Ordinal));
        if (options.Processes is not null || options.CheckpointPath is not null)
        {
            string label = FormattableString.Invariant($"{options.Label} ({box.Describe()}, {freedom} degrees, log {isLog})");
            options = options with { Label = isSecondPlan ? label + SecondPlan : label };
        }

        if (freedom > MostFreedom) freedom = double.PositiveInfinity;
        return new BoxProbability(box, freedom, isLog, options, cancellation) { PlansForSlivers = isSecondPlan }.Compute();
    }

    private static IntegrationOptions Completed(IntegrationOptions options)
    {
        if (options.Measure is not null || options.DampedTails != 0)
            throw Require.Invalid(nameof(options.Measure), $"A probability has its own measure, so leave Measure and DampedTails unset.");
        options = options with { Replications = options.GivenReplications ?? UsualReplications, OnFailure = FailurePolicy.Stop };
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

    // Near 1, the noise may exceed the chance of leaving the box. That chance is at least the likeliest exit's.
    private static Estimate BelowZero(Estimate log, Exits exits) =>
        log.Value < 0 ? log : log with { Value = SpecialFunctions.Log1p(-exits.All.Max(exit => exit.Probability)) };

    private Estimate Compute()
    {
        double guess = double.IsFinite(freedom) ? StudentScale.Guess(freedom, box.Distance) : 1;
        bool isTooFar = !(guess * box.Distance <= MostDistance);
        var conditioning = new Conditioning(box, isTooFar ? 1e-300 : guess, cancellation);
        if (!conditioning.IsComplete && box.UndoRounding()) conditioning = new(box, isTooFar ? 1e-300 : guess, cancellation);
        if (box.IsEmpty) return Exact(0);
        if (isTooFar && isLog)
        {
            throw Require.OutOfRange(
                "lower", $"A box may lie at most {MostDistance} standard deviations from the mean, but this one lies {box.Distance}.");
        }

        if (isTooFar) return Exact(0).With(EstimateWarnings.OnlyZeros);
        var exits = new Exits(box, conditioning, freedom);
        if (exits.Total < 1e-200) return Exact(1) with { Verdict = new(EstimateWarnings.None, 1, exits.Total, 0) };

        // Counting exits converges only as Monte Carlo does. In a few variables, the smooth map reaches far enough anyway. But
        // Student's scale adds noise, which under a loose tolerance would drown the chance of leaving.
        double affordable = options.HasTolerance ? Math.Min(Budget, Math.Pow(0.6 * exits.Total / Tolerance(1), 2)) : Budget;
        bool isFew = BoxRule.IsSmoothAtOnce(conditioning.Pivots.Count - (double.IsFinite(freedom) ? 0 : 1), options)
            && !(PlansForSlivers && double.IsFinite(freedom) && Tolerance(1) > exits.Total);
        return exits.Total < Rare && affordable < PointsPerExit / exits.Total && (!isFew || exits.Total < 1e-9)
            ? FromOutside(new(box, conditioning, exits, freedom), exits.Total, Slivers.HasLayers(conditioning))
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
        var slivers = new Slivers(box, conditioning, exits, guess, logBound);
        double Unseen(double count, bool withSlivers) => (mayBeBlind ? exits.Unseen(count) : 0) + (withSlivers ? slivers.Unseen(count) : 0);
        double Planned() => Unseen(points, PlansForSlivers);
        if (options.HasTolerance)
        {
            for (points = 32.0 * options.Replications; points < Budget && Planned() > 0.1 * Math.Max(absolute, relative);)
                points *= 2;
        }

        // A long run would not find what is not there, or what the tolerance does not ask for.
        bool isNegligible = tilting.MissesTheBox || absolute >= 1 || (!isLog && options.HasTolerance && Math.Exp(logBound) == 0);
        double share = options.HasTolerance && Planned() > 0 ? Math.Max(0.9, 1 - Planned() / Math.Max(absolute, relative)) : 1;
        Estimate scaled = BoxRule.Integrate(integrand.Dimension, integrand.Evaluate, points, options with
        {
            AbsoluteTolerance = options.HasTolerance ? share * Math.Min(absolute, double.MaxValue) : null,
            RelativeTolerance = options.HasTolerance ? share * Math.Max(relative, DoubleDouble.Roundoff) : null,
            MaxEvaluations = isNegligible ? Math.Min(Budget, 1024L * options.Replications) : options.MaxEvaluations,
        }, cancellation);
        double roundings = 8.0 * conditioning.Pivots.Count + 4 * (Math.Abs(logBound) + Dense.Dot(shifts, shifts));
        scaled = Widened(scaled, roundings, Unseen((double)scaled.MaxPoints * scaled.Replications, withSlivers: true) + slivers.Merged);
        if (options.HasTolerance && scaled.Verdict.Loss > Math.Max(absolute, relative * scaled.Value))
            scaled = scaled with { Converged = false };
        if (isLog) return BelowZero(LogIntegrand.Logarithm(scaled, logBound), exits);
        Estimate estimate = scaled.Times(Math.Exp(logBound));
        Verdict verdict = estimate.Verdict with { Rounding = estimate.Verdict.Rounding + double.Epsilon };
        estimate = estimate with { Value = Math.Clamp(estimate.Value, 0, 1), Verdict = verdict };
        return estimate.Value == 0 ? estimate.With(EstimateWarnings.OnlyZeros) : estimate;
    }

    // Points that take two exits may be so rare that none was drawn. They would have halved up to three values. Among nearly
    // equal variables it is the points that take one exit that are rare, and each of three would have given the whole total.
    private Estimate FromOutside(ExitIntegrand integrand, double total, bool hasLayers)
    {
        const double OfPairs = 1.5, InLayers = 3;
        double unseen = hasLayers ? InLayers : OfPairs, planned = PlansForSlivers ? unseen : OfPairs;
        double tolerance = Tolerance(1 - total) * (1 - total), bound = Math.Exp(integrand.LogBound);
        Estimate scaled = BoxRule.Integrate(integrand.Dimension, integrand.Evaluate, 2 * planned * total / tolerance, options with
        {
            AbsoluteTolerance = options.HasTolerance ? Math.Min(tolerance / 2 / bound, double.MaxValue) : null,
            RelativeTolerance = null,
            Periodization = options.Periodization ?? Periodization.Tent,
        }, cancellation);
        double points = (double)scaled.MaxPoints * scaled.Replications;
        if (hasLayers && scaled.Value > 0) unseen *= Math.Max(1, total / bound / scaled.Value);
        Estimate outside = Widened(scaled, 8 + 4 * Math.Abs(integrand.LogBound), unseen / points).Times(bound);
        if (isLog) return outside.Times(1 / (1 - total)) with { Value = SpecialFunctions.Log1p(-outside.Value) };
        return Widened(outside with { Value = 1 - outside.Value }, roundings: 1, unseen: 0);
    }

    private double Tolerance(double probability) => options.Tolerance(isLog ? 1 : probability);

    private Estimate Exact(double probability) => Estimate.Exact(isLog ? Math.Log(probability) : probability, options);
}
