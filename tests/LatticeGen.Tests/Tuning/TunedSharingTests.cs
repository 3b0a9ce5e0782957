using LatticeGen.TestHost;

namespace LatticeGen.Tests;

/// <summary>Threads, ranks, checkpoints, progress and cancellation, the pilot included.</summary>
public class TunedSharingTests : Scratch
{
    private static readonly string Expected = Scenarios.Tuned(new(), () => { });

    private string Path => PathOf("run.checkpoint");

    [Fact]
    public void ThreadsAndRanksGiveTheSameBits()
    {
        Assert.Equal(Expected, Scenarios.Tuned(new() { MaxThreads = 3 }, () => { }));
        long shared = 0, alone = 0;
        Scenarios.Tuned(new(), () => alone++);
        string[] ranks = ThreadGroup.Run(3, group => Scenarios.Tuned(new() { Processes = group }, () => Interlocked.Increment(ref shared)));
        Assert.Equal([Expected, Expected, Expected], ranks);
        Assert.Equal(alone, shared);
    }

    [Theory]
    [InlineData(0.001)]
    [InlineData(0.05)]
    [InlineData(0.15)]
    [InlineData(0.5)]
    [InlineData(0.95)]
    public void ARunThatFailsAnywhereResumesToTheSameBits(double share)
    {
        int whole = 0, calls = 0, resumed = 0;
        Scenarios.Tuned(new(), () => whole++);
        Assert.Throws<TimeoutException>(
            () => Scenarios.Tuned(new() { CheckpointPath = Path }, () => _ = ++calls < share * whole ? 0 : throw new TimeoutException()));
        string[] ranks = ThreadGroup.Run(
            2, group => Scenarios.Tuned(new() { CheckpointPath = Path, Processes = group }, () => Interlocked.Increment(ref resumed)));
        Assert.Equal([Expected, Expected], ranks);
        Assert.InRange(resumed, whole - calls, whole - calls + 150);
    }

    // The file holds a tuning, so whatever the tuner would choose today, the result is the one that the run was heading for.
    [Fact]
    public void AVersion2FileResumesWithItsOwnTuning()
    {
        File.Copy(Repository.Data("version2.checkpoint"), Path);
        int calls = 0;
        Estimate estimate = Integrator.Integrate(
            6, x => Scenarios.Kinked(x) + 0 * calls++, new() { Seed = 5, MaxEvaluations = 4000, CheckpointPath = Path });
        string[] stored = File.ReadAllText(Repository.Data("version2.checkpoint.txt")).Split(' ');
        Expect.Close(double.Parse(stored[0], System.Globalization.CultureInfo.InvariantCulture), estimate.Value, 1e-12);
        Assert.Equal(stored[1].Trim(), $"{estimate.Evaluations}");
        Assert.InRange(calls, 500, 1600);
    }

    // The last call of the pilot is followed by a search for the lattice, in which no rank evaluates anything.
    [Theory]
    [InlineData(0.1)]
    [InlineData(1)]
    public void WhereOneRankCancelsThePlanningAllStopAndCanGoOn(double share)
    {
        var options = new IntegrationOptions { Seed = 1, MaxEvaluations = 20_000 };
        Estimate expected = Integrator.Integrate(6, Scenarios.Kinked, options);
        long pilot = expected.Rule!.Tuning.PilotEvaluations;
        string[] ranks = ThreadGroup.Run(2, group =>
        {
            using var source = new CancellationTokenSource();
            var watcher = new Cli.Callback<IntegrationProgress>(report =>
            {
                if (group.Rank == 1 && report.Evaluations >= share * pilot) source.Cancel();
            });
            IntegrationOptions shared = options with { Processes = group };
            Exception? failure = Record.Exception(
                () => Integrator.Integrate(6, Scenarios.Kinked, shared with { Progress = watcher }, source.Token));
            return $"{failure?.GetType().Name} {Integrator.Integrate(6, Scenarios.Kinked, shared).Value:R}";
        });
        Assert.Equal([$"ProcessGroupException {expected.Value:R}", $"OperationCanceledException {expected.Value:R}"], ranks);
    }

    [Fact]
    public void ALimitStateResumesToTheSameBitsAndAnEditedOneIsRefused()
    {
        var options = new IntegrationOptions { Seed = 1, MaxEvaluations = 8192, Measure = Measure.Gaussian(2) };
        Estimate Run(Integrand margin) => Reliability.FailureProbability(2, margin, options with { CheckpointPath = Path });
        int calls = 0;
        Integrand Until(int stop) => z => ++calls == stop ? throw new TimeoutException() : ReliabilityTests.FourBranch(z);
        foreach (int stop in new[] { 500, 6000 }) Assert.Throws<TimeoutException>(() => Run(Until(stop)));
        Assert.Throws<InvalidDataException>(() => Run(z => ReliabilityTests.FourBranch(z) is < 0 and var margin ? 2 * margin : 1));
        Assert.Equal(Reliability.FailureProbability(2, ReliabilityTests.FourBranch, options), Run(ReliabilityTests.FourBranch));
    }

    [Fact]
    public void DamageUnderAValidChecksumIsRefusedOrStillGivesANumber() =>
        Damage.OfCheckpoint(File.ReadAllBytes(Repository.Data("version2.checkpoint"))).Holds(file =>
        {
            File.WriteAllBytes(Path, file);
            var options = new IntegrationOptions { Seed = 5, MaxEvaluations = 4000, CheckpointPath = Path };
            Exception? refusal =
                Record.Exception(() => Assert.True(double.IsFinite(Integrator.Integrate(6, Scenarios.Kinked, options).Value)));
            if (refusal is not (null or InvalidDataException or OverflowException)) throw refusal;
        }, 200);

    [Fact]
    public void ProgressRisesThroughThePilotAndCancellationStopsIt()
    {
        var reports = new List<IntegrationProgress>();
        var options = new IntegrationOptions { Seed = 1, Progress = new Cli.Callback<IntegrationProgress>(reports.Add) };
        Estimate estimate = Integrator.Integrate(6, Scenarios.Kinked, options);
        Assert.Equal(reports.OrderBy(report => report.Evaluations), reports);
        Assert.All(reports, report => Assert.InRange(report.Evaluations, 0, report.PlannedEvaluations));
        Assert.InRange(reports[0].Evaluations, 1, 2000);
        Assert.Equal(estimate.Evaluations, reports[^1].Evaluations);

        using var source = new CancellationTokenSource();
        int calls = 0;
        Assert.ThrowsAny<OperationCanceledException>(() => Integrator.Integrate(6, x =>
        {
            if (++calls == 1000) source.Cancel();
            return x[0];
        }, null, source.Token));
        Assert.Equal(1000, calls);
    }
}
