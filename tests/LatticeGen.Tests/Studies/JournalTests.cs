using System.Text;
using CsCheck;

namespace LatticeGen.Tests;

public class JournalTests : Scratch
{
    private static readonly IntegrationOptions Small = Beam.Budget(40);

    private string Journal => PathOf("runs.csv");

    [Fact]
    public async Task AfterACutAtAnyByteOnlyTheMissingCallsAreMade()
    {
        StudyResult whole = await Run(Beam.Budget(450));
        byte[] bytes = File.ReadAllBytes(Journal);
        Gen.Int[Array.IndexOf(bytes, (byte)'\n'), bytes.Length].Holds(length =>
        {
            File.WriteAllBytes(Journal, bytes[..length]);

            // A row that lacks only its line break is whole.
            int kept = bytes.Take(length + 1).Count(next => next == '\n') - 1;
            StudyResult resumed = Run(Beam.Budget(450)).Result;
            Assert.Equal((whole["y"], whole.Calls - kept), (resumed["y"], resumed.Calls));
            Assert.Equal(whole.Calls + 1, Rows.Of(Journal).Length);
        }, count: 20);
    }

    [Theory]
    [InlineData("G15", ",", false)]
    [InlineData("F2", ",", false)]
    [InlineData("0.00E+00", "\t", false)]
    [InlineData("G10", ";", true)]
    [InlineData("F3", ";", true)]
    public async Task ItSurvivesASpreadsheetInTheMiddleOfAPilot(string format, string separator, bool decimalComma)
    {
        StudyResult whole = await Run(Beam.Budget(450));
        string[][] rows = Rows.Of(Journal)[..45];
        foreach (string[] row in rows[1..])
        {
            foreach (int c in new[] { Rows.Load, Rows.Length, Rows.Y })
                row[c] = Rows.Text(Rows.Number(row[c]), format).Replace('.', decimalComma ? ',' : '.');
        }

        // Sorted with its heading, with columns swapped and added, and a title.
        IEnumerable<string[]> saved = rows.OrderBy(row => row[Rows.Y], StringComparer.Ordinal)
            .Select(row => (string[])[row == rows[0] ? "remark" : "mine", .. row.Reverse(), ""]).Prepend(["My study", ""]);
        File.WriteAllText(Journal, string.Join("\r\n", saved.Select(row => string.Join(separator, row))), Encoding.Unicode);
        StudyResult resumed = await Run(Beam.Budget(450));
        Assert.Equal((whole["y"], whole.Calls - 44), (resumed["y"], resumed.Calls));
        Assert.Equal(44, Rows.Of(Journal).Count(row => row.Contains("mine")));
    }

    [Theory]
    [InlineData(3, Rows.Load, "1", "line 4: 'load' was")]
    [InlineData(3, Rows.Y, "1", "empty the row's state")]
    [InlineData(3, Rows.Y, "", "line 4: 'y' was")]
    [InlineData(3, 0, "9", "only some columns were sorted")]
    [InlineData(3, Rows.State, "ok", "expected the state")]
    [InlineData(3, 7, "rAAAAAAAAAAAAAAAAAAAAAAA", "damaged or of another study")]
    [InlineData(3, 7, "", "no call of this study")]
    [InlineData(0, Rows.Length, "L", "the column 'length' is missing")]
    [InlineData(0, 7, "x", "this is no journal")]
    [InlineData(0, 7, "latticegen journal 1 seed:1", "changed or cut short")]
    [InlineData(0, 7, "latticegen journal 2 more", "format version 2")]
    public async Task AnEditIsNamedAndTheFileIsLeftAsItIs(int row, int column, string cell, string cause)
    {
        await Run(Small);
        Rows.Edit(Journal, rows => rows[row][column] = cell);
        await AssertRefused(cause, () => Run(Small));
    }

    [Fact]
    public async Task AnOutputMayBeCorrectedOnPurposeAndADeletedRowIsRunAgain()
    {
        StudyResult before = await Run(Small);
        Rows.Edit(Journal, rows => (rows[3][Rows.State], rows[3][Rows.Y]) = ("", Rows.Text(Rows.Number(rows[3][Rows.Y]) + 80)));
        Rows.Write(Journal, Rows.Of(Journal).Where((_, line) => line is not (1 or 9)));
        StudyResult after = await Run(Small);
        Assert.Equal(2, after.Calls);
        Expect.Close(before["y"].Value + 80.0 / before.Evaluations, after["y"].Value, 1e-14);
    }

    [Fact]
    public async Task ItIsRefusedForAnotherStudy()
    {
        await Run(Small);
        var wider = new Inputs(("load", InputDistribution.Normal(10, 3)), ("length", InputDistribution.Uniform(1, 3)));
        await AssertRefused("other inputs", () => new Study(wider, new Beam().Model()) { JournalPath = Journal }.MeansAsync(Small));
        await AssertRefused("has the seed 1", () => Run(Small with { Seed = 2 }));
        await AssertRefused("another model", () => Run(Small with { Label = "finer mesh" }));
        await AssertRefused(
            "has the outputs y", () => new Study(Beam.Inputs, Model.ByHand(["a", "b"])) { JournalPath = Journal }.MeansAsync(Small));

        var repaired = new Study(Beam.Inputs, new Beam().Model()) { JournalPath = Journal, AcceptChangedModel = true };
        Assert.Equal(0, (await repaired.MeansAsync(Small with { Label = "finer mesh" })).Calls);
        await AssertRefused("another model", () => Run(Small));
    }

    [Fact]
    public async Task ASecondRunIsRefusedWhileTheFirstLastsAndASaveMeanwhileLosesNothing()
    {
        (Exception? refusal, var beam) = (null, new Beam());
        await beam.Study(Journal, x =>
        {
            if (beam.Calls == 10) refusal = Record.Exception(() => Run(Small).GetAwaiter().GetResult());
            if (beam.Calls == 20) Rows.Write(Journal, Rows.Of(Journal)[..5], separator: ";");
            return Beam.Of(x);
        }).MeansAsync(Small);
        Assert.Contains("in use by another run", Assert.IsType<IOException>(refusal).Message);
        Assert.Equal(0, (await Run(Small)).Calls);
        Assert.Equal([Journal], Directory.GetFiles(Folder));
    }

    [Fact]
    public async Task NoNameAndNoMessageBecomesAFormula()
    {
        var inputs = new Inputs(("=1+1", InputDistribution.Uniform(0, 1)), ("@load, \"kN\"", InputDistribution.Uniform(0, 1)));
        Model model =
            Model.Of(
                ["-σ", "1e5"], (x, _) => x[0] < 0.2 ? throw new IOException("a;=2+2\n=3+3") : Task.FromResult<double[]>([x[0], x[1]]));
        var study = new Study(inputs, model) { JournalPath = Journal };
        await study.MeansAsync(Small with { OnFailure = FailurePolicy.Skip });
        Assert.StartsWith("call,state,'=1+1,\"'@load, \"\"kN\"\"\",'-σ,'1e5,seconds", File.ReadAllText(Journal));
        Assert.Contains("\"it threw IOException: a,=2+2 =3+3\"", File.ReadAllText(Journal));
        Assert.Equal(0, (await study.MeansAsync(Small with { OnFailure = FailurePolicy.Skip })).Calls);
    }

    // It was stopped in its batch, and its pilot's rows were deleted: only its stored plan can lead to its points.
    [Fact]
    public async Task AStudyThatVersion1BeganIsFinishedOnItsOwnPlan()
    {
        File.Copy(Repository.Data("version1-journal.csv"), Journal);
        StudyResult result = await Run(Beam.Budget(400));

        // The plan has 17 replications of 17 points after a pilot of 100, and 60 of those points were done.
        Assert.Equal((389, 17 * 17 - 60), (result.Evaluations, result.Calls));
        Expect.Covers(Beam.Mean, result["y"], 0.3);
    }

    [Fact]
    public void APlanWithAControlGainsAndLosesTheComponentForSkippedCalls()
    {
        TuningData tuning = TunedRule.Load(Repository.Data("version1-uniform.latticetuning")).Tuning;
        var plan = new StoredPlan("question", "goal", 3, new(100, 5, 200, 16, new(tuning, [], 37, 0)));
        StoredPlan skipping = StoredPlan.Parse(plan.For(2).ToString());
        Assert.Equal([false, true], skipping.Milestone.Findings.Tuning.Controls.Select(control => control.IsConstant));
        Assert.Equal(plan.ToString(), skipping.For(1).ToString());
    }

    [Fact]
    public void APointIsFoundUnderAnotherMachinesRoundingButNoOtherPointIs()
    {
        JournalRow[] rows = [new(1, [1, 0.5]), new(2, [1, 0.7]), new(3, [2, 1e-30])];
        var index = new PointIndex(rows);
        Assert.Equal([rows[1]], index[[Math.BitDecrement(1), Math.BitIncrement(0.7)]]);
        Assert.Empty(index[[1, 0.7 + 1e-9]]);
        Assert.Empty(index[[2, 1e-40]]);
    }

    [Fact]
    public void APlanOfManyPiecesIsReadOnlyWhenAllAreThere()
    {
        var random = new Random(1);
        string text = string.Join(' ', Enumerable.Range(0, 5000).Select(_ => random.Next()));
        byte[][] pieces = [.. PlanPieces.Cut(text, 3)];
        Assert.Equal(["first", text], PlanPieces.Join([.. pieces.Reverse(), [], .. PlanPieces.Cut("first", 0), pieces[1]]));
        Assert.Empty(PlanPieces.Join(pieces[1..]));
    }

    private Task<StudyResult> Run(IntegrationOptions options) => new Beam().Study(Journal).MeansAsync(options);

    private async Task AssertRefused(string cause, Func<Task> run)
    {
        byte[] before = File.ReadAllBytes(Journal);
        Assert.Contains(cause, (await Assert.ThrowsAsync<InvalidDataException>(run)).Message);
        Assert.Equal(before, File.ReadAllBytes(Journal));
    }
}
