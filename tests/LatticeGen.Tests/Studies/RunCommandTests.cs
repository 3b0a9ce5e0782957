using System.Globalization;
using System.Text.Json;
using CsCheck;

namespace LatticeGen.Tests;

/// <summary>The tool's run, on a model that the test host plays.</summary>
public class RunCommandTests : Programs
{
    [Fact]
    public void ArgumentsGetEveryDigitInAnyCultureAndAFloodIsDrained()
    {
        CultureInfo before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = Beam.DecimalComma;
        JsonElement report = Json("--max-evaluations 6 --jobs 2", Played("flood", "{load}", "{length}"));
        CultureInfo.CurrentCulture = before;
        JsonElement y = report.GetProperty("outputs")[0];
        Assert.Equal((Expected(6), "y"), (Value(report), y.GetProperty("name").GetString()));
        Assert.Equal((6, 0), (report.GetProperty("evaluations").GetInt32(), report.GetProperty("failed").GetInt32()));
        Assert.True(y.GetProperty("halfWidth").GetDouble() > 0);
    }

    [Fact]
    public void ATemplateIsFilledInAFreshFolderAndIsPartOfTheModel()
    {
        string template = FileWith("{other} {load} {length}", "case.txt.template");
        Assert.Equal(Expected(6), Value(Json($"--max-evaluations 6 --jobs 2 --template {template}", Played("good", "case.txt"))));
        FileWith("{another} {load} {length}", "case.txt.template");
        Assert.Contains("another model", Run($"--max-evaluations 6 --template {template}", Played("good", "case.txt")).Errors);
    }

    [Theory]
    [InlineData("good", 500)]
    [InlineData("once", 6)]
    public void ALivingProcessAnswersLineForLine(string manner, int budget) =>
        Assert.Equal(Expected(budget), Value(Json($"--max-evaluations {budget} --jobs 2", Played(manner))));

    [Fact]
    public void AProcessThatAnswersTwiceIsRefusedBeforeAnyAnswerIsKept()
    {
        (int code, _, string errors) = Run("--max-evaluations 100", Played("twice"));
        Assert.Equal((1, 1), (code, Rows.Of(Journal).Length));
        Assert.Contains("just one line for each line", errors);
    }

    [Fact]
    public void ANumberThatShiftsEveryAnswerIsFoundOut()
    {
        (int code, string output, string errors) = Run("--max-evaluations 6", Played("banner"));
        Assert.Equal((1, ""), (code, output));
        Assert.Contains("may belong to other points", errors);
    }

    [Theory]
    [InlineData("crash", "exit code 7.*length = 2.[89].*step 1\n +the mesh is tangled")]
    [InlineData("garbage", "expected numbers, but it printed 'Segmentation at 0x1f'.*length = 2.[89]")]
    public void AFailureStopsWithItsCauseAndTheChoicesAndSkippingGoesOn(string manner, string cause)
    {
        (int code, string output, string errors) = Run("--max-evaluations 40", Played(manner));
        Assert.Equal((1, ""), (code, output));
        Assert.Matches($"(?s)latticegen: Call \\d+ failed: .*{cause}.*--retries.*--on-failure skip", errors);

        JsonElement report = Json("--max-evaluations 40 --on-failure skip", Played(manner));
        Assert.Equal(Expected(40, FailurePolicy.Skip), Value(report));
        double probability = report.GetProperty("callFailureProbability").GetProperty("value").GetDouble();
        Assert.Equal(report.GetProperty("failed").GetInt32() / 40.0, probability, 12);
        Assert.Contains("FailedCalls", report.GetProperty("warnings").ToString());
    }

    [UnixFact]
    public void AnInterruptEndsTheWholeTreeAndRecordsNoFailure()
    {
        using var tool = new Child([.. Child.Tool, .. Arguments("--max-evaluations 6", Played("hang", PathOf("ids"), "{load}"))]);
        Assert.True(SpinWait.SpinUntil(() => File.Exists(PathOf("ids")), TimeSpan.FromMinutes(1)));
        Assert.Contains("in use by another run", Run("--max-evaluations 6", Played("good")).Errors);
        Child.Run(["sh", "-c", $"kill -TERM {tool.Process.Id}"]);
        Assert.Equal(130, tool.Wait().Code);
        AssertGone(File.ReadAllText(PathOf("ids")));
        Assert.Single(Rows.Of(Journal));
    }

    [Theory]
    [InlineData("{load}")]
    [InlineData("line")]
    public void ATimeoutEndsAModelThatNeverAnswers(string word)
    {
        (int code, _, string errors) = Run("--max-evaluations 6 --timeout 0.3s", Played("sleep", word));
        Assert.Equal(1, code);
        Assert.Contains("no answer within the timeout of 0.3 s", errors);
    }

    [Fact]
    public void WithNoCommandItWritesThePointsAndThenFinishesAndSavesItsTuning()
    {
        string options = $"--max-evaluations 200 --outputs sag -o {PathOf("beam.latticetuning")}";
        (int code, string output, _) = Run(options);
        Assert.Equal(3, code);
        Assert.Matches(@"^\d+ calls are pending in the journal. This is the last round", output);
        Rows.Fill(Journal, Beam.Of);
        Assert.Equal(Expected(200), Value(Json(options)));
        Assert.Matches(@"^sag  4\d\.\d+ \+/- .*\n(\d+) evaluations: \1 reused, 0 calls made", Run(options).Output.ReplaceLineEndings("\n"));
        TunedRule rule = TunedRule.Load(PathOf("beam.latticetuning"));
        Expect.Covers(Beam.Mean, rule.Integrate(x => Beam.Of([.. x]), new() { Measure = Beam.Inputs.Measure, Seed = 1 }), 0.5);
    }

    // P(load length^2 <= 10), by Simpson's rule over the length.
    [Fact]
    public void FailureBelowMakesAnOutputALimitState()
    {
        double exact = MathNet.Numerics.Integration.SimpsonRule.IntegrateComposite(
            length => MathNet.Numerics.Distributions.Normal.CDF(10, 2, 10 / length / length) / 2, 1, 3, 2000);
        JsonElement p = Json("--max-evaluations 2000 --failure-below y=10", Played("good")).GetProperty("outputs")[0];
        Assert.InRange(p.GetProperty("halfWidth").GetDouble(), 0, exact / 4);
        Expect.Close(exact, p.GetProperty("value").GetDouble(), 0, 5 * p.GetProperty("standardError").GetDouble());
    }

    [Theory]
    [InlineData("", "{load}", 2, "Say when to stop")]
    [InlineData("--max-evaluations 9 --job 2", "{load}", 2, "Unknown argument '--job'")]
    [InlineData("--max-evaluations 9 --jobs 0", "{load}", 2, "--jobs")]
    [InlineData("--max-evaluations 9 --timeout soon", "{load}", 2, "--timeout")]
    [InlineData("--max-evaluations 9 --on-failure retry", "{load}", 2, "give --retries")]
    [InlineData("--max-evaluations 9 --on-failure inf", "{load}", 2, "must be finite")]
    [InlineData("--max-evaluations 9 --outputs load", "{load}", 2, "used twice")]
    [InlineData("--max-evaluations 9 --outputs a --failure-below b=0", "{load}", 2, "no output 'b'")]
    [InlineData("--max-evaluations 9", "--load={lod}", 2, "{lod}, which is no input")]
    [InlineData("--max-evaluations 9 --template missing.txt", "{load}", 1, "missing.txt was not found")]
    public void AMistakeIsNamedBeforeAnyCall(string options, string word, int code, string cause)
    {
        (int actual, _, string errors) = Run(options, Played("good", word));
        Assert.Equal((code, false), (actual, File.Exists(Journal)));
        Assert.Contains(cause, errors);
    }

    [Fact]
    public void NoShellReadsTheCommand()
    {
        Assert.Contains("No shell splits", Run("--max-evaluations 9", "echo {load}").Errors);
        var command = new ModelCommand(Played("good", "a {load}; $(b) 'c' {x} *"), []);
        Assert.Equal("a -1.5; $(b) 'c' {x} *", command.Fill(name => name == "load" ? "-1.5" : null).Last());
    }

    [Theory]
    [InlineData("  1.0D+03 -2.5d-1\t1.0Q2 0.1234-100", new[] { 1000, -0.25, 100, 0.1234e-100 })]
    [InlineData("[1.5, 2, 3e2]", new[] { 1.5, 2, 300 })]
    [InlineData("1.5,2.5;3,", new[] { 1.5, 2.5, 3 })]
    [InlineData("nan -nan(ind) NaN NA", new[] { double.NaN, double.NaN, double.NaN, double.NaN })]
    [InlineData("inf +Infinity -Inf 1.#INF", new[] { 1 / 0.0, 1 / 0.0, -1 / 0.0, 1 / 0.0 })]
    [InlineData("1,5", null)]
    [InlineData("1.0 ********", null)]
    [InlineData("2024-100", null)]
    [InlineData("1.5,,2", null)]
    [InlineData("y = 3", null)]
    public void OutputsAreReadAsProgramsPrintThem(string line, double[]? values) =>
        Assert.Equal(values, OutputLine.Parse(line, null).Values);

    [Fact]
    public void EveryNumberRoundTrips() => Gen.ULong.Select(BitConverter.UInt64BitsToDouble).Holds(
        value => Assert.Equal([value], OutputLine.Parse(PrintedNumber.Of(value), 1).Values!), count: 1000);
}
