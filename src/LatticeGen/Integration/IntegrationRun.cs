namespace LatticeGen;

/// <summary>One call of Integrate on a given source: a first batch, and then whatever steps a tolerance asks for.</summary>
internal static class IntegrationRun
{
    public static Estimate[] Execute(
        PointSource source, Func<BlockIntegrand> integrand, IntegrationOptions? options, CancellationToken cancellation)
    {
        Session session = Session.Open(integrand, options, given => source.Check(given), cancellation);
        options = session.Options;
        var plan = new SamplingPlan(source, options, setsForScale: session.Integrand is LogIntegrand ? 1 : 0);
        session.Runner.Together(plan.CheckBudget);
        session.Agree(source.Describe, () => Session.Probe(session.EvaluatorFor(source)));
        Batch batch = Start(session, source, mayExtend: options.HasTolerance && session.Integrand is not LogIntegrand);
        while (true)
        {
            Assessment state = batch.Assess();
            switch (plan.Next(batch, state, session.SetsUsed))
            {
                case Step.Extend:
                    batch.Extend();
                    break;
                case Step.Restart(PointSource larger):
                    batch = Start(session, larger, mayExtend: false);
                    break;
                case Step.Replicate(int count):
                    batch.Add(count);
                    break;
                default:
                    return session.Finish(state.Estimates);
            }
        }
    }

    private static Batch Start(Session session, PointSource source, bool mayExtend)
    {
        LogShift.Find(session, source);
        var batch = new Batch(session, source, mayExtend);
        batch.Add(session.Options.Replications);
        return batch;
    }
}
