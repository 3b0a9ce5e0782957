using LatticeGen.Core;

namespace LatticeGen;

// A call that only learns, for a rule that is to be kept.
internal sealed partial class TunedRun
{
    private const int TunedEntries = 4, MostLessons = 1 << 18;

    // The pilot may spend as much as one of the runs that it is for.
    public TunedRule Tune()
    {
        int points = Points(Total / options.Replications);
        long most = options.Effort == Effort.Thorough ? Left / 2 : Left;
        var budget = new Budget(2 * Total, Math.Min(most, 2 * Budget.AllowanceFor(2 * Total)), points) { IsForReuse = true };
        Milestone milestone = Resume() ?? Reach(Learn(budget), 0, points, 0, TunedEntries);
        TunedRule rule = Select(milestone);
        if (options.Effort == Effort.Thorough) rule = Teach(rule, milestone);
        session.Finish();
        return rule;
    }

    // What the pilot left of the budget goes to a batch that only teaches.
    private TunedRule Teach(TunedRule rule, Milestone milestone)
    {
        TrainingSet[] seen = KeepEarlier(rule.Tuning);
        TuningData tuning = rule.Tuning with { Points = Points(Math.Min(Left, MostLessons) / Integrator.UsualReplications), Entries = 1 };
        TunedRule small = Select(milestone with { Findings = milestone.Findings with { Tuning = tuning } });
        IEnumerable<Mechanism> keepers = Mechanisms.Where(mechanism => mechanism.Keeps);
        if (CrossFit.For(session, small, Integrator.UsualReplications, keepers, seen) is not { } control) return rule;
        Reading.Of(session.Integrand, new(session.Integrand.Components)).Close(milestone.Findings.LogShift);
        control.OnlyCollects = true;
        Add(new(session, small.ForOwnIntegrand(control)), Integrator.UsualReplications);
        TuningData kept = session.Runner.Guard(() => control.Keeper()(session.Runner.Cancellation));
        kept = kept with { Points = rule.Tuning.Points, Entries = rule.Tuning.Entries, PilotEvaluations = session.Evaluations };
        return rule.Completed(new(kept));
    }
}
