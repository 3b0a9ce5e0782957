using LatticeGen.TestHost;

namespace LatticeGen.Tests;

public class SharingTests
{
    private static readonly OnlineRule Rule = new(new(2, 1, 1, 4096));

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(70)]
    public void EveryRankGetsTheBitsOfOneProcess(int size) =>
        Assert.Equal(Enumerable.Repeat(Scenarios.Results(null), size), ThreadGroup.Run(size, Scenarios.Results));

    [Fact]
    public void RanksShareOneReplicationAndEvaluateEachPointOnce()
    {
        long[] calls = new long[4];
        string[] totals = ThreadGroup.Run(
            4, group => $"{Rule.Integrate(_ => calls[group.Rank]++, new() { Seed = 1, Replications = 1, Processes = group }).Evaluations}");
        Assert.All(totals, total => Assert.Equal($"{calls.Sum()}", total));
        Assert.InRange(calls.Min(), calls.Sum() / 5, calls.Sum() / 4);
    }

    [Fact]
    public void AnyFailureOnOneRankEndsTheRunOnAll()
    {
        Check(
            "Rank 2 failed with ArgumentOutOfRangeException: Replications",
            options => Rule.Integrate(_ => 1, options with { Replications = 0 }));
        Check("Rank 2 failed with OperationCanceledException", options => Rule.Integrate(_ => 1, options, new(canceled: true)));
        Check(
            "Rank 2 failed with TimeoutException",
            options => Rule.Integrate(
                _ => 1, options with { Progress = new Cli.Callback<IntegrationProgress>(_ => throw new TimeoutException()) }));
        Check("rank 0 has 'seed: 1' and rank 2 has 'seed: '", options => Rule.Integrate(_ => 1, options with { Seed = null }));
        Check("rank 2 has 'label: strike 90'", options => Rule.Integrate(_ => 1, options with { Label = "strike 90" }));
        Check("gammaDecay = 2", options => new OnlineRule(new(2, 1, 2, 4096)).Integrate(_ => 1, options));

        static void Check(string cause, Func<IntegrationOptions, Estimate> lastRank)
        {
            string[] results = ThreadGroup.Run(3, group =>
            {
                var options = new IntegrationOptions { Seed = 1, Processes = group };
                return $"{(group.Rank == 2 ? lastRank(options) : Rule.Integrate(_ => 1, options))}";
            });
            Assert.All(results[..2], result => Assert.Contains(cause, result));
            Assert.Contains("Exception", results[2]);
        }
    }
}
