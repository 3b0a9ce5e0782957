namespace LatticeGen.Tests;

public class SeededRunsTests
{
    [Theory]
    [InlineData(0.08, 0.99, 1)]
    [InlineData(0.2, 0, 0.07)]
    public void TheAllowedRatePassesAndACoverageOf80PercentFails(double trueRate, double least, double most)
    {
        var random = new Random(1);
        bool Passes(long _) =>
            Record.Exception(() => Seeds.AtLeast(1, _ => random.NextDouble() < trueRate).FailAtMost(0.08, missed => missed)) is null;
        Assert.InRange(Seeds.Run(1000, Passes).Share(passed => passed), least, most);
    }

    [Theory]
    [InlineData(30, 8)]
    [InlineData(20, 0)]
    public void RunsThatDoNotRuleOutTheBadRateDoNotPass(int count, int misses) =>
        Assert.NotNull(Record.Exception(() => Seeds.Run(count, seed => seed <= misses).FailAtMost(0.08, missed => missed)));
}
