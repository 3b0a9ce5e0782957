using MathNet.Numerics.Distributions;

namespace LatticeGen.Tests;

public class ByHandTests : Scratch
{
    private string Journal => PathOf("runs.csv");

    private Study Study => new(Beam.Inputs, Model.ByHand()) { JournalPath = Journal };

    [Fact]
    public async Task ABudgetTakesOneRoundWhichMayBeFilledInBitByBit()
    {
        StudyResult asked = await Study.MeansAsync(Beam.Budget(600));
        Assert.Equal((Rows.Of(Journal).Length - 1, 1, 0), (asked.Pending, asked.RoundsLeft, asked.Estimates.Count));
        Rows.Fill(Journal, Beam.Of, most: 100);
        Assert.Equal(asked.Pending - 100, (await Study.MeansAsync(Beam.Budget(600))).Pending);
        Rows.Fill(Journal, Beam.Of, most: 100);

        // A program may finish what was begun by hand.
        File.Copy(Journal, PathOf("copy.csv"));
        StudyResult called = await new Beam().Study(PathOf("copy.csv")).MeansAsync(Beam.Budget(600));
        Assert.Equal((asked.Pending - 200, asked.Pending + 1), (called.Calls, Rows.Of(PathOf("copy.csv")).Length));

        Rows.Fill(Journal, Beam.Of);
        StudyResult result = await Study.MeansAsync(Beam.Budget(600));
        Assert.Equal(called["y"], result["y"]);
        Expect.Covers(Beam.Mean, result["y"], 0.2);
        Assert.All(Rows.Of(Journal)[1..], row => Assert.Equal("done", row[Rows.State]));
    }

    [Fact]
    public async Task ALimitStateAndAToleranceTakeNoMoreRoundsThanTheySay()
    {
        double exact = Normal.CDF(10, 2, 3);
        Expect.Covers(exact, await InRounds(() => Study.FailureProbabilityAsync(null, 3, Beam.Budget(2000)), x => x[0]), exact / 10);
        File.Delete(Journal);
        Estimate mean =
            await InRounds(() => Study.MeansAsync(new() { Seed = 1, AbsoluteTolerance = 0.01, Effort = Effort.Usual }), Beam.Of);
        Assert.True(mean.Converged);
        Expect.Covers(Beam.Mean, mean, 0.005);
        File.Delete(Journal);
        var brief = new Study(Beam.Inputs, Model.ByHand()) { JournalPath = Journal, MaxRounds = 2 };
        Assert.False((await InRounds(() => brief.MeansAsync(Beam.Budget(20_000) with { AbsoluteTolerance = 1e-12 }), Beam.Of)).Converged);
    }

    [Fact]
    public async Task InManyVariablesFewRoundsStillFindBothModesOfARareFailure()
    {
        var inputs = new Inputs([.. Enumerable.Range(0, 12).Select(j => ($"x{j}", InputDistribution.Normal(0, 1)))]);
        var study = new Study(inputs, new Beam().Model(x => 5 - Math.Abs(x.Sum()) / Math.Sqrt(12))) { MaxRounds = 8, Jobs = 16 };
        double exact = 2 * Normal.CDF(0, 1, -5);
        Expect.Covers(exact, (await study.FailureProbabilityAsync(null, 0, Beam.Budget(2000)))["y"], exact / 20);
        await Assert.ThrowsAsync<ArgumentException>(() => study.FailureProbabilityAsync(null, 0, new() { RelativeTolerance = 0.1 }));
    }

    [Fact]
    public async Task OutputsBesideRoughlyRoundedInputsAreTakenWithANote()
    {
        await Study.MeansAsync(Beam.Budget(40));
        Rows.Edit(Journal, rows => Array.ForEach(rows[1..], row => row[Rows.Length] = Rows.Text(Rows.Number(row[Rows.Length]), "F1")));
        Rows.Fill(Journal, Beam.Of);
        Assert.Contains("beside rounded inputs", Assert.Single((await Study.MeansAsync(Beam.Budget(40))).Notes));
    }

    [Theory]
    [InlineData("failed", "")]
    [InlineData("pending", "nan")]
    [InlineData("pending", "#DIV/0!")]
    public async Task ARowThatFailedStopsTheStudyOrIsAskedForAgainOrSkipped(string state, string output)
    {
        await Study.MeansAsync(Beam.Budget(40));
        Rows.Fill(Journal, Beam.Of);
        Rows.Edit(Journal, rows => (rows[7][Rows.State], rows[7][Rows.Y]) = (state, output));
        Assert.StartsWith(
            "Call 7 failed", (await Assert.ThrowsAsync<ModelFailedException>(() => Study.MeansAsync(Beam.Budget(40)))).Message);
        Assert.Equal(1, (await Study.MeansAsync(Beam.Budget(40) with { OnFailure = FailurePolicy.Stop.AfterRetries(1) })).Pending);
        Assert.Equal(1, (await Study.MeansAsync(Beam.Budget(40) with { OnFailure = FailurePolicy.Skip })).Failed);
        Assert.Equal("unneeded", Rows.Of(Journal)[^1][Rows.State]);
    }

    [Theory]
    [InlineData("1.234", false, 1.234)]
    [InlineData("1,234", true, 1.234)]
    [InlineData("12,5", false, 12.5)]
    [InlineData("1,234.5", false, 1234.5)]
    [InlineData("1.234.567,5", true, 1234567.5)]
    [InlineData("1 234,5", true, 1234.5)]
    [InlineData("1.0D+03", false, 1000.0)]
    [InlineData("1,234", false, null)]
    [InlineData("1.234", true, null)]
    [InlineData("1,2,3", false, null)]
    [InlineData("12 kN", false, null)]
    [InlineData("12%", false, null)]
    [InlineData("01.02.2024", true, null)]
    public void AnEnteredNumberIsReadOnlyWhereItHasOneMeaning(string cell, bool decimalComma, double? expected) =>
        Assert.Equal(expected, SavedNumber.Entered(cell, decimalComma));

    private async Task<Estimate> InRounds(Func<Task<StudyResult>> ask, Func<double[], double> model)
    {
        StudyResult result = await ask();
        for (int promised = 13; result.Pending > 0; result = await ask())
        {
            Assert.InRange(result.RoundsLeft, 1, promised - 1);
            promised = result.RoundsLeft;
            Rows.Fill(Journal, model);
        }

        return result["y"];
    }
}
