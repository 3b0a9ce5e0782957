using System.Text.Json;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Integration;

namespace LatticeGen.Tests;

/// <summary>The quantiles, the sensitivity and the report of the tool's run, for y = load length^2.</summary>
public class RunQuestionTests : Programs
{
    // The means of length^2 and length^4, and so the parts of the variance of y.
    private const double Square = 13 / 3.0, Fourth = 121 / 5.0;
    private const double OfLoad = 4 * Square * Square, OfLength = 100 * (Fourth - Square * Square);
    private const double Variance = 104 * Fourth - Beam.Mean * Beam.Mean;

    private string Page => PathOf("report.html");

    [Fact]
    public void QuantilesAndAReportFromAFinishedJournalMakeNoCall()
    {
        JsonElement means = Json("--max-evaluations 1000", Played("good"));
        string journal = File.ReadAllText(Journal);
        JsonElement report = Json($"--max-evaluations 1000 --quantiles 0.9999999,0.9 --report {Page}", Played("good"));
        Assert.Equal((0, journal), (report.GetProperty("calls").GetInt32(), File.ReadAllText(Journal)));
        Assert.Equal(means.GetProperty("outputs").ToString(), report.GetProperty("outputs").ToString());
        Assert.Contains("0.9999999 quantile", File.ReadAllText(Page));

        JsonElement y = report.GetProperty("distributions")[0], near = y.GetProperty("quantiles")[0], far = y.GetProperty("quantiles")[1];
        AssertNear(Math.Sqrt(Variance), y.GetProperty("standardDeviation"));
        AssertNear(Quantile(0.9), near);
        AssertNear(Shortfall(0.9), y.GetProperty("shortfalls")[0]);
        Assert.Equal(0.9, near.GetProperty("level").GetDouble());
        Assert.InRange(near.GetProperty("upperBound").GetDouble(), Number(near), near.GetProperty("interval")[1].GetDouble());
        Assert.All([far.GetProperty("upperBound"), far.GetProperty("interval")[1]], end => Assert.Equal(JsonValueKind.Null, end.ValueKind));
        Assert.InRange(far.GetProperty("lowerBound").GetDouble(), Quantile(0.99), Quantile(0.9999999));
        Assert.Contains("BeyondSample", far.GetProperty("warnings").ToString());
    }

    [Fact]
    public void SensitivityNamesTheInputsAndCombinesWithTheOthers()
    {
        string options = $"--max-evaluations 1500 --sensitivity --quantiles 0.5 --report {Page}";
        JsonElement report = Json(options, Played("good")), inputs = report.GetProperty("sensitivities")[0].GetProperty("inputs");
        Assert.Equal(["load", "length"], inputs.EnumerateArray().Select(input => input.GetProperty("name").GetString()));
        AssertNear(OfLoad / Variance, inputs[0].GetProperty("firstOrder"), within: 0.5);
        AssertNear(1 - OfLoad / Variance, inputs[1].GetProperty("total"));
        AssertNear(OfLength / Variance, inputs[1].GetProperty("firstOrder"));
        AssertNear(Quantile(0.5), report.GetProperty("distributions")[0].GetProperty("quantiles")[0]);
        Assert.Contains("<title>Sensitivity of y</title>", File.ReadAllText(Page));
        string text = Run(options, Played("good")).Output;
        Assert.Matches(@"(?s)length +0\.[78]\d+ .* 0 calls made.*\n0.5 quantile +3\d\.\d.*The report is in", text);
    }

    [Theory]
    [InlineData("quantile", "y=0.9999")]
    [InlineData("shortfall", "0.9999")]
    public void AFarLevelIsTheRunsAnswer(string kind, string aim)
    {
        JsonElement report = Json($"--max-evaluations 800 --far-{kind} {aim} --report {Page}", Played("good"));
        AssertNear(kind == "quantile" ? Quantile(0.9999) : Shortfall(0.9999), report.GetProperty("outputs")[0], within: 0.03);
        Assert.Equal(0.9999, report.GetProperty("level").GetDouble());
        Assert.Contains($"{kind}</h2>", File.ReadAllText(Page));
    }

    [Fact]
    public void PendingCallsWriteNoReportAndSaySo()
    {
        string options = $"--max-evaluations 100 --quantiles 0.5 --report {Page}";
        (int code, string output, _) = Run(options);
        Assert.Equal((3, false), (code, File.Exists(Page)));
        Assert.Contains("No report is written", output);
        (_, output, string errors) = Run(options + " --json");
        Assert.True(JsonDocument.Parse(output).RootElement.GetProperty("pending").GetInt32() > 0);
        Assert.Contains("No report is written", errors);

        Rows.Fill(Journal, Beam.Of);
        Assert.Equal(0, Run(options).Code);
        Assert.Equal(["inputs.csv", "report.html", "runs.csv"], Directory.GetFiles(Folder).Select(Path.GetFileName).Order());
    }

    [Theory]
    [InlineData("--sensitivity --failure-below 0", "--failure-below and --sensitivity need different points")]
    [InlineData("--far-quantile 0.999 --far-shortfall 0.999", "--far-quantile and --far-shortfall")]
    [InlineData("--sensitivity -o @/beam.latticetuning", "--output cannot be used with --sensitivity")]
    [InlineData("--quantiles 5,95", "--quantiles: a level must lie strictly between 0 and 1, such as 0.95 for 95%, but is '5'")]
    [InlineData("--quantiles 0.5,,0.9", "but is ''")]
    [InlineData("--quantiles NaN", "but is 'NaN'")]
    [InlineData("--far-shortfall y=1", "--far-shortfall: a level")]
    [InlineData("--far-quantile 1e-300", "--far-quantile: ")]
    [InlineData("--outputs a --far-quantile b=0.999", "--far-quantile: There is no output 'b'")]
    [InlineData("--report @", "needs the name of a file")]
    [InlineData("--report @/missing/report.html", "its folder does not exist")]
    [InlineData("--report @/./runs.csv", "which is the journal")]
    [InlineData("--report @/inputs.csv", "which is the sheet of inputs")]
    [InlineData("--report @/same -o @/same", "which is the tuning")]
    public void AMistakeIsNamedBeforeAnyCall(string options, string cause) => AssertRefused(options.Replace("@", Folder), cause);

    [UnixFact]
    public void TheReportsPathIsFollowedThroughLinksAndTried()
    {
        Directory.CreateSymbolicLink(PathOf("here"), Folder);
        File.CreateSymbolicLink(Page, "here/runs.csv");
        AssertRefused($"--report {Page}", "which is the journal");
        AssertRefused($"--report {PathOf(new string('r', 250))}", "--report: cannot write", expected: 1);
    }

    [MpiTheory]
    [InlineData("mpich")]
    public void OnlyTheFirstRankWritesTheReport(string mpi)
    {
        string[] Rank(string page) =>
            ["-n", "1", .. Child.Tool, .. Arguments($"--max-evaluations 60 --mpi --report {page}", Played("good"))];
        (int code, string[] lines, string errors) =
            Child.Run(["mpiexec." + mpi, .. Rank(Page), ":", .. Rank(PathOf("second.html"))], [.. MpiTests.Local, "TERM="]);
        Assert.True(code == 0, errors);
        Assert.Equal([Page], Directory.GetFiles(Folder, "*.html*"));
        Assert.Single(lines, $"The report is in {Page}.");
    }

    private static double Number(JsonElement estimate) => estimate.GetProperty("value").GetDouble();

    private static void AssertNear(double exact, JsonElement estimate, double within = 0.2)
    {
        double halfWidth = estimate.GetProperty("halfWidth").GetDouble();
        Assert.InRange(halfWidth, 0, within * exact);
        Assert.Equal(exact, Number(estimate), 2 * halfWidth);
    }

    // Given the length, y is normal. Simpson's rule then averages over the length.
    private static double OverLength(Func<double, double> ofSquare) => SimpsonRule.IntegrateComposite(x => ofSquare(x * x) / 2, 1, 3, 200);

    private static double Quantile(double level) =>
        MathNet.Numerics.RootFinding.Bisection.FindRoot(y => OverLength(s => Normal.CDF(-10, 2, -y / s)) / (1 - level) - 1, 1, 300, 1e-6);

    private static double Shortfall(double level)
    {
        double quantile = Quantile(level);
        return OverLength(s => s * (10 * Normal.CDF(-10, 2, -quantile / s) + 4 * Normal.PDF(10, 2, quantile / s))) / (1 - level);
    }

    private void AssertRefused(string options, string cause, int expected = 2)
    {
        (int code, _, string errors) = Run("--max-evaluations 9 " + options, Played("good"));
        Assert.Contains(cause, errors);
        Assert.Equal((expected, false), (code, File.Exists(Journal)));
    }
}
