namespace LatticeGen.Tests;

public class FailurePolicyTests : Scratch
{
    // The mean of Partial where it works, which it does with probability 0.9.
    private const double Working = 1000 + 0.45 + 0.25;

    private static readonly IntegrationOptions Skip = new() { Seed = 1, MaxEvaluations = 4096, OnFailure = FailurePolicy.Skip };

    [Fact]
    public void SkippingGivesTheMeanOverTheCallsThatWorkedAndHowOftenOneFails()
    {
        SeededRuns<Estimate> runs =
            Seeds.AtLeast(20, seed => Integrator.Integrate(2, Partial, Skip with { Seed = seed, MaxEvaluations = 2048 }));
        runs.FailAtMost(0.05, run => !run.Holds(Working));
        runs.FailAtMost(0.05, run => !run.CallFailureProbability!.Holds(0.1));

        // The size of the values, 1000, must not pass into the error.
        Estimate estimate = Integrator.Integrate(2, Partial, Skip);
        Expect.Covers(Working, estimate, 1e-3);
        Assert.Equal(EstimateWarnings.FailedCalls, estimate.Warnings);
        Assert.Contains($"{estimate.FailedCalls} calls failed, with probability 0.", estimate.ToString());
    }

    [Fact]
    public void EveryFormAndSourceSkips()
    {
        var rule = new OnlineRule(new RuleSpec(2, 1, 1, 256));
        IntegrationOptions own = Skip with { MaxEvaluations = null, Periodization = Periodization.Tent };
        Estimate scalar = rule.Integrate(Partial, own), batch = rule.IntegrateBatch((x, values) =>
        {
            for (int i = 0; i < x.Count; i++) values[i] = Partial([x[0][i], x[1][i]]);
        }, own);
        Expect.Covers(Working, scalar, 1e-3);
        Assert.Equal((scalar.Value, scalar.FailedCalls), (batch.Value, batch.FailedCalls));
        Estimate variance = Integrator.IntegrateFunctions(
            2, 2, (x, values) => (values[0], values[1]) = (x[0] + 0 * Partial(x), x[0] * x[0]), [m => m[1] - m[0] * m[0]], Skip)[0];
        Expect.Covers(0.81 / 12, variance, 1e-3);
        Estimate tight = Integrator.Integrate(2, Partial, Skip with { MaxEvaluations = null, AbsoluteTolerance = 1e-3 });
        Assert.True(tight.Converged);
        Expect.Covers(Working, tight, 1e-3);
    }

    [Fact]
    public void ASubstituteGivesTheBitsOfTheFunctionThatReturnsIt()
    {
        int failed = 0;
        Estimate plain =
            Integrator.Integrate(2, x => IsBad(x) ? 7 + 0 * ++failed : Partial(x), Skip with { OnFailure = FailurePolicy.Stop });
        Estimate guarded = Integrator.Integrate(2, Partial, Skip with { OnFailure = FailurePolicy.Substitute(7), MaxThreads = 2 });
        Assert.Equal((plain.Value, plain.HalfWidth, EstimateWarnings.FailedCalls), (guarded.Value, guarded.HalfWidth, guarded.Warnings));

        // The one test point is no part of the run.
        Assert.InRange(guarded.FailedCalls, failed - 1, failed);
        Estimate margin =
            Reliability.FailureProbability(2, Partial, Skip with { OnFailure = FailurePolicy.Substitute(double.NegativeInfinity) });
        Expect.Covers(0.1, margin, 1e-3);
        Assert.True(margin.Warnings.HasFlag(EstimateWarnings.FailedCalls));
    }

    [Fact]
    public void ARetryHidesAPassingFailureAndPassesOnALastingOne()
    {
        int calls = 0;
        IntegrationOptions retry = Skip with { OnFailure = FailurePolicy.Stop.AfterRetries(2) };
        Estimate flaky =
            Integrator.Integrate(2, x => ++calls % 3 == 0 ? x[0] * x[1] : calls % 2 == 0 ? double.NaN : throw new IOException(), retry);
        Assert.Equal(Integrator.Integrate(2, x => x[0] * x[1], Skip with { OnFailure = FailurePolicy.Stop }), flaky);
        Assert.Equal(3 * flaky.Evaluations, calls);
        Assert.Throws<IOException>(() => Integrator.Integrate(2, _ => throw new IOException(), retry));
        Assert.Throws<NonFiniteIntegrandException>(() => Integrator.Integrate(2, _ => double.NaN, retry));
    }

    [Fact]
    public void TheCountOfFailuresSurvivesRanksAndACheckpoint()
    {
        IntegrationOptions options = Skip with { OnFailure = FailurePolicy.Substitute(0), CheckpointInterval = TimeSpan.Zero };
        string alone = Integrator.Integrate(2, Partial, options).ToString();
        Assert.Contains("calls failed", alone);
        Assert.All(
            ThreadGroup.Run(3, group => Integrator.Integrate(2, Partial, options with { Processes = group }).ToString()),
            shared => Assert.Equal(alone, shared));

        options = options with { CheckpointPath = PathOf("run") };
        using var stop = new CancellationTokenSource();
        var halfway = new Cli.Callback<IntegrationProgress>(state =>
        {
            if (state.Evaluations > 2000) stop.Cancel();
        });
        Assert.ThrowsAny<OperationCanceledException>(
            () => Integrator.Integrate(2, Partial, options with { Progress = halfway }, stop.Token));
        Assert.Equal(alone, Integrator.Integrate(2, Partial, options).ToString());
        Assert.Equal(alone, Integrator.Integrate(2, Partial, options).ToString());
    }

    [Fact]
    public void ACheckpointOfVersion4KeepsItsCount()
    {
        File.Copy(Repository.Data("version4.checkpoint"), PathOf("run"));
        IntegrationOptions options = new() { Seed = 1, Replications = 4, OnFailure = FailurePolicy.Substitute(0) };
        var rule = new FixedRule(new Lattice(89, [1, 55]));
        Estimate resumed = rule.Integrate(Partial, options with { CheckpointPath = PathOf("run") });
        Assert.Equal(rule.Integrate(Partial, options).ToString(), resumed.ToString());
    }

    [Fact]
    public void SensitivityGivesTheIndicesOfTheRegionThatWorks()
    {
        // With x[0] uniform up to 0.9, the variances of the two terms are 0.81 / 12 and 0.25 / 12.
        SeededRuns<SobolIndices> runs =
            Seeds.AtLeast(20, seed => Sensitivity.Analyze(2, Partial, Skip with { Seed = seed, MaxEvaluations = 8192 }));
        static bool Misses(Estimate estimate, double truth) => !estimate.Holds(truth) || estimate.HalfWidth > 0.05;
        runs.FailAtMost(0.05, indices => Misses(indices.FirstOrder[0], 0.81 / 1.06));
        runs.FailAtMost(0.05, indices => Misses(indices.Total[1], 0.25 / 1.06));
        runs.FailAtMost(0.05, indices => Misses(indices.Mean, Working));
        runs.FailAtMost(0.05, indices => Misses(indices.Mean.CallFailureProbability!, 0.1));
        Assert.True(Sensitivity.Analyze(2, Partial, Skip).Warnings.HasFlag(EstimateWarnings.FailedCalls));

        SobolIndices substituted = Sensitivity.Analyze(2, Partial, Skip with { OnFailure = FailurePolicy.Substitute(1000) });
        SobolIndices plain = Sensitivity.Analyze(2, x => IsBad(x) ? 1000 : Partial(x), Skip with { OnFailure = FailurePolicy.Stop });
        Assert.Equal(plain.Total.Select(index => index.Value), substituted.Total.Select(index => index.Value));
        Assert.True(substituted.Warnings.HasFlag(EstimateWarnings.FailedCalls));
    }

    [Fact]
    public void WhatHasNoMeaningIsRefused()
    {
        Assert.Contains("every point", Assert.Throws<ArithmeticException>(() => Integrator.Integrate(2, _ => double.NaN, Skip)).Message);
        Assert.Throws<ArithmeticException>(() => Sensitivity.Analyze(2, _ => double.NaN, Skip));
        Expect.Refusal("Substitute a value", () => Integrator.IntegrateLog(2, Partial, Skip));
        Expect.Refusal("needs a distribution", () => Integrator.Integrate(2, Partial, Skip with { Measure = Measure.Box([0, 0], [1, 2]) }));
        Expect.Refusal("with controls", () => Integrator.IntegrateWithControls(2, (_, _) => { }, [0.0], Skip));
        Expect.Refusal(
            "must be finite", () =>
                Integrator.Integrate(2, Partial, Skip with { OnFailure = FailurePolicy.Substitute(double.PositiveInfinity) }));
        Expect.Refusal("NaN", () => FailurePolicy.Substitute(double.NaN));
    }

    private static bool IsBad(ReadOnlySpan<double> x) => x[0] > 0.9;

    private static double Partial(ReadOnlySpan<double> x) =>
        !IsBad(x) ? 1000 + x[0] + x[1] / 2 : x[1] < 0.02 ? throw new InvalidOperationException() : double.NaN;
}
