using LatticeGen.TestHost;

namespace LatticeGen.Tests;

/// <summary>Threads, ranks and checkpoints, where a run records its points.</summary>
public class DistributionSharingTests : Scratch
{
    private const int SmallRoom = 1 << 15;

    private static readonly Dictionary<string, Func<Integrand, IntegrationOptions, Estimate>> Runs = new()
    {
        ["strata"] = (f, options) => Uncertainty.Propagate(6, f, options with { MaxEvaluations = 600 }).Quantile(0.9),
        ["more replications"] = (f, options) =>
            Uncertainty.Propagate(6, f, options with { AbsoluteTolerance = 4e-3 }).ExpectedShortfall(0.9),
        ["thinned"] = Thinned,
        ["far"] = (f, options) => Uncertainty.Quantile(6, f, 1 - 1e-5, options with { AbsoluteTolerance = 1e-4 }),
    };

    public static TheoryData<string> Kinds => [.. Runs.Keys];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void ThreadsRanksAndResumesGiveTheSameBits(string kind)
    {
        var options = new IntegrationOptions { Seed = 3 };
        Estimate expected = Runs[kind](Scenarios.Kinked, options);
        string[] ranks = ThreadGroup.Run(
            2, group => $"{Runs[kind](Scenarios.Kinked, options with { Processes = group, MaxThreads = 2 }) == expected}");
        Assert.Equal(["True", "True"], ranks);

        long calls = 0;
        Estimate Run(long stop) => Runs[kind](
            x => ++calls == stop ? throw new TimeoutException() : Scenarios.Kinked(x), options with { CheckpointPath = PathOf("run") });
        foreach (double share in new[] { 0.4, 0.97 }) Assert.Throws<TimeoutException>(() => Run((long)(share * expected.Evaluations)));
        Assert.Equal(expected, Run(-1));
        Assert.Equal(expected, Run(-1));
        Assert.InRange(calls, expected.Evaluations, 1.1 * expected.Evaluations + 100);
    }

    [Fact]
    public void TheCheckpointOfAThinnedRunDoesNotGrowWithIt()
    {
        Expect.Covers(0.9, Thinned(x => x[0], new() { Seed = 1, CheckpointPath = PathOf("run") }), 1e-3);
        Assert.InRange(new FileInfo(PathOf("run")).Length, 0, 2 * sizeof(double) * SmallRoom);
    }

    [Fact]
    public void AStoredRunStillGivesItsAnswersAndDamageToItIsRefusedOrHarmless()
    {
        var options = new IntegrationOptions { MaxEvaluations = 300, Replications = 8, CheckpointPath = PathOf("run") };
        byte[] stored = File.ReadAllBytes(Repository.Data("version3-distribution.checkpoint"));
        int calls = 0;
        Estimate Resumed(byte[] file)
        {
            File.WriteAllBytes(PathOf("run"), file);
            return Uncertainty.Propagate(6, x => Scenarios.Kinked(x) + 0 * ++calls, options).Cdf(1.5);
        }

        Expect.Close(0.8487094774404258, Resumed(stored).Value, 1e-12);
        Assert.InRange(calls, 1, 13);
        Damage.OfCheckpoint(stored).Holds(file =>
        {
            Exception? refusal = Record.Exception(() => Assert.InRange(Resumed(file).Value, 0, 1));
            if (refusal is not (null or InvalidDataException or OverflowException)) throw refusal;
        }, count: 40);
    }

    [Fact]
    public void ACheckpointOfAnotherQuestionIsRefused()
    {
        var options = new IntegrationOptions { Seed = 1, MaxEvaluations = LawRuns.Plain, CheckpointPath = PathOf("run") };
        Uncertainty.Quantile(6, Scenarios.Kinked, 0.99, options);
        Assert.Contains(
            "0.99 quantile", Assert.Throws<InvalidDataException>(() => Uncertainty.Propagate(6, Scenarios.Kinked, options)).Message);
    }

    [Fact]
    public void ThoroughEffortNarrowsAQuantileOfAKinkedModel()
    {
        KnownLaw law = KnownLaws.Named("largest-normal");
        Integrand model = z => Math.Max(Math.Max(z[0], z[1]), Math.Max(z[2], z[3]));
        var options = new IntegrationOptions { Seed = 1, MaxEvaluations = 1000, Measure = Measure.Gaussian(4), Effort = Effort.Thorough };
        Estimate quantile = Uncertainty.Propagate(4, model, options).Quantile(0.5);

        // The largest of four is below a value with the probability whose cube is that of the largest of twelve.
        // Monte Carlo's standard error is 0.027.
        Expect.Covers(law.Quantile(0.125), quantile, 0.027 / 2);
    }

    // Twelve times the records that it has room for.
    private static Estimate Thinned(Integrand model, IntegrationOptions options)
    {
        var recorder = new DistributionRecorder(1, "a distribution") { Room = SmallRoom };
        options = options with { MaxEvaluations = 6 * SmallRoom };
        TunedRun run = TunedRun.Open(6, () => BlockIntegrand.Of(model), options, default, false, [new LatticeWeights()], recorder);
        return recorder.Distributions(run.Integrate())[0].Quantile(0.9);
    }
}
