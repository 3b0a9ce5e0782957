namespace LatticeGen;

/// <summary>The distribution of every output. It shares its plans with the means, so either reuses all the other's calls.</summary>
internal sealed class DistributionQuestion : MeansQuestion
{
    public override void Check(IntegrationOptions options, bool limitsRounds)
    {
        base.Check(options, limitsRounds);
        DistributionRun.Check(options);
    }

    protected override Estimate[] Run(int d, BlockIntegrand integrand, IntegrationOptions options, CancellationToken cancellation)
    {
        Distributions = DistributionRun.Propagate(d, Names.Length, () => integrand, options, cancellation);
        return Array.ConvertAll(Distributions, output => output.Mean);
    }
}
