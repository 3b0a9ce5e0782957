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
        (Estimate Result, double Truth)[] results =
            [.. Seeds.Run(12, seed => example.Run(new() { Seed = seed })).SelectMany(run => run.Zip(example.Truths))];
        results.FailAtMost(0.08, pair => !pair.Result.Holds(pair.Truth));
        results.FailAtMost(0.05, pair => pair.Result.Warnings != EstimateWarnings.None || !pair.Result.Converged);
        Assert.All(results, pair => Assert.InRange(pair.Result.HalfWidth, 0, pair.Truth == 0 ? 0.002 : 0.05 * Math.Abs(pair.Truth)));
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
