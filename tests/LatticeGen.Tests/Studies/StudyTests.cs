using MathNet.Numerics.Distributions;

namespace LatticeGen.Tests;

public class StudyTests : Scratch
{
    private string Journal => PathOf("runs.csv");

    [Fact]
    public void IntervalsCoverTheTrueMean() => Seeds
        .AtLeast(20, seed => new Beam().Study(null).MeansAsync(Beam.Budget(500) with { Seed = seed }).Result["y"])
        .FailAtMost(0.05, estimate => !estimate.Holds(Beam.Mean));

    [Fact]
    public async Task TheResultDependsNeitherOnTheJobsNorOnTheOrderOfAnswers()
    {
        StudyResult single = await new Beam().Study(null).MeansAsync(Beam.Budget(600));
        (int running, int most) = (0, 0);
        var full = new TaskCompletionSource();
        Model uneven = Model.Of(async (x, token) =>
        {
            int now = Interlocked.Increment(ref running);
            lock (full) most = Math.Max(most, now);
            if (now == 24) full.TrySetResult();
            await full.Task;
            await Task.Delay(Random.Shared.Next(5), token);
            Interlocked.Decrement(ref running);
            return Beam.Of(x);
        });
        StudyResult many =
            await new Study(Beam.Inputs, uneven) { Jobs = 24, Timeout = TimeSpan.FromMinutes(1) }.MeansAsync(Beam.Budget(600));
        Assert.Equal((single["y"], 24), (many["y"], most));
    }

    // The first call waits for all the others, which a study that dealt out blocks of points would never reach.
    [Fact]
    public async Task OneSlowCallHoldsUpNoOtherPointOfItsRound()
    {
        long points = (await new Beam().Study(null).MeansAsync(Beam.Budget(150))).Calls;
        (int calls, var others) = (0, new TaskCompletionSource());
        Model model = Model.Of(async (x, _) =>
        {
            int call = Interlocked.Increment(ref calls);
            if (call == points) others.SetResult();
            if (call == 1) await others.Task;
            return Beam.Of(x);
        });
        StudyResult result =
            await new Study(Beam.Inputs, model) { Jobs = 2, Timeout = TimeSpan.FromMinutes(1) }.MeansAsync(Beam.Budget(150));
        Assert.Equal((points, 0), (result.Calls, result.Failed));
    }

    // Every call waits until twelve are in flight, on ranks that have one job each.
    [Fact]
    public async Task AsManyRanksAsPointsAllWorkAndGetTheResultOfOneProcess()
    {
        (int calls, var all) = (0, new TaskCompletionSource());
        Model model = Model.Of(async (x, _) =>
        {
            if (Interlocked.Increment(ref calls) == 12) all.SetResult();
            await all.Task;
            return Beam.Of(x);
        });
        var study = new Study(Beam.Inputs, model) { JournalPath = Journal, Timeout = TimeSpan.FromMinutes(1) };
        string[] ranks = ThreadGroup.Run(12, group => study.MeansAsync(Beam.Budget(12) with { Processes = group }).Result.ToString());
        Assert.Equal([(await new Beam().Study(null).MeansAsync(Beam.Budget(12))).ToString()], ranks.Distinct());
        Assert.Equal((12, 13), (calls, Rows.Of(Journal).Length));
    }

    [Fact]
    public async Task RanksShareAPilotAJournalAndAFailure()
    {
        Study study = new Beam().Study(Journal, Short);
        string[] Run(IntegrationOptions options) =>
            ThreadGroup.Run(3, group => study.MeansAsync(options with { Processes = group }).GetAwaiter().GetResult()["y"].ToString());
        Assert.StartsWith("ModelFailedException: Call", Assert.Single(Run(Beam.Budget(500)).Distinct()));
        IntegrationOptions skip = Beam.Budget(500) with { OnFailure = FailurePolicy.Skip };
        Assert.Equal([(await new Beam().Study(null, Short).MeansAsync(skip))["y"].ToString()], Run(skip with { Seed = null }).Distinct());
    }

    [Fact]
    public async Task ALargerBudgetAndATighterToleranceKeepEveryEarlierCall()
    {
        var beam = new Beam();
        Study study = beam.Study(Journal);
        StudyResult first = await study.MeansAsync(Beam.Budget(500)), larger = await study.MeansAsync(Beam.Budget(2000));
        Assert.Equal((0, first.Evaluations), (first.Reused, larger.Reused));
        Assert.Equal(first.Calls + larger.Calls, beam.Calls);
        Assert.InRange(beam.Calls, 1900, 2000);
        Assert.True(larger["y"].HalfWidth < first["y"].HalfWidth);

        StudyResult tighter = await study.MeansAsync(Beam.Budget(20_000) with { AbsoluteTolerance = larger["y"].HalfWidth * 0.8 });
        Assert.Equal((true, larger.Evaluations), (tighter["y"].Converged, tighter.Reused));
        Expect.Covers(Beam.Mean, tighter["y"], larger["y"].StandardError);

        // Each earlier question still has its answer, at no cost.
        StudyResult again = await study.MeansAsync(Beam.Budget(500) with { Seed = null });
        Assert.Equal((first["y"], 0, first.Evaluations), (again["y"], again.Calls, again.Reused));
    }

    [Fact]
    public async Task AThoroughStudyIsMoreAccurateAndResumesToTheSameBits()
    {
        var options = new IntegrationOptions { Seed = 1, MaxEvaluations = 400 };
        Study study = new Beam().Study(Journal);
        StudyResult whole = await study.MeansAsync(options);
        Rows.Write(Journal, Rows.Of(Journal)[..300]);
        Assert.Equal(whole["y"], (await study.MeansAsync(options))["y"]);
        StudyResult usual = await study.MeansAsync(options with { Effort = Effort.Usual });
        Expect.Covers(Beam.Mean, whole["y"], usual["y"].StandardError / 2);
    }

    [Fact]
    public async Task AFarLargerBudgetIsPlannedAnewAndSaysSo()
    {
        Study study = new Beam().Study(Journal);
        await study.MeansAsync(Beam.Budget(40));
        StudyResult result = await study.MeansAsync(Beam.Budget(1000));
        Assert.Equal((await new Beam().Study(null).MeansAsync(Beam.Budget(1000)))["y"], result["y"]);
        Assert.Contains("a new one was made", Assert.Single(result.Notes));
    }

    [Fact]
    public async Task EqualPointsShareOneCall()
    {
        var beam = new Beam();
        var inputs = new Inputs(("a", InputDistribution.Discrete([1, 2, 6])), ("b", InputDistribution.Discrete([0, 1], [0.3, 0.7])));
        StudyResult result = await new Study(inputs, beam.Model(x => x["a"] * x["b"])).MeansAsync(Beam.Budget(1000));
        Assert.Equal((6, 6), (beam.Calls, result.Calls));
        Expect.Covers(2.1, result["y"], 0.05);
    }

    [Fact]
    public async Task AFailureStopsTheStudyAndSkippingThenKeepsWhatHadFinished()
    {
        var beam = new Beam();
        Study study = beam.Study(Journal, x => beam.Calls == 700 ? throw new InvalidOperationException("no mesh") : Beam.Of(x));
        ModelFailedException failure = await Assert.ThrowsAsync<ModelFailedException>(() => study.MeansAsync(Beam.Budget(1000)));
        Assert.Matches("(?s)^Call 700 failed: it threw InvalidOperationException: no mesh.*load = .*length = .*OnFailure", failure.Message);
        Assert.IsType<InvalidOperationException>(failure.InnerException);
        Assert.Equal(["700", "failed", Rows.Text(failure.Point["load"])], Rows.Of(Journal)[^1][..3]);

        StudyResult skipped = await study.MeansAsync(Beam.Budget(1000) with { OnFailure = FailurePolicy.Skip });
        Assert.Equal((1, true), (skipped.Failed, skipped["y"].Warnings.HasFlag(EstimateWarnings.FailedCalls)));
        Assert.InRange(beam.Calls, 900, 1000);

        // Under the default, the failed call is made again, and now works.
        StudyResult mended = await study.MeansAsync(Beam.Budget(1000));
        Assert.Equal((1, 0), (mended.Calls, mended.Failed));
        Assert.Equal((await new Beam().Study(null).MeansAsync(Beam.Budget(1000)))["y"], mended["y"]);
    }

    [Fact]
    public async Task EachPolicyGivesItsOwnMean()
    {
        // With no pilot, every failed call belongs to the batch, and is made again when retries are asked for.
        var study = new Study(Beam.Inputs, new Beam().Model(Short)) { JournalPath = Journal, MaxRounds = 1 };
        Task<StudyResult> Run(FailurePolicy policy) => study.MeansAsync(Beam.Budget(2000) with { OnFailure = policy });
        StudyResult skipped = await Run(FailurePolicy.Skip), zero = await Run(FailurePolicy.Substitute(0));
        Expect.Covers(Beam.MeanOfShort, skipped["y"], 0.2);
        Expect.Covers(0.1, skipped["y"].CallFailureProbability!, 0.005);
        Expect.Covers(0.9 * Beam.MeanOfShort, zero["y"], 0.3);
        Assert.Equal((Rows.Of(Journal).Count(row => row[Rows.State] == "failed"), 0), (zero.Failed, zero.Calls));
        Assert.Equal(2 * zero.Failed, (await Run(FailurePolicy.Skip.AfterRetries(2))).Calls);
    }

    [Fact]
    public async Task AModelThatNeverWorksStopsEvenASkippingStudyAndSpoilsNoJournal()
    {
        IntegrationOptions skip = Beam.Budget(1000) with { OnFailure = FailurePolicy.Skip };
        var beam = new Beam();
        await Assert.ThrowsAsync<ModelFailedException>(() => beam.Study(Journal, _ => throw new IOException()).MeansAsync(skip));
        Assert.InRange(beam.Calls, 1, 100);
        Assert.Equal(0, (await beam.Study(Journal).MeansAsync(skip with { Label = "repaired" })).Failed);
    }

    [Fact]
    public async Task ADelegateThatIgnoresItsTokenHangsNeitherATimeoutNorAFailureNorACancellation()
    {
        var never = new TaskCompletionSource<double>();
        var timed = new Study(Beam.Inputs, Model.Of((_, _) => never.Task)) { Timeout = TimeSpan.FromMilliseconds(20) };
        Assert.Contains(
            "timeout of 0.02 s", (await Assert.ThrowsAsync<ModelFailedException>(() => timed.MeansAsync(Beam.Budget(10)))).Message);

        int calls = 0;
        Model mixed = Model.Of((_, _) => Interlocked.Increment(ref calls) == 2 ? Task.FromResult(double.NaN) : never.Task);
        await Assert.ThrowsAsync<ModelFailedException>(() => new Study(Beam.Inputs, mixed) { Jobs = 2 }.MeansAsync(Beam.Budget(10)));

        using var stop = new CancellationTokenSource(50);
        await Assert.ThrowsAnyAsync<OperationCanceledException>(
            () => new Study(Beam.Inputs, mixed).MeansAsync(Beam.Budget(10), stop.Token));
    }

    [Fact]
    public async Task ALimitStateGivesItsProbabilityAndItsTuningCanBeUsedAgain()
    {
        var inputs = new Inputs(
            ("r", InputDistribution.Normal(10, 1.2)), ("s", InputDistribution.Normal(2, 1.6)), ("u", InputDistribution.Uniform(0, 1)));
        Study Of(double working) => new(inputs, Model.Of(
            ["cost", "margin"], (x, _) => Task.FromResult<double[]>([double.NaN, x[2] < working ? x[0] - x[1] : double.NaN])));
        double exact = Normal.CDF(0, 1, -3.5);
        Estimate p = (await Of(1).FailureProbabilityAsync("margin", 1, Beam.Budget(3000)))["margin"];
        Expect.Covers(exact, p, exact / 10);
        Expect.Covers(exact, p.Rule!.Integrate(x => x[0] - x[1] <= 1 ? 1 : 0, new() { Measure = inputs.Measure, Seed = 2 }), exact / 10);

        Estimate skipped =
            (await Of(0.8).FailureProbabilityAsync("margin", 1, Beam.Budget(6000) with { OnFailure = FailurePolicy.Skip }))["margin"];
        Expect.Covers(exact, skipped, exact / 10);
        Expect.Covers(0.2, skipped.CallFailureProbability!, 0.05);
        Task unnamed = Of(1).FailureProbabilityAsync(null, 1, Beam.Budget(99));
        Assert.Contains("cost, margin", (await Assert.ThrowsAsync<ArgumentException>(() => unnamed)).Message);
    }

    [Fact]
    public async Task ProgressHoldsThePresentEstimate()
    {
        var reports = new List<StudyProgress>();
        var study = new Study(Beam.Inputs, new Beam().Model()) { Progress = new Cli.Callback<StudyProgress>(reports.Add) };
        StudyResult result = await study.MeansAsync(Beam.Budget(1000));
        Assert.Equal((result.Evaluations, 1000, 0), (reports[^1].Evaluations, reports[^1].PlannedEvaluations, reports[^1].Running));
        (string name, double value, double halfWidth) = Assert.Single(reports[^1].Estimates);
        Assert.Equal("y", name);
        Assert.InRange(halfWidth, 0, 1);
        Expect.Close(Beam.Mean, value, 0, 3 * halfWidth);
    }

    [Fact]
    public async Task AStudyIsThoroughUnlessToldOtherwiseAndNeedsAGoal()
    {
        Assert.Equal(Effort.Thorough, StudyLimits.Complete(new() { MaxEvaluations = 10 }, Beam.Inputs, 1).Effort);
        Assert.Equal(Effort.Usual, StudyLimits.Complete(Beam.Budget(10), Beam.Inputs, 1).Effort);
        foreach ((IntegrationOptions options, string cause) in new[]
        {
            (new IntegrationOptions(), "a tolerance or a budget"), (Beam.Budget(2_000_000), "at most 1000000"),
            (Beam.Budget(3), "at least 5"), (Beam.Budget(10) with { CheckpointPath = "x" }, "CheckpointPath"),
            (Beam.Budget(10) with { Measure = Measure.Gaussian(2) }, "Measure"),
        })
        {
            Assert.Contains(
                cause, (await Assert.ThrowsAnyAsync<ArgumentException>(() => new Beam().Study(null).MeansAsync(options))).Message);
        }
    }

    private static double Short(InputValues x) => x["length"] > 2.8 ? double.NaN : Beam.Of(x);
}
