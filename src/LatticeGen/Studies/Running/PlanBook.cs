using static System.FormattableString;

namespace LatticeGen;

/// <summary>Keeps a question's plans in the journal, and finds the one that a run is to go on from.</summary>
internal sealed class PlanBook(Journal journal, Question asked, IntegrationOptions options)
{
    // More replications of the same lattice keep every call, but a larger lattice gains faster. So a budget of more than so many
    // times a plan's own is planned anew, unless that would set aside half of it.
    private const int MostGrowth = 8;

    // A smaller budget takes fewer replications, as long as they still give a fair interval.
    private const int LeastReplications = 8;

    private readonly string goal = Invariant($"absolute {options.AbsoluteTolerance}, relative {options.RelativeTolerance}, ")
        + Invariant($"{options.MinEvaluations} to {options.MaxEvaluations}");

    /// <summary>What the user should know about the choice, if anything.</summary>
    public string? Note { get; private set; }

    private string Question => Invariant($"{asked.Key}, replications {options.GivenReplications}, periodization {options.Periodization}");

    // In points, as a plan counts.
    private long Budget => options.MaxEvaluations!.Value / asked.CallsPerPoint;

    public void Keep(Milestone milestone, int rounds) => journal.Keep(new StoredPlan(Question, goal, rounds, milestone).ToString());

    /// <summary>The last plan for this very goal, or else another goal's that serves it. Null to start with a pilot.</summary>
    public StoredPlan? Choose()
    {
        StoredPlan[] plans =
            [.. journal.Plans.Where(text => text.StartsWith(Question + "\n", StringComparison.Ordinal)).Select(StoredPlan.Parse)];
        int components = asked.Components(options.OnFailure);
        int called = journal.Rows.Count(row => row.State != CallState.Unneeded) / asked.CallsPerPoint;
        if (Array.FindLast(plans, plan => plan.Goal == goal) is { } own) return own.For(components);
        StoredPlan? adopted = plans.Select(plan => Adopted(plan, called)).LastOrDefault(plan => plan is not null)?.For(components);
        if (adopted is not null) Keep(adopted.Milestone, rounds: 0);
        if (adopted is null && plans.Length > 0)
            Note = "The journal's plan does not suit a study of this size, so a new one was made. Few calls could be reused.";
        if (adopted is not null && !options.HasTolerance && IsOutgrown(adopted))
            Note = "This study has far outgrown its plan. For a still larger budget, a new journal would give a smaller error.";
        return adopted is null ? null : adopted with { Rounds = 0 };
    }

    private StoredPlan? Adopted(StoredPlan plan, int called)
    {
        Milestone milestone = plan.Milestone;
        if (options.HasTolerance) return plan.Size <= Math.Min(Budget, 2L * called) ? plan : null;
        long replications = (Budget - milestone.Evaluations) / plan.Points;
        if (options.GivenReplications is int given && replications != given) return null;
        if (replications < Math.Min(LeastReplications, milestone.Replications) || (IsOutgrown(plan) && Budget > 2L * called)) return null;
        return plan with { Milestone = milestone with { Replications = (int)replications } };
    }

    private bool IsOutgrown(StoredPlan plan)
    {
        // A plan's lattice is a prime, so it leaves part of one more replication unspent.
        long own =
            plan.Milestone.Evaluations + (plan.Points * Math.Min(plan.Milestone.Replications + 1L, 2 * Integrator.UsualReplications));
        return Budget > MostGrowth * own;
    }
}
