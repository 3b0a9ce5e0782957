using LatticeGen.Core;

namespace LatticeGen;

/// <summary>One call of the integrator: pilots, each followed by batches on points that had no part in any choice.</summary>
internal sealed class TunedRun(Session session, int d)
{
    private const int DefaultBudget = 1 << 16, TunedEntries = 4;

    // A pilot with less than this learns nothing.
    private const int LeastAllowance = 72;

    private readonly IntegrationOptions options = session.Options;

    public Mechanisms Allowed { get; init; } = Mechanisms.All;

    private long Budget =>
        options.MaxEvaluations
            ?? Math.Max(options.HasTolerance ? SamplingPlan.DefaultBudget : DefaultBudget, 64L * (options.GivenReplications ?? 0));

    private long Left => Budget - session.Evaluations;

    private int Replications => options.GivenReplications ?? (int)Math.Clamp(Left / 2, 2, Integrator.UsualReplications);

    public static TunedRun Open(
        int d, Func<BlockIntegrand> integrand, IntegrationOptions? options, CancellationToken cancellation, bool tunesOnly = false,
        Mechanisms allowed = Mechanisms.All)
    {
        Session session = Session.Open(integrand, options, given => Check(d, given, tunesOnly), cancellation);

        // The checkpoint's test point is evaluated and counted with or without one, so that no result depends on that.
        var pipeline = Pipeline.Of(null, d, d, session.Options.Measure);
        var probe = new Lazy<double[]>(() => Session.Probe(new(pipeline, session.Integrand, d)));
        string replications = session.Options.GivenReplications is null ? "its own" : "the given";
        session.Agree(() => $"the {(tunesOnly ? "tuner" : "integrator")}, d = {d}, {replications} replications", () => probe.Value);
        session.Runner.OnFirst(() => _ = probe.Value);
        session.Evaluations = 1;
        return new(session, d) { Allowed = allowed };
    }

    public TunedRule Tune()
    {
        int points = Points(Budget / options.Replications);
        Milestone milestone = Resume() ?? Reach(Learn(Math.Min(Left, 4 * AllowanceFor(Budget)), points), 0, points, 0, TunedEntries);
        session.Finish();
        return TunedRule.Select(milestone.Findings.Tuning, options.MaxThreads, session.Runner.Cancellation);
    }

    public Estimate[] Integrate()
    {
        Milestone milestone = Resume() ?? Begin();
        while (true)
        {
            TunedRule rule = TunedRule.Select(milestone.Findings.Tuning, options.MaxThreads, session.Runner.Cancellation);
            if (session.Integrand is LogIntegrand logarithm) logarithm.Shift = milestone.Findings.LogShift;
            var batch = new Batch(session, rule.ForOwnIntegrand()) { Known = milestone.Findings.Warnings };
            Assessment state = Add(batch, milestone.Replications);
            var forecast = new Forecast(options, state, milestone.Findings);
            while (!forecast.IsDone && forecast.MoreReplications(Left, session.SetsUsed) is > 0 and int more)
            {
                state = Add(batch, more);
                forecast = new(options, state, milestone.Findings);
            }

            if (forecast.IsDone || !forecast.CanGrow(Left, Replications))
                return session.Finish(Array.ConvertAll(state.Estimates, estimate => estimate with { Rule = rule }));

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

    // A quarter of a small job. Large ones need no more to learn the same.
    private static long AllowanceFor(long evaluations) => (long)Math.Min(evaluations / 4.0, 100 * Math.Sqrt(evaluations));

    private static int Points(double points) => Primes.AtMost((int)Math.Clamp(points, 2, Forecast.MostPoints));

    private Milestone Begin()
    {
        long job = options.HasTolerance ? Math.Min(Left, 30L * Math.Max(Replications, Integrator.UsualReplications)) : Left;
        long allowance = Math.Min(AllowanceFor(job), Left - 2L * Replications);
        Findings findings = Learn(allowance, Points(job / Replications));
        return Spend(findings, allowance, options.HasTolerance ? Math.Min(Left, job - allowance) : Left);
    }

    // A job that has outgrown its pilot gets a larger one first, and is sized by what that finds.
    private Milestone Grow(Milestone last, Forecast forecast)
    {
        (Findings findings, long allowance) = (last.Findings, last.Allowance);
        double need = Math.Min(forecast.Need(findings, Replications), Left);
        long wanted = Math.Min(AllowanceFor((long)(need * 0.6)), Math.Max(allowance, LeastAllowance) * 12);
        if (wanted >= 3 * allowance && wanted >= LeastAllowance && forecast.CanGrow(Left - wanted, Replications))
        {
            (findings, allowance) = (Learn(wanted, Points(need / Replications)), wanted);
            need = forecast.Need(findings, Replications);

            // Far beyond the pilot a forecast says little, and a small batch gives a better one.
            if (AllowanceFor((long)Math.Min(need * 0.6, Left)) >= 3 * allowance) need = 1.5 * allowance;
            need = Math.Max(need, allowance / 2.0);
        }

        // What would leave too little for another batch takes it all.
        need = Math.Max(need, 1.5 * last.Findings.Tuning.Points * Replications);
        return Spend(findings, allowance, need > Left / 2.0 ? Left : (long)need);
    }

    private Milestone Spend(Findings findings, long allowance, long evaluations)
    {
        int points = Points(evaluations / Replications);
        if (Allowed.HasFlag(Mechanisms.PrimeScreen))
            points = PrimeScreen.Best(findings.Tuning, points, options.MaxThreads, session.Runner.Cancellation);
        int replications = options.GivenReplications ?? (int)Math.Clamp(evaluations / points, 2, 1 << 24);
        return Reach(findings, allowance, points, replications, entries: 1);
    }

    private Findings Learn(long allowance, int points)
    {
        var pilot = new Pilot(session, d, allowance);
        if (allowance >= LeastAllowance) return new Tuner(pilot, options.Periodization, Allowed).Tune(points);
        if (pilot.Logarithm is not null) Summit.Find(pilot, mayClimb: false);
        bool isNormal = pilot.MeasureIsNormal;
        string map = CoordinateMaps.NameOf(options.Periodization ?? Periodization.Tent);
        var tuning = new TuningData(isNormal, new(isNormal), [.. Enumerable.Repeat(map, d)])
        {
            Weights = LatticeWeights.Of(LatticeWeights.PriorShares(d), _ => false),
            Offsets = new double[session.Integrand.Components],
            PilotEvaluations = allowance - pilot.Left,
        };
        return new(tuning, [], points, pilot.Logarithm?.Shift ?? 0);
    }

    // Every process goes on with the first one's tuning, as its text gives it.
    private Milestone Reach(Findings findings, long allowance, int points, int replications, int entries)
    {
        findings = findings with { Tuning = findings.Tuning with { Points = points, Entries = entries } };
        var milestone = new Milestone(session.Evaluations, session.SetsUsed, allowance, replications, findings);
        return options.Processes is null && options.CheckpointPath is null
            ? milestone
            : Milestone.Parse(session.Runner.Reach(milestone.ToString));
    }

    private Milestone? Resume()
    {
        if (session.Runner.Milestone is not string text) return null;
        Milestone milestone = Milestone.Parse(text);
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
