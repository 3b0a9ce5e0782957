namespace LatticeGen.Tests;

public class DistributionStudyTests : Scratch
{
    // Of the load, which is normal(10, 2).
    private const double High = 10 + 2 * 1.6448536270, Far = 10 + 2 * 4.2648907939;

    private string Journal => PathOf("runs.csv");

    [Fact]
    public async Task AfterTheMeansADistributionMakesNoCall()
    {
        var beam = new Beam();
        StudyResult means = await beam.Study(Journal).MeansAsync(Beam.Budget(800));
        StudyResult whole = await beam.Study(Journal).PropagateAsync(Beam.Budget(800));
        Assert.Equal((0, means["y"], means["y"]), (whole.Calls, whole["y"], whole.Distributions["Y"].Mean));

        // The mean square is 104 times 121 / 5.
        double deviation = Math.Sqrt(104 * 121 / 5.0 - Beam.Mean * Beam.Mean);
        Assert.All([means, whole], result => Expect.Covers(deviation, result.Distributions["y"].StandardDeviation, 0.5));
    }

    [Fact]
    public async Task EveryQuestionGivesEveryOutputsDistribution()
    {
        Model model =
            Model.Of(["margin", "force"], (x, _) => Task.FromResult<double[]>([x[0] > 16 ? double.NegativeInfinity : 15 - x[0], x[0]]));
        StudyResult failure = await new Study(Beam.Inputs, model).FailureProbabilityAsync("margin", 0, Beam.Budget(1500));
        Assert.Equal(["margin", "force"], failure.Distributions.Keys);
        Assert.Equal("probability of 0 or less", failure.Quantity);
        Expect.Covers(High, failure.Distributions["force"].Quantile(0.95), 0.3);
        Expect.Covers(10, failure.Distributions["force"].Mean, 0.2);
        Expect.Covers(0.0013498980, failure.Distributions["margin"].Cdf(double.NegativeInfinity), 5e-4);
        Expect.Covers(0.0062096653, failure.Distributions["margin"].Cdf(0), 5e-4);
        Assert.True(failure.Distributions["margin"].Mean is { Value: double.NegativeInfinity, HasErrorEstimate: false });
        Assert.All(failure.Distributions["margin"].Histogram(), bin => Assert.True(double.IsFinite(bin.Upper - bin.Lower)));

        StudyResult indices = await new Beam().Study(null, x => x[0]).SensitivityAsync(Beam.Budget(1200));
        Expect.Covers(High, indices.Distributions["y"].Quantile(0.95), 0.2);
    }

    [Fact]
    public async Task AFailureThatIsFarOutInAnotherInputIsNotTakenForTheLikeliest()
    {
        var study = new Study(
            Inputs.Load(Path.Combine(Repository.Root, "samples", "Beam", "inputs.csv")),
            Model.Of((x, _) => Task.FromResult(x[1] > 2.085 ? double.NegativeInfinity : x[3] - 5 * x[0] * x[1])));
        StudyResult result = await study.FailureProbabilityAsync(null, 0, Beam.Budget(1000));
        Assert.InRange(result["y"].Rule!.Regions[0].Point[1], 2.08, 2.1);
    }

    [Fact]
    public async Task FailedCallsAreListedAndLeftOut()
    {
        StudyResult result = await new Beam().Study(Journal, x => x[1] > 2.8 ? throw new InvalidOperationException("too long") : x[1])
            .PropagateAsync(Beam.Budget(300) with { OnFailure = FailurePolicy.Skip });
        Assert.InRange(result.FailedCalls.Count, 20, 40);
        Assert.All(result.FailedCalls, call => Assert.True(call.Inputs["length"] > 2.8 && call.Cause.Contains("too long"), $"{call}"));
        Expect.Covers(1 + 1.8 * 0.9, result.Distributions["y"].Quantile(0.9), 0.02);
        Assert.Equal(EstimateWarnings.FailedCalls, result.Distributions["y"].Quantile(0.9).Warnings);
    }

    [Fact]
    public async Task AFarQuantileIsJournaledAndCanBeDoneByHand()
    {
        var byHand = new Study(Beam.Inputs, Model.ByHand()) { JournalPath = Journal };
        StudyResult result;
        int rounds = 0;
        for (; (result = await byHand.QuantileAsync(null, 1 - 1e-5, Beam.Budget(1500))).Pending > 0; rounds++)
            Rows.Fill(Journal, x => x[0]);
        Assert.InRange(rounds, 2, 12);
        Expect.Covers(Far, result["y"], 0.03);
        Assert.StartsWith("y  0.99999 quantile 18.5", result.ToString());

        var beam = new Beam();
        Estimate first = (await beam.Study(PathOf("far.csv"), x => x[0]).ExpectedShortfallAsync("y", 0.999, Beam.Budget(1000)))["y"];
        StudyResult again = await beam.Study(PathOf("far.csv"), x => x[0]).ExpectedShortfallAsync("y", 0.999, Beam.Budget(1000));
        Assert.Equal((0, first), (again.Calls, again["y"]));
        Expect.Covers(10 + 2 * 3.3670900770, first, 0.03);
    }

    [Fact]
    public async Task WhatCannotBeAnsweredIsRefusedBeforeAnyCall()
    {
        var beam = new Beam();
        await Assert.ThrowsAsync<ArgumentOutOfRangeException>("level", () => beam.Study(null).QuantileAsync(null, 1, Beam.Budget(500)));
        await Assert.ThrowsAsync<ArgumentException>(
            () => beam.Study(null).QuantileAsync(null, 0.999, Beam.Budget(500) with { OnFailure = FailurePolicy.Skip }));
        await Assert.ThrowsAsync<ArgumentOutOfRangeException>(
            () => beam.Study(null).PropagateAsync(Beam.Budget(500) with { Replications = 1 }));
        Assert.Equal(0, beam.Calls);
    }
}
