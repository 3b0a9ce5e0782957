namespace LatticeGen;

/// <summary>How a run goes on.</summary>
internal abstract record Step
{
    /// <summary>Doubles the points of every replication, and keeps those that it has.</summary>
    public sealed record Extend : Step;

    /// <summary>Starts the replications afresh, on a larger source.</summary>
    public sealed record Restart(PointSource Source) : Step;

    public sealed record Replicate(int Count) : Step;
}

/// <summary>Decides how a run to a tolerance goes on: a larger rule, more replications, or an end.</summary>
/// <remarks>
/// Stopping at the first batch that looks good enough would favour batches whose spread is small by luck, and the
/// interval would cover too seldom. So a batch that promises to be enough is doubled, and the pooled result decides.
/// A sequence needs no such check: its spread falls in steps that are large beside that luck.
/// </remarks>
internal sealed class SamplingPlan(PointSource first, IntegrationOptions options, int setsForScale)
{
    /// <summary>The most point sets in one run.</summary>
    public const int MaxSets = 1 << 30;

    public const long DefaultBudget = 100_000_000;

    // Doubling the replications narrows an interval by a little more than sqrt 2.
    private const double Promising = 1.3;

    private readonly long budget =
        options.MaxEvaluations ?? Math.Max(DefaultBudget, 2 * Math.Max(options.MinEvaluations, Cost(first, options.Replications)));

    /// <summary>The most evaluations that replications of a source take.</summary>
    public static long Cost(PointSource source, long replications) => replications * source.SetsPerReplication * source.MaxPoints;

    public void CheckBudget()
    {
        if (!(options.MaxEvaluations < Start(first))) return;
        string batch =
            FormattableString.Invariant($"{options.Replications} replications{(setsForScale > 0 ? " and a set for the scale" : "")}");
        throw Require.OutOfRange(
            nameof(options.MaxEvaluations),
            $"MaxEvaluations is {options.MaxEvaluations}, but {batch} may take {Start(first)}. Raise it, or lower M or Replications.");
    }

    /// <summary>The next step, or null to stop.</summary>
    public Step? Next(Batch batch, Assessment state, int setsUsed)
    {
        PointSource source = batch.Source;
        int replications = state.Estimates[0].Replications;
        int setsLeft = Math.Min((MaxSets - setsUsed) / source.SetsPerReplication, batch.Room);
        long left = budget - state.Estimates[0].Evaluations;
        bool confirmed = replications > options.Replications;
        if (!options.HasTolerance || ((confirmed || batch.HasOnlyGrown) && state.Remedy == Remedy.None))
        {
            long lacking = Math.Min(options.MinEvaluations - state.Estimates[0].Evaluations + Cost(source, 1) - 1, left) / Cost(source, 1);
            return lacking > 0 && setsLeft > 0 ? new Step.Replicate((int)Math.Min(lacking, setsLeft)) : null;
        }

        if (state.Remedy == Remedy.MorePoints)
        {
            if (batch.CanExtend && Cost(source, replications) <= left) return new Step.Extend();
            bool tooSmall = confirmed || state.IsBlind || state.Excess > Promising;
            PointSource? larger = tooSmall && options.Replications <= setsLeft ? source.Doubled() : null;
            if (larger is not null && Start(larger) <= left) return new Step.Restart(larger);
        }

        int more = (int)Math.Min(Math.Min(replications, setsLeft), left / Cost(source, 1));
        return more > 0 ? new Step.Replicate(more) : null;
    }

    private long Start(PointSource source) => Cost(source, options.Replications) + (long)setsForScale * source.MaxPoints;
}
