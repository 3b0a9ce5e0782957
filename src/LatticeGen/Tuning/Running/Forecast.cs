using LatticeGen.Core;

namespace LatticeGen;

/// <summary>From a batch that misses its tolerance: what more replications would take, and what a larger lattice would.</summary>
internal sealed class Forecast
{
    /// <summary>Past this size a search takes gigabytes, and replications are added instead.</summary>
    public const int MostPoints = 1 << 22;

    /// <summary>A plan that favours some places must have been made for a job of this size, or it may have missed others.</summary>
    public const int LeastWeightedJob = 8192;

    // n points say nothing of what covers less than about 3 / n of the domain. So a run takes this many points per relative
    // tolerance, up to a limit: fewer where the values vary, and more where they are constant or exactly fitted, or a map thins them.
    private const double PerTolerance = 0.5, PerToleranceIfExact = 3, MostThinning = 5;
    private const int MostLeast = 1 << 14, MostLeastIfExact = 1 << 16;

    // A job is about so many times its batch.
    private const double WithPilot = 1.4;

    // A sum's rounding is about this share of its terms' size, and a spread of so many roundings is none.
    private const double Rounding = 16 * DoubleDouble.Roundoff, Exact = 1e4;

    private readonly IntegrationOptions options;
    private readonly Estimate first;
    private readonly Findings findings;
    private readonly Assessment state;
    private readonly int mostPoints;
    private readonly double excess, shortfall;

    public Forecast(IntegrationOptions options, Assessment state, Milestone milestone, int mostPoints)
    {
        (this.options, this.state, first, findings) = (options, state, state.Estimates[0], milestone.Findings);
        this.mostPoints = mostPoints;

        // A batch that has seen too little says nothing of the size that is needed, only that it is much larger.
        excess = state.IsBlind ? Math.Clamp(state.Excess, 10, 100) : state.Excess;
        if (!options.HasTolerance || findings.Tuning.Version == 1) return;
        double thinning = Math.Min(new CoordinateMaps(findings.Tuning.Maps, isNormal: false).Thinning(), MostThinning);
        shortfall = state.Estimates
            .Zip(options.Tolerances(state.Estimates), (estimate, own) => Shortfall(estimate, own * options.Breadth, thinning))
            .Append(options.MinEvaluations - first.Evaluations).Max();
        IsHasty = findings.Tuning.Form.HasWeights && Budget.JobFor(milestone.Allowance) < LeastWeightedJob;
    }

    /// <summary>Whether the plan must be made again by a larger pilot, whatever the batch says.</summary>
    public bool IsHasty { get; }

    public bool IsDone => state.Remedy == Remedy.None && shortfall <= 0 && !IsHasty;

    /// <summary>The least size of a run that is known before it starts.</summary>
    public static long FirstSize(IntegrationOptions options) => Math.Max(
        options.MinEvaluations,
        options is { RelativeTolerance: > 0 and double relative, AbsoluteTolerance: null or 0, Measure: not { IsEmpty: true } }
            ? (long)(WithPilot * Math.Min(PerTolerance / relative, MostLeast) / options.Breadth)
            : 0);

    /// <summary>Whether what is left pays for a lattice that beats this batch with all of it added.</summary>
    public bool CanGrow(long left, int replications) =>
        first.MaxPoints < mostPoints / 2 && left / replications >= 2L * first.MaxPoints
            && left >= 2L * first.MaxPoints * first.Replications;

    /// <summary>The replications to add now, or 0 where a larger lattice is cheaper or nothing is left.</summary>
    public int MoreReplications(long left, int setsUsed)
    {
        int count = first.Replications, fresh = options.GivenReplications ?? Integrator.UsualReplications;
        if (IsHasty && (CanGrow(left, fresh) || (state.Remedy == Remedy.None && shortfall <= 0))) return 0;
        double more = Math.Max(
            state.Remedy == Remedy.None ? 0 : Math.Max(count * (1.1 * excess * excess - 1), count / 4.0), shortfall / first.MaxPoints);

        // A fresh batch often needs a pilot first, and may fall short, so it costs about twice its forecast.
        if (CanGrow(left, fresh) && (more * first.MaxPoints > 2 * Need(findings, fresh) || shortfall > 8.0 * count * first.MaxPoints))
            return 0;
        return (int)Math.Min(Math.Min(Math.Ceiling(Math.Min(more, count)), left / first.MaxPoints), SamplingPlan.MaxSets - setsUsed);
    }

    /// <summary>The evaluations that a fresh batch would need, under the same findings or under later ones.</summary>
    /// <remarks>
    /// The error often falls faster than the pilot saw. Where that would make a much smaller batch enough, it goes first: if it
    /// fails, it has cost little, and the next forecast has less far to reach.
    /// </remarks>
    public double Need(Findings next, int replications)
    {
        double ratio = excess * Math.Sqrt((double)first.Replications / replications) * Change(next);
        double growth = Math.Pow(ratio, 1 / RateOf(next)), hopeful = Math.Pow(ratio, 1 / (RateOf(next) + 0.5));
        return Math.Max(shortfall, replications * (double)first.MaxPoints * (hopeful < growth / 2 ? hopeful : growth));
    }

    // The evaluations that an estimate still lacks. Only the batch's own can have seen what its interval must hold.
    private static double Shortfall(Estimate estimate, double tolerance, double thinning)
    {
        double size = Math.Max(Math.Abs(estimate.Value), estimate.Verdict.Magnitude ?? estimate.Verdict.Rounding / Rounding);
        double fineness = tolerance > 0 ? size / tolerance : 0;
        double least = Math.Min(PerTolerance * fineness, MostLeast) * thinning;
        if (estimate.Spread <= Exact * estimate.Verdict.Rounding)
            least = Math.Max(least, Math.Min(PerToleranceIfExact * fineness, MostLeastIfExact));
        return least - 1.1 * estimate.MaxPoints * estimate.Replications;
    }

    private static double RateOf(Findings findings) => Math.Clamp(findings.Tuning.Rate > 0 ? findings.Tuning.Rate : 1, 0.6, 3);

    // The pilots' figures are only good for comparing: the later one's error over the earlier one's, at this batch's size.
    private double Change(Findings next)
    {
        double At(Findings found, int c) => found.Errors[c] * Math.Pow((double)found.Points / first.MaxPoints, RateOf(found));
        if (next.Errors.Length != findings.Errors.Length) return 1;
        double units = Math.Exp(next.LogShift - findings.LogShift);
        return Enumerable.Range(0, next.Errors.Length).Select(c => units * At(next, c) / At(findings, c)).Where(double.IsNormal)
            .DefaultIfEmpty(1).Max();
    }
}
