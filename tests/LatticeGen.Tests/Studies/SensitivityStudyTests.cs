namespace LatticeGen.Tests;

public class SensitivityStudyTests : Scratch
{
    // For load times length squared: the first has the mean 10 and the variance 4, the second 13 / 3 and 244 / 45.
    private const double OfLoad = 4 * 169 / 9.0, OfLength = 100 * 244 / 45.0, Variance = OfLoad + OfLength + 4 * 244 / 45.0;

    private string Journal => PathOf("runs.csv");

    [Fact]
    public void IntervalsCoverTheTrueIndices()
    {
        SeededRuns<SobolIndices> runs = Seeds.AtLeast(
            20, seed => new Beam().Study(null).SensitivityAsync(Beam.Budget(320) with { Seed = seed }).Result.Sensitivities[0]);
        runs.FailAtMost(0.05, indices => !indices["load"].FirstOrder.Holds(OfLoad / Variance));
        runs.FailAtMost(0.05, indices => !indices["length"].Total.Holds(1 - OfLoad / Variance));
    }

    [Fact]
    public async Task TheBudgetCountsCallsAndTheJournalServesALargerOne()
    {
        var beam = new Beam();
        StudyResult first = await beam.Study(Journal).SensitivityAsync(Beam.Budget(600));
        Assert.Equal((beam.Calls, beam.Calls), (first.Evaluations, first.Calls));
        Assert.InRange(beam.Calls, 540, 600);
        Assert.Equal(first.Sensitivities[0].Mean, first["y"]);
        Assert.Matches(@"variance of y:\s+variables +first order +total\s+load +0\.", first.ToString());

        StudyResult again = await beam.Study(Journal).SensitivityAsync(Beam.Budget(600));
        Assert.Equal((0, first.Sensitivities[0].ToString()), (again.Calls, again.Sensitivities[0].ToString()));
        StudyResult larger = await beam.Study(Journal).SensitivityAsync(Beam.Budget(1200) with { OnFailure = FailurePolicy.Skip });
        Assert.Equal((first.Calls, beam.Calls), (larger.Reused, larger.Evaluations));
        Assert.InRange(beam.Calls, 1100, 1200);
        Assert.Empty((await beam.Study(Journal).MeansAsync(Beam.Budget(40))).Sensitivities);
    }

    [Fact]
    public async Task ByHandABudgetTakesOneRoundAndGivesWhatRanksDo()
    {
        var byHand = new Study(Beam.Inputs, Model.ByHand()) { JournalPath = Journal };
        Assert.True(await byHand.SensitivityAsync(Beam.Budget(200)) is { Pending: > 180 and <= 200, RoundsLeft: 1, Sensitivities: [] });
        Rows.Fill(Journal, Beam.Of);
        string expected = (await byHand.SensitivityAsync(Beam.Budget(200))).Sensitivities[0].ToString();
        var study = new Study(Beam.Inputs, new Beam().Model()) { Jobs = 50 };
        string[] ranks = ThreadGroup.Run(
            2, group => study.SensitivityAsync(Beam.Budget(200) with { Processes = group }).Result.Sensitivities[0].ToString());
        Assert.Equal([expected, expected], ranks);
    }

    // A journal's plan holds the pairs' lattice, but the single points follow from the seed alone.
    [Fact]
    public async Task TheSinglePointsOfAThoroughStudyNeverChange()
    {
        await new Study(Beam.Inputs, Model.ByHand()) { JournalPath = Journal }.SensitivityAsync(new() { Seed = 1, MaxEvaluations = 128 });
        string[] last = Rows.Of(Journal)[^1];
        Expect.Close(6.759401500932545, Rows.Number(last[Rows.Load]), 1e-12);
        Expect.Close(2.450974424943695, Rows.Number(last[Rows.Length]), 1e-12);
    }

    [Fact]
    public async Task AToleranceIsMetForEveryOutputAndTheJournalRepeatsIt()
    {
        Model model = Model.Of(["fixed", "y"], (x, _) => Task.FromResult<double[]>([5, Beam.Of(x)]));
        var study = new Study(Beam.Inputs, model) { JournalPath = Journal };
        var options = new IntegrationOptions { Seed = 1, AbsoluteTolerance = 0.02, Effort = Effort.Usual };
        StudyResult result = await study.SensitivityAsync(options);
        Assert.True(result.Sensitivities is [{ IsConstant: true, Mean.Value: 5 }, { Converged: true }]);
        Expect.Covers(OfLength / Variance, result.Sensitivities[1]["length"].FirstOrder, 0.01);
        Assert.DoesNotContain("warning", result.ToString());
        StudyResult again = await study.SensitivityAsync(options);
        Assert.Equal((0, result.Sensitivities[1].ToString()), (again.Calls, again.Sensitivities[1].ToString()));
        StudyResult constant = await new Beam().Study(null, _ => 3).SensitivityAsync(options);
        Assert.True(constant is { Sensitivities: [{ IsConstant: true }], Evaluations: < 2000 });
    }

    [Fact]
    public async Task FailedCallsStopItOrAreSkipped()
    {
        Study study = new Beam().Study(null, x => x[1] > 2.8 ? double.NaN : x[0] + 5 * x[1]);
        await Assert.ThrowsAsync<ModelFailedException>(() => study.SensitivityAsync(Beam.Budget(2000)));
        StudyResult result = await study.SensitivityAsync(Beam.Budget(2000) with { OnFailure = FailurePolicy.Skip });
        Expect.Covers(4 / (4 + 25 * 1.8 * 1.8 / 12), result.Sensitivities[0]["load"].Total, 0.03);
        Expect.Covers(0.1, result["y"].CallFailureProbability!, 0.02);
        Assert.Equal(result.Failed, result.Sensitivities[0].Total[0].FailedCalls);
    }

    [Fact]
    public async Task WhatCannotBeAnsweredIsRefusedBeforeAnyCall()
    {
        var beam = new Beam();
        var correlated = new Study(Beam.Inputs.WithCorrelation(new[,] { { 1, 0.5 }, { 0.5, 1 } }), beam.Model());
        Exception refusal = await Assert.ThrowsAsync<ArgumentException>(() => correlated.SensitivityAsync(Beam.Budget(600)));
        Assert.Contains("correlated", refusal.Message);
        await Assert.ThrowsAsync<ArgumentOutOfRangeException>(() => beam.Study(null).SensitivityAsync(Beam.Budget(60)));
        Assert.Equal(0, beam.Calls);
    }
}
