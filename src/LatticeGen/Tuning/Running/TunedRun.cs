using LatticeGen.Core;

namespace LatticeGen;

/// <summary>One call of the integrator: pilots, each followed by batches on points that had no part in any choice.</summary>
internal sealed partial class TunedRun(Session session, int d)
{
    private const int DefaultBudget = 1 << 16;

    // A run to a tolerance starts as a job of this size at least. It is planned anew once it has grown by the first factor,
    // and each plan is for at most the second factor times the one before.
    private const int FirstJob = 480, Outgrown = 3, MostGrowth = 12;

    // However many places an evaluation looks at, a replication starts with three.
    private const int LeastFirstJob = 3 * Integrator.UsualReplications;

    // A forecast tends to be high, since a larger pilot finds more.
    private const double Hope = 0.6;

    private readonly IntegrationOptions options = session.Options;

    // What the last pilot saw, at thorough effort.
    private TrainingSet[] earlier = [];

    public IReadOnlyList<Mechanism> Mechanisms { get; init; } = MechanismTable.All;

    public IRunRecorder? Recorder { get; init; }

    // The records of one replication take at most half of a wave's room.
    private int MostPoints => Recorder is null ? Forecast.MostPoints : Recorder.Room / 2 / (1 + session.Integrand.Components);

    private long Total => options.MaxEvaluations ?? Math.Max(
        options.HasTolerance
            ? Math.Max(SamplingPlan.DefaultBudget, 2 * options.MinEvaluations)
            : Math.Max(DefaultBudget, options.MinEvaluations * 9 / 8),
        64L * (options.GivenReplications ?? 0));

    // A schedule goes on from a milestone alone, and must give the same result as if it had not stopped.
    private bool UsesEarlier => options is { Effort: Effort.Thorough, Schedule: null };

    private long Left => Total - session.Evaluations;

    private int Replications => options.GivenReplications ?? (int)Math.Clamp(Left / 2, 2, Integrator.UsualReplications);

    public static TunedRun Open(
        int d, Func<BlockIntegrand> integrand, IntegrationOptions? options, CancellationToken cancellation, bool tunesOnly = false,
        IReadOnlyList<Mechanism>? mechanisms = null, IRunRecorder? recorder = null)
    {
        Session session = Session.Open(integrand, options, given => Check(d, given, tunesOnly), cancellation);

        // The checkpoint's test point is evaluated and counted with or without one, so that no result depends on that.
        var pipeline = Pipeline.Of(null, d, d, session.Options.Measure);
        var probe = new Lazy<double[]>(() => Session.Probe(new(pipeline, session.Integrand, d)));
        string replications = session.Options.GivenReplications is null ? "its own" : "the given";
        string kind = recorder?.Description ?? (tunesOnly ? "the tuner" : "the integrator");
        session.Agree(() => $"{kind}, d = {d}, {replications} replications", () => probe.Value);
        session.Evaluations = session.Options.Schedule is null ? 1 : 0;
        if (session.Evaluations > 0) session.Runner.OnFirst(() => _ = probe.Value);
        return new(session, d) { Mechanisms = mechanisms ?? MechanismTable.All, Recorder = recorder };
    }

    public Estimate[] Integrate()
    {
        Milestone milestone = Resume() ?? Begin();
        while (true)
        {
            TunedRule rule = Select(milestone);
            Reading.Of(session.Integrand, new(session.Integrand.Components)).Close(milestone.Findings.LogShift);
            CrossFit? control = CrossFit.For(session, rule, milestone.Replications, Mechanisms, KeepEarlier(rule.Tuning));
            Recorder?.Begin(session, rule, milestone.Findings.Warnings);
            var batch = new Batch(session, rule.ForOwnIntegrand(control), recorder: Recorder) { Known = milestone.Findings.Warnings };
            Assessment state = Add(batch, milestone.Replications);
            var forecast = new Forecast(options, state, milestone, MostPoints);
            while (!forecast.IsDone && !IsInVain(state, batch) && forecast.MoreReplications(Left, session.SetsUsed) is > 0 and int more)
            {
                state = Add(batch, more);
                forecast = new(options, state, milestone, MostPoints);
            }

            if (forecast.IsDone || IsInVain(state, batch) || !forecast.CanGrow(Left, Replications))
            {
                Recorder?.End();
                TunedRule learned = control?.Learned() ?? rule;
                return session.Finish(Array.ConvertAll(state.Estimates, estimate => estimate with { Rule = learned }));
            }

            milestone = Grow(milestone, forecast);
        }
    }

    private static void Check(int d, IntegrationOptions options, bool tunesOnly)
    {
        Problem.Throw(Checks.Dimension(d));
        if (options.DampedTails != 0)
        {
            throw Require.Invalid(
                nameof(options.DampedTails),
                $"DampedTails is for a rule of your own. The integrator treats the tails itself, so leave it unset.");
        }

        options.Check(d, maxReplications: 1 << 24);
        if (tunesOnly && options.HasTolerance)
        {
            throw Require.Invalid(
                nameof(options),
                $"Tune takes a budget, and no tolerance. Call Integrate with the tolerance, and take the estimate's Rule.");
        }

        long least = 1 + 2L * (options.GivenReplications ?? (tunesOnly ? options.Replications : 2));
        if (options.MaxEvaluations < least)
        {
            throw Require.OutOfRange(
                nameof(options.MaxEvaluations),
                $"MaxEvaluations is {options.MaxEvaluations}, but must be at least {least}: two points for each replication, and one more.");
        }
    }

    private int Points(double points) => Primes.AtMost((int)Math.Clamp(points, 2, MostPoints));

    private bool IsInVain(Assessment state, Batch batch) => options.Schedule is { IsOver: true }
        || (options.MaxEvaluations is null && session.Evaluations >= Math.Max(DefaultBudget, options.MinEvaluations)
            && IsHopeless(state.Estimates[0], batch.Known));

    // A margin shows the way to failure, so more points will not find what a search did not. Nor will they bound an endless tail,
    // or lift the warning of a search that met more modes than it can follow.
    private bool IsHopeless(Estimate estimate, EstimateWarnings ofPilot) =>
        (session.Integrand is MarginIntegrand && estimate.Value == 0)
        || (!estimate.HasErrorEstimate && estimate.Warnings.HasFlag(EstimateWarnings.HeavyTail))
        || (ofPilot != EstimateWarnings.None && estimate.HalfWidth <= options.Tolerance(estimate.Value));

    private Milestone Begin()
    {
        long first = Math.Max(FirstJob / options.Breadth, LeastFirstJob);
        long least = Math.Max(Forecast.FirstSize(options),
            first * Math.Max(Replications, Integrator.UsualReplications) / Integrator.UsualReplications);
        long job = options.HasTolerance ? Math.Min(Left, least) : Left, end = session.Evaluations + job;
        int points = Points(job / Replications);
        var shape = new BatchShape(options, d, session.Integrand.Components, points, Replications);
        var budget = new Budget(job, Math.Min(Budget.AllowanceFor(job), Left - 2L * Replications), points)
        {
            RunFitsControl = Mechanisms.Any(mechanism => mechanism.LearnsFrom(shape, tuning: null)),
        };
        Findings findings = Learn(budget);
        return Spend(findings, budget.Allowance, end - session.Evaluations);
    }

    // A job that has outgrown its pilot gets a larger one first, and is sized by what that finds.
    private Milestone Grow(Milestone last, Forecast forecast)
    {
        (Findings findings, long allowance) = (last.Findings, last.Allowance);
        double need = Math.Min(forecast.Need(findings, Replications), Left);
        long planned = Math.Max(Budget.JobFor(allowance), FirstJob);
        long job = Math.Min((long)Math.Min(Hope * need, (double)MostGrowth * planned), Left);
        if (forecast.IsHasty) job = Math.Min(Math.Max(job, Forecast.LeastWeightedJob), Left);
        if ((forecast.IsHasty || job >= Outgrown * planned) && forecast.CanGrow(Left - Budget.AllowanceFor(job), Replications))
        {
            findings = Learn(new(job, allowance = Budget.AllowanceFor(job), Points(Math.Min(need, job) / Replications)));
            need = forecast.Need(findings, Replications);

            // Far beyond the pilot a forecast says little, and a small batch gives a better one.
            need = Hope * Math.Min(need, Left) >= Outgrown * job ? job / 2.0 : Math.Max(need, job / 4.0);
        }

        // What would leave too little for another batch takes it all.
        need = Math.Max(need, 1.5 * last.Findings.Tuning.Points * Replications);
        return Spend(findings, allowance, need > Left / 2.0 ? Left : (long)need);
    }

    private Milestone Spend(Findings findings, long allowance, long evaluations)
    {
        long most = Math.Clamp(evaluations / Replications, 2, MostPoints);
        int[]? strata = findings.Tuning.Form.Strata((int)most);
        int points = strata is null ? Points(most) : (int)most;
        int replications = options.GivenReplications ?? (int)Math.Clamp(evaluations / (strata?.Sum() ?? points), 2, 1 << 24);
        return Reach(findings, allowance, points, replications, entries: 1);
    }

    // What one process throws while it plans, all throw.
    private Findings Learn(Budget budget) => session.Runner.Guard(() =>
    {
        int? rounds = options.Schedule?.PilotRoundsLeft;
        var pilot = new Pilot(session, d, budget with { Rounds = rounds, Allowance = rounds == 0 ? 0 : budget.Allowance });
        Findings findings = Planner.Plan(pilot, Mechanisms);
        if (UsesEarlier) earlier = pilot.TrainingSets();
        return findings;
    });

    // A milestone drops the pilot's values from the checkpoint, so those that a model needs follow it.
    private TrainingSet[] KeepEarlier(TuningData tuning)
    {
        if (!UsesEarlier) return [];
        double[] flat = session.Runner.Remember(() => TrainingSet.Flatten(earlier));
        return earlier = session.Runner.Decode(() => TrainingSet.FromFlat(flat, tuning));
    }

    private TunedRule Select(Milestone milestone) =>
        session.Runner.Guard(() => TunedRule.Select(milestone.Findings.Tuning, options.MaxThreads, session.Runner.Cancellation));

    // Every process goes on with the first one's tuning, as its text gives it.
    private Milestone Reach(Findings findings, long allowance, int points, int replications, int entries)
    {
        entries = findings.Tuning.Form.Strata(points) is null ? entries : 1;
        findings = findings with { Tuning = findings.Tuning with { Points = points, Entries = entries } };
        var milestone = new Milestone(session.Evaluations, session.SetsUsed, allowance, replications, findings);
        if (options.Schedule is { } schedule) return Milestone.Parse(schedule.Reach(milestone.ToString()));
        return options.Processes is null && options.CheckpointPath is null
            ? milestone
            : Milestone.Parse(session.Runner.Reach(milestone.ToString));
    }

    private Milestone? Resume()
    {
        if ((options.Schedule?.Start ?? session.Runner.Milestone) is not string text) return null;
        Milestone milestone = session.Runner.Decode(() => Milestone.Parse(text));
        (session.Evaluations, session.SetsUsed) = (milestone.Evaluations, milestone.SetsUsed);
        return milestone;
    }

    private Assessment Add(Batch batch, int replications)
    {
        session.Runner.Expect(() => $"{replications} replications");
        batch.Add(replications);
        return batch.Assess();
    }
}
