namespace LatticeGen;

/// <summary>One call of Integrate on a given source: a first batch, and then whatever steps a tolerance asks for.</summary>
internal static class IntegrationRun
{
    public static Estimate[] Execute(PointSource source, Func<BlockIntegrand> integrand, IntegrationOptions? options, CancellationToken cancellation)
    {
        Session session = Session.Open(integrand, options, given => source.Check(given), cancellation);
        options = session.Options;
        session.Agree(source.Describe, () => Session.Probe(session.EvaluatorFor(source)));
        var plan = new SamplingPlan(source, options);
        var batch = new Batch(session, source, mayExtend: options.HasTolerance);
        batch.Add(options.Replications);
        while (true)
        {
            Estimate[] estimates = batch.Estimates();
            switch (plan.Next(batch, estimates, session.SetsUsed))
            {
                case Step.Extend:
                    batch.Extend();
                    break;
                case Step.Restart(PointSource larger):
                    batch = new(session, larger);
                    batch.Add(options.Replications);
                    break;
                case Step.Replicate(int count):
                    batch.Add(count);
                    break;
                default:
                    session.Finish();
                    return estimates;
            }
        }
    }
}
