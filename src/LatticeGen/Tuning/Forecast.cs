namespace LatticeGen;

/// <summary>From a batch that misses its tolerance: what more replications would take, and what a larger lattice would.</summary>
internal sealed class Forecast
{
    /// <summary>Past this size a search takes gigabytes, and replications are added instead.</summary>
    public const int MostPoints = 1 << 22;

    private readonly IntegrationOptions options;
    private readonly Estimate first;
    private readonly Findings findings;
    private readonly Assessment state;
    private readonly double excess;

    public Forecast(IntegrationOptions options, Assessment state, Findings findings)
    {
        (this.options, this.state, first, this.findings) = (options, state, state.Estimates[0], findings);

        // A batch that has seen too little says nothing of the size that is needed, only that it is much larger.
        excess = state.IsBlind ? Math.Clamp(state.Excess, 10, 100) : state.Excess;
    }

    public bool IsDone => state.Remedy == Remedy.None;

    /// <summary>Whether what is left pays for a lattice that beats this batch with all of it added.</summary>
    public bool CanGrow(long left, int replications) =>
        first.MaxPoints < MostPoints / 2 && left / replications >= 2L * first.MaxPoints
            && left >= 2L * first.MaxPoints * first.Replications;

    /// <summary>The replications to add now, or 0 where a larger lattice is cheaper or nothing is left.</summary>
    public int MoreReplications(long left, int setsUsed)
    {
        int count = first.Replications, fresh = options.GivenReplications ?? Integrator.UsualReplications;
        double more = Math.Max(count * (1.1 * excess * excess - 1), count / 4.0);

        // A fresh batch often needs a pilot first, and may fall short, so it costs about twice its forecast.
        if (CanGrow(left, fresh) && more * first.MaxPoints > 2 * Need(findings, fresh)) return 0;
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
        return replications * (double)first.MaxPoints * (hopeful < growth / 2 ? hopeful : growth);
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
