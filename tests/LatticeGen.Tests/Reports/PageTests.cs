using System.Globalization;
using System.Xml.Linq;
using MathNet.Numerics.Distributions;

namespace LatticeGen.Tests;

public class PageTests : Scratch
{
    private static readonly OutputDistribution Bell = Samples.Of(z => 10 + 2 * z);

    [Fact]
    public void TheTableHoldsTheNumbersOfANormalLaw()
    {
        string[][] rows = new ResultReport { Levels = [0.95, 0.95] }.With("y", Bell).Parsed().Table("The numbers of y");
        double z = Normal.InvCDF(0, 1, 0.95);
        double[] exact = [10, 2, 10 + 2 * z, 10 + 2 * Normal.PDF(0, 1, z) / 0.05];
        Assert.Equal(["quantity", "mean", "standard deviation", "0.95 quantile", "0.95 shortfall"], rows.Select(row => row[0]));
        Assert.All(rows[1..].Zip(exact), pair =>
        {
            double[] ends = Array.ConvertAll(pair.First[2].Split(" to "), Rows.Number);
            double[] rising = [ends[0], Rows.Number(pair.First[3]), Rows.Number(pair.First[1]), Rows.Number(pair.First[4]), ends[1]];
            Assert.Equal(rising.Order(), rising);
            Assert.Equal(pair.Second, rising[2], Math.Min(0.1, 2 * (ends[1] - ends[0]) + 1e-12));
        });
    }

    [Fact]
    public void ALevelBeyondTheSampleShowsItsOneBoundAndTheRemedy()
    {
        XElement page = new ResultReport { Levels = [0.9999999] }.With("y", Samples.Of(z => 10 + 2 * z, 200)).Parsed();
        string[] row = page.Table("The numbers of y")[3];
        Assert.Equal(("0.9999999 quantile", "unknown", "inf", "BeyondSample"), (row[0], row[1], row[4], row[5]));
        Assert.InRange(Rows.Number(row[3]), 13, Normal.InvCDF(10, 2, 0.9999999));
        Assert.Contains(EstimateWarnings.BeyondSample.Explain().Single() + " It concerns the 0.9999999 quantile of y", page.Value);
    }

    [Theory]
    [InlineData("<b>&amp;\"']]></b>{0}", "<b>&amp;\"']]></b>{0}")]
    [InlineData("a\0b\u001B[0m\r\n\u0085\uFFFF", "a\u2400b\u241B[0m  \uFFFD\uFFFD")]
    [InlineData("\u202Egas", "\uFFFDgas")]
    [InlineData("\U0001F4A5 \u5FDC\u529B", "\U0001F4A5 \u5FDC\u529B")]
    public void ANameStaysText(string name, string shown)
    {
        XElement page = new ResultReport { Title = name, Description = name }.With(name, Bell).Parsed();
        Assert.Equal(shown, page.Descendants("h1").Single().Value);
        Assert.Contains("Output " + shown, page.Descendants("h2").Select(heading => heading.Value));
        Assert.Equal(shown, new Drawing(SvgFigure.Cdf(name, Bell)).AxisName);
    }

    [Fact]
    public void ThePageIsTheSameInEveryCultureAndSavedAsItIs()
    {
        ResultReport report = new ResultReport().With("y", Samples.Of(z => -1234.5 * Math.Max(z, 0), 256));
        (string page, string text, CultureInfo before) = (report.ToHtml(), report.ToString(), CultureInfo.CurrentCulture);
        CultureInfo.CurrentCulture = Beam.DecimalComma;
        report.Save(PathOf("report.html"));
        string again = report.ToString();
        CultureInfo.CurrentCulture = before;
        Assert.Equal((page + "\n", text), (File.ReadAllText(Assert.Single(Directory.GetFiles(Folder))), again));
    }

    [Fact]
    public void ManyOutputsAreCappedAndThePageSaysSo()
    {
        OutputDistribution y = Samples.Of(z => z, 64);
        XElement page = Enumerable.Range(0, 300).Aggregate(new ResultReport(), (report, k) => report.With($"t{k}", y)).Parsed();
        Assert.Equal(2 * 24, page.Descendants().Count(element => element.Name.LocalName == "svg"));
        Assert.Equal(1 + 200, page.Table("Estimates").Length);
        Assert.Contains("There are 300 outputs. This table has the first 200, and 24 have figures.", page.Value);
    }

    [Fact]
    public void OfManyInputsThoseThatMatterAreShown()
    {
        SobolIndices indices = Sensitivity.Analyze(40, x => x[39] + x[3] / 2, Samples.Normal(40, 6000));
        XElement page = new ResultReport().With("y", indices).Parsed();
        string[][] rows = page.Table("Shares of the variance of y: the 30 largest of 40 inputs");
        Assert.Equal(["x[39]", "x[3]"], rows[1..3].Select(row => row[0]));
        Assert.Contains("the 12 of 40 inputs", page.Value);
    }

    // Either of two variables fails beyond its own limit, which is that mode's most likely point.
    [Fact]
    public void ModesOfFailureComeWithTheInputsNames()
    {
        Estimate p = Reliability.FailureProbability(2, x => Math.Min(3 - x[0], 3.3 + x[1]), Samples.Normal(2, 4096));
        XElement page = new ResultReport().WithFailure("dam", p, ["flood", "soil"]).Parsed();
        (double flood, double soil) = (Normal.CDF(0, 1, -3), Normal.CDF(0, 1, -3.3));
        string[][] numbers = page.Table("How likely dam"), modes = page.Table("The most likely point");
        Expect.Close(flood + soil, Rows.Number(numbers[1][1]), 0.05);
        Assert.Equal(-Normal.InvCDF(0, 1, flood + soil), Rows.Number(numbers[2][1]), 0.02);
        Assert.True(Rows.Number(numbers[2][3]) < Rows.Number(numbers[2][4]));
        Assert.Equal(["mode", "share", "flood", "soil"], modes[0]);
        Assert.Equal(100 * flood / (flood + soil), Rows.Number(modes[1][1].TrimEnd('%')), 10.0);
        Assert.Equal([3, 0, 0, -3.3], modes[1..].SelectMany(row => row[2..]).Select(cell => Math.Round(Rows.Number(cell), 1) + 0.0));
        Expect.Refusal("must have 2 values", () => new ResultReport().WithFailure("dam", p, ["a"]));
    }

    [Fact]
    public async Task OfManyInputsAModeNamesThoseThatAreUnusual()
    {
        var inputs = new Inputs([.. Enumerable.Range(1, 40).Select(k => ($"part{k}", InputDistribution.Normal(100, 10)))]);
        var study = new Study(inputs, Model.Of((x, _) => Task.FromResult(x["part37"])));
        XElement page = new ResultReport(await study.FailureProbabilityAsync(null, 60, Beam.Budget(1000))).Parsed();
        Assert.Equal("part37 = 60 (usually 100); the rest as usual", page.Table("The most likely point")[1][2].Replace('\u00A0', ' '));
    }

    [Fact]
    public async Task FailedCallsAreCountedAndListedWithTheirInputs()
    {
        int failures = 0;
        double Model(InputValues x) => x["length"] > 2.8 ? throw new InvalidOperationException($"mesh {++failures % 2}") : Beam.Of(x);
        StudyResult result = await new Beam().Study(null, Model).PropagateAsync(Beam.Budget(400) with { OnFailure = FailurePolicy.Skip });
        XElement page = new ResultReport(result).Parsed();
        string[][] listed = page.Table($"Each of the first 20 of {failures} failed calls");
        Assert.Equal(failures, page.Table("The causes")[1..].Sum(row => Rows.Number(row[0])));
        Assert.Equal(["call", "cause", "load", "length"], listed[0]);
        Assert.All(listed[1..^1], row => Assert.True(row[1].Contains("mesh") && Rows.Number(row[3]) >= 2.8));
        string[] suspect = page.Table("Where they failed")[1];
        Assert.Equal(("length", "2"), (suspect[0], suspect[4]));
        Assert.InRange(Rows.Number(suspect[1]), 2.8, 2.85);
        Assert.Contains(EstimateWarnings.FailedCalls.Explain().Single(), page.Value);
    }

    [Fact]
    public async Task AnInfiniteLimitStateIsDrawnAndStated()
    {
        IntegrationOptions options = Beam.Budget(600) with { OnFailure = FailurePolicy.Substitute(double.NegativeInfinity) };
        Study study = new Beam().Study(null, x => x["length"] > 2.8 ? double.NaN : Beam.Of(x));
        string page = new ResultReport(await study.FailureProbabilityAsync(null, 0, options)).ToHtml();
        Assert.Matches(@"(9\.\d|10|11)% is exactly -inf", page);
        Assert.DoesNotContain("NaN", page);
    }

    [Fact]
    public async Task MistakesAreRefusedAtOnce()
    {
        Expect.Refusal("but is 95", () => _ = new ResultReport { Levels = [95] });
        Assert.Throws<ArgumentOutOfRangeException>(() => new ResultReport().WithFailure("y", Bell.Mean));
        Assert.Throws<DirectoryNotFoundException>(() => SvgFigure.Cdf("y", Bell).Save(PathOf("missing/y.svg")));
        StudyResult pending = await new Study(Beam.Inputs, Model.ByHand()) { JournalPath = PathOf("runs.csv") }.MeansAsync(Beam.Budget(20));
        Assert.Contains("pending", Assert.Throws<ArgumentException>(() => new ResultReport(pending)).Message);
    }
}
