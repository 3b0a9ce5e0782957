using LatticeGen.TestHost;

namespace LatticeGen.Tests;

public class ExampleTests : Scratch
{
    public static TheoryData<string> Names => [.. Examples.All.Select(example => example.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    public void ItsIntervalsAreNarrowAndCover(string name)
    {
        Example example = Examples.All.Single(example => example.Name == name);
        SeededRuns<Estimate[]> runs = Seeds.AtLeast(12, seed => example.Run(new() { Seed = seed }));
        Assert.All(
            runs.SelectMany(run => run.Zip(example.Truths, (result, truth) => (result.HalfWidth, Truth: truth))),
            pair => Assert.InRange(pair.HalfWidth, 0, pair.Truth == 0 ? 0.002 : 0.05 * Math.Abs(pair.Truth)));
        foreach ((int k, double truth) in example.Truths.Index())
        {
            runs.FailAtMost(0.08, run => !run[k].Holds(truth));
            runs.FailAtMost(0.05, run => run[k].Warnings != EstimateWarnings.None || !run[k].Converged);
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void ThreadsRanksAndACheckpointGiveTheSameBits(string name)
    {
        Example example = Examples.All.Single(example => example.Name == name);
        string Run(IntegrationOptions options) =>
            string.Join(
                " ",
                example.Run(options with { Seed = 3 }).Select(result => $"{result.Value:R} {result.HalfWidth:R} {result.Evaluations}"));
        string expected = Run(new());
        Assert.Equal(
            [expected, expected],
            ThreadGroup.Run(2, group => Run(new() { Processes = group, MaxThreads = 2, CheckpointPath = PathOf("run") })));
        Assert.Equal(expected, Run(new() { CheckpointPath = PathOf("run") }));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void ItReportsItsProgressInItsOwnEvaluations(string name)
    {
        IntegrationProgress last = default;
        var reports = new Cli.Callback<IntegrationProgress>(report => last = report);
        Estimate result = Examples.All.Single(example => example.Name == name).Run(new() { Seed = 1, Progress = reports })[0];
        Assert.Equal(result.Evaluations, last.Evaluations);
    }

    [Fact]
    public void EveryApplicationCanBeCancelled()
    {
        var cancelled = new CancellationToken(canceled: true);
        Assert.ThrowsAny<OperationCanceledException>(
            () => MultivariateNormal.Probability([0, 0], [1, 1], Examples.Equal(2, 0.5), null, cancelled));
        Assert.ThrowsAny<OperationCanceledException>(() => Sensitivity.Analyze(3, Examples.Ishigami, null, cancelled));
        Assert.ThrowsAny<OperationCanceledException>(
            () => Multilevel.Integrate(Hierarchy.Option.Level, new() { AbsoluteTolerance = 1 }, cancelled));
    }
}
