namespace LatticeGen.Tests;

/// <summary>Threads, ranks, checkpoints and cancellation, where a model is trained.</summary>
public class ThoroughSharingTests : Scratch
{
    // The tolerance takes more than one wave, so later replications need the first ones' fits.
    private static readonly IntegrationOptions Options = ThoroughTests.Normal with { MaxEvaluations = null, AbsoluteTolerance = 3e-3 };
    private static readonly Estimate Expected = Integrator.Integrate(4, ThoroughTests.Largest, Options);

    [Fact]
    public void ThreadsAndRanksGiveTheSameBits()
    {
        Assert.InRange(Expected.Replications, 17, 1000);
        Assert.Equal(Expected, Integrator.Integrate(4, ThoroughTests.Largest, Options with { MaxThreads = 3 }));
        string[] ranks =
            ThreadGroup.Run(2, group => $"{Integrator.Integrate(4, ThoroughTests.Largest, Options with { Processes = group }).Value:R}");
        Assert.Equal([$"{Expected.Value:R}", $"{Expected.Value:R}"], ranks);
    }

    [Fact]
    public void ARunThatFailsAgainAndAgainResumesToTheSameBitsAndModel()
    {
        IntegrationOptions options = Options with { CheckpointPath = PathOf("run.checkpoint"), MaxThreads = 2 };
        long calls = 0;
        Estimate Run(long stop) => Integrator.Integrate(
            4, z => Interlocked.Increment(ref calls) == stop ? throw new TimeoutException() : ThoroughTests.Largest(z), options);
        foreach (double share in new[] { 0.05, 0.4, 0.95 })
            Assert.Throws<TimeoutException>(() => Run((long)(share * Expected.Evaluations)));
        Assert.Equal(Expected, Run(-1));
        Assert.InRange(calls, Expected.Evaluations, Expected.Evaluations + 250);
        Assert.Equal(Expected.Rule, Run(-1).Rule);
    }

    [Fact]
    public void CancellingTheTrainingLosesNoEvaluation()
    {
        IntegrationOptions options = ThoroughTests.Normal with { CheckpointPath = PathOf("run.checkpoint") };
        Estimate expected = Integrator.Integrate(4, ThoroughTests.Largest, ThoroughTests.Normal);
        using var source = new CancellationTokenSource();
        long calls = 0;
        double Counted(ReadOnlySpan<double> z)
        {
            if (++calls == expected.Evaluations) source.Cancel();
            return ThoroughTests.Largest(z);
        }

        Assert.ThrowsAny<OperationCanceledException>(() => Integrator.Integrate(4, Counted, options, source.Token));
        Assert.Equal(expected, Integrator.Integrate(4, Counted, options));
        Assert.InRange(calls, expected.Evaluations, expected.Evaluations + 20);
    }
}
