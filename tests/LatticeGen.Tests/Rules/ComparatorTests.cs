using LatticeGen.Cli;

namespace LatticeGen.Tests;

public class ComparatorTests
{
    [Theory]
    [InlineData(2, 0.5)]
    [InlineData(3, 1)]
    [InlineData(5, 0)]
    [InlineData(67, 0)]
    [InlineData(127, 0)]
    [InlineData(101, 0.1)]
    [InlineData(131, 0.5)]
    public void EachCbcComponentIsAmongTheBestByBruteForce(int n, double tau)
    {
        double[] gamma = [1, 0.7, 0, 0.4, 0.9];
        var rule = new CbcRule(new(2, gamma), n, tau) { Prime = PrimeChoice.Fixed };
        foreach (Lattice lattice in Enumerable.Range(0, 5).Select(i => rule.Select(1, i)))
        {
            for (int j = 1; j < gamma.Length; j++)
            {
                double With(int z) => Oracle.SquaredError(n, [.. lattice.Z[..j], z], 2, gamma);
                double cut = Enumerable.Range(1, n - 1).Select(With).Order().ElementAt(Math.Max(1, (int)Math.Ceiling(tau * (n - 1))) - 1);
                Assert.InRange(With(lattice.Z[j]), 0, cut + 1e-13);
            }
        }
    }

    [Fact]
    public void RandomizedCbcIsUniformOnItsBestValues()
    {
        // At N = 17 the best four values of z_2 are 5, 7, 10 and 12, which tie.
        var rule = new CbcRule(new(2, 1, 0), 17, tau: 0.25) { Prime = PrimeChoice.Fixed };
        Expect.Uniform(
            Enumerable.Range(1, 16).OrderBy(z => Oracle.SquaredError(17, [1, z], 1, [1, 1])).Take(4),
            Enumerable.Range(0, 2000).Select(i => rule.Select(1, i).Z[1]));
    }

    [Fact]
    public void FastCbcReachesLatNetBuildersError()
    {
        var space = new KorobovSpace(20, 1, 2);
        Expect.Close(1.67955e-8, space.AssessError(CbcRule.Construct(space, 65521)).SquaredError, 0.05);
    }

    [Fact]
    public void APrimePerCandidateFavoursLargePrimes()
    {
        // In one dimension the error depends on N alone.
        Assert.Equal(97, new OnlineRule(new(1, 1, 0, 100) { Prime = PrimeChoice.PerCandidate, Candidates = 300 }).Select(1, 0).N);
    }

    [Fact]
    public void AMedianReplicationIsTheMedianOfItsLattices()
    {
        var rule = new MedianRule(3, 200, lattices: 5);
        static double F(ReadOnlySpan<double> x) => x[0] * x[1] + x[2];
        double[] means = new double[5];
        for (int i = 0; i < 5; i++)
        {
            ShiftedLattice points = rule.Sample(4, i);
            foreach (ReadOnlySpan<double> x in points) means[i] += F(x) / points.N;
        }

        Expect.Close(means.Order().ElementAt(2), rule.Integrate(F, new() { Seed = 4, Replications = 1 }).Value, 1e-14);
        Expect.Refusal("odd", () => _ = new MedianRule(3, 200, 4));
    }

    [Fact]
    public void MonteCarloHasTheTextbookStandardError() =>
        Expect.Close(
            Math.Sqrt(1.0 / 12 / 400_000),
            new MonteCarlo(3, 1000).Integrate(x => x[2], new() { Seed = 1, Replications = 400 }).StandardError, 0.15);

    // The paper's slopes, with room for the 0.55 by which an independent run differed and for one seed's noise.
    [Theory]
    [InlineData(2)]
    [InlineData(20)]
    public void VariancesFallAtThePapersRates(int d)
    {
        Assert.All(
            Convergence.Run(d, "best of r", seed: 1, default),
            curve => Assert.InRange(curve.Slope, -12, Convergence.PaperSlope(d, curve.Function) + 0.8));
        Assert.All(Convergence.Run(d, "Monte Carlo", seed: 1, default), curve => Assert.InRange(curve.Slope, -1.2, -0.8));
    }

    [Fact]
    public void ErrorsHaveTheMediansOfAnIndependentRun() =>
        Assert.All(
            Histograms.Run(seed: 1, draws: 1000, null, default).Zip([-2.88, -4.05, -3.57, -4.87]),
            pair => Expect.Close(pair.Second, pair.First.Median, 0, 0.1));
}
