using System.Globalization;
using System.Text.Json;
using System.Xml.Linq;

namespace LatticeGen.Tests;

public class ToolTests : Scratch
{
    [Fact]
    public void SelectAndTableGiveTheLibrarysDraws()
    {
        var spec = new RuleSpec(5, 2, 3, 1024);
        Lattice expected = new OnlineRule(spec).Select(42, 0);
        JsonElement selected = Json($"select --d 5 --alpha 2 --gamma-decay 3 --max-points 2^10 --seed 42 -o {PathOf("z.txt")}");
        Assert.Equal(expected, LatticeOf(selected));
        Assert.Equal(
            (spec.Space.WorstCaseError(expected), 42),
            (selected.GetProperty("error").GetDouble(), selected.GetProperty("seed").GetInt32()));
        Assert.Equal(
            selected.GetProperty("squaredError").GetDouble(),
            Json($"error {PathOf("z.txt")} --alpha 2 --gamma-decay 3").GetProperty("squaredError").GetDouble());
        Assert.Equal(
            LatticeTable.Create(spec, 42, 3),
            Json("table --d 5 --alpha 2 --gamma-decay 3 --max-points 1.024e3 --seed 42 --entries 3").GetProperty("entries").EnumerateArray()
                .Select(LatticeOf));
    }

    [Theory]
    [InlineData("cbc --max-points 256", 251)]
    [InlineData("randomized-cbc --n 101 --tau 0.2", 101)]
    [InlineData("polynomial --n 256 --candidates 9", 256)]
    [InlineData("prime-per-candidate --max-points 4", 3)]
    public void EveryMethodSelectsAndItsFileGivesTheSameError(string method, int n)
    {
        JsonElement selected = Json($"select --weights 1,0.5,0.25 --seed 1 -o {PathOf("z.txt")} --method {method}");
        Assert.Equal(n, selected.GetProperty("n").GetInt32());
        Assert.Equal(
            selected.GetProperty("error").GetDouble(),
            Json($"error {PathOf("z.txt")} --weights {FileWith("gamma\n1\n0.5\n0.25")}").GetProperty("error").GetDouble());
    }

    [Theory]
    [InlineData("f1")]
    [InlineData("f2 --entries 8")]
    [InlineData("f3 --method median")]
    [InlineData("f4 --method polynomial")]
    [InlineData("oscillatory")]
    [InlineData("product-peak --policy stable")]
    [InlineData("corner-peak --relative-tolerance 1e-3")]
    [InlineData("gaussian --periodization sidi")]
    [InlineData("continuous --method randomized-cbc")]
    [InlineData("discontinuous")]
    [InlineData("gaussian --method cbc --entries 4 --order-weights 1,2,0.5")]
    [InlineData("oscillatory --method sequence --min-points 256 --relative-tolerance 1e-4")]
    public void EveryFunctionIntegratesToItsKnownValue(string function)
    {
        JsonElement result = Json($"integrate --d 4 --max-points 2^14 --seed 1 --function {function}");
        (double exact, double standardError) = (result.GetProperty("exact").GetDouble(), result.GetProperty("standardError").GetDouble());
        Assert.InRange(standardError, 0, 1e-3 * Math.Abs(exact));
        Expect.Close(exact, result.GetProperty("value").GetDouble(), 1e-15, 5 * standardError);
    }

    [Fact]
    public void OrderWeightsReachTheError() => Expect.Close(
        Oracle.SubsetSquaredError(101, [1, 44, 24, 30], 1, Oracle.Decay(4, 2), l => ((double[])[1, 2, 0.5, 0])[l - 1]),
        Json("error --n 101 --z 1,44,24,30 --order-weights 1,2,0.5").GetProperty("squaredError").GetDouble(),
        1e-11);

    [Fact]
    public void OneReplicationHasANullStandardError() =>
        Assert.Equal(
            JsonValueKind.Null,
            Json("integrate --function f1 --d 2 --max-points 64 --replications 1").GetProperty("standardError").ValueKind);

    [Fact]
    public void PointsAreShiftedAndFolded()
    {
        Assert.Equal("0,0\n0.2,0.4\n0.4,0.8\n0.6,0.2\n0.8,0.6\n", Run("points --n 5 --z 1,2").Output);
        Assert.Equal(
            "1,0.5\n0.5,0\n", Run($"points --n 4 --z 1,3 --tent --count 2 --shift-file {FileWith("# shiftmod1\n2\n0.5\n0.25")}").Output);
        Assert.Equal(
            Run($"points --n 5 --z 1,2 --shift --seed 3 --save-shift {PathOf("s")}").Output,
            Run($"points --n 5 --z 1,2 --shift-file {PathOf("s")}").Output);
        Assert.Equal(0.8, Json("points --n 5 --z 1,2").GetProperty("points")[2][1].GetDouble());
        Run($"points --n 55 --z 1,34 --svg {PathOf("p.svg")}");
        Assert.Equal(55, XDocument.Load(PathOf("p.svg")).Descendants().Count(element => element.Name.LocalName == "ellipse"));
    }

    [Fact]
    public void ReproduceWritesItsDataAndFigures()
    {
        Assert.Equal(6, Json($"reproduce --experiment histograms --draws 20 -o {Folder}").GetProperty("medians").GetArrayLength());
        Expect.Close(
            6, File.ReadLines(PathOf("histograms.csv")).Skip(1).Sum(line => double.Parse(line.Split(',')[4], CultureInfo.InvariantCulture)),
            1e-12);
        Assert.Contains("randomized CBC, N = 2039", XDocument.Load(PathOf("histograms.svg")).Root!.Value);
    }

    [Theory]
    [InlineData("selekt", "selekt")]
    [InlineData("select --d 3", "--max-points or --n is needed")]
    [InlineData("select --d", "--d")]
    [InlineData("select --d 3 --n 100", "must be prime")]
    [InlineData("select --d 3 --n 101 --max-points 200", "--max-points cannot be used with --n")]
    [InlineData("select --d 3 --max-points 2^29", "--max-points must be at most 268435456")]
    [InlineData("select --d 3 --max-points 2^99", "--max-points must be at most 268435456, but is 2^99")]
    [InlineData("select --d 3 --max-points 1.5", "whole number")]
    [InlineData("select --d 3 --max-points 64 --alpha 1,5", "decimal point")]
    [InlineData("select --d 3 --max-points 64 --weights 1,2", "2 weights, but d is 3")]
    [InlineData("select --d 3 --max-points 64 --weights nowhere.txt", "neither a file nor a list")]
    [InlineData("select --d 3 --max-points 64 --method cbc --candidates 3", "--candidates cannot be used")]
    [InlineData("select --d 3 --max-points 64 --order-weights 1,-2", "--order-weights: orderWeights[1] must be at least 0")]
    [InlineData("select --d 3 --max-points 64 --method polynomial --order-weights 1,2", "take product weights")]
    [InlineData("table --d 3 --max-points 64 --tau 0.5", "--tau cannot be used")]
    [InlineData("table --d 3 --max-points 100 --method sequence --min-points 4", "--max-points: capacity must be a power of two")]
    [InlineData("select --d 750 --gamma-decay 0 --max-points 64", "weights are too large")]
    [InlineData("table --d 3 --max-points 64 -o no/such/folder/x", "folder does not exist")]
    [InlineData("error nowhere.txt", "nowhere.txt")]
    [InlineData("error --frob", "Unknown argument '--frob'")]
    [InlineData("error --z 1,2", "--z needs --n")]
    [InlineData("points --n 5 --z 1 --svg x.svg", "two coordinates")]
    [InlineData("integrate --function f9 --d 2 --max-points 64", "must be one of f1")]
    public void AMistakeGetsOneLineThatNamesIt(string command, string cause)
    {
        (int code, string output, string errors) = Run(command);
        Assert.True(code != 0 && output.Length == 0);
        Assert.Contains(cause, Assert.Single(errors.TrimEnd().Split('\n')));
    }

    [Theory]
    [InlineData("select")]
    [InlineData("table")]
    [InlineData("error")]
    [InlineData("points")]
    [InlineData("integrate")]
    public void TheExampleInEachHelpRuns(string command)
    {
        string example = Run(command + " --help").Output.TrimEnd().Split('\n')[^1].Trim();
        Assert.StartsWith("latticegen " + command, example);
        (int code, _, string errors) = Run(example["latticegen ".Length..].Replace("-o ", "-o " + Folder + Path.DirectorySeparatorChar));
        Assert.Equal((0, ""), (code, errors));
    }

    [UnixFact]
    public void AClosedPipeEndsItQuietly()
    {
        using var child = new Child([.. Child.Tool, "points", "--n", "2147483647", "--z", "1,2"], "LC_ALL=de_DE.UTF-8");
        Assert.Equal("0,0", child.Process.StandardOutput.ReadLine());
        Assert.StartsWith("4.65", child.Process.StandardOutput.ReadLine());
        child.Process.StandardOutput.Close();
        Assert.Equal((0, ""), child.Wait());
    }

    [UnixFact]
    public void AClosedPipeLosesNeitherTheDrawnSeedNorTheShift()
    {
        using var child =
            new Child([.. Child.Tool, "points", "--n", "2147483647", "--z", "1,2", "--shift", "--save-shift", PathOf("shift")]);
        string? first = child.Process.StandardOutput.ReadLine();
        child.Process.StandardOutput.Close();
        string seed = child.Wait().Errors.Trim().Split("drew --seed ")[1];
        Assert.Equal(first + "\n", Run($"points --n 2147483647 --z 1,2 --count 1 --shift --seed {seed}").Output);
        Assert.Equal(first + "\n", Run($"points --n 2147483647 --z 1,2 --count 1 --shift-file {PathOf("shift")}").Output);
    }

    [Fact]
    public void TheAutoMethodIsTheIntegratorAndItsTuningCanBeUsedAgain()
    {
        string path = PathOf("peak.latticetuning");
        JsonElement auto = Json($"integrate --function gaussian --d 4 --method auto --max-evaluations 8192 --seed 3 -o {path}");
        Estimate expected = Integrator.Integrate(4, Cli.Genz.Named("gaussian", 4).Integrand, new() { Seed = 3, MaxEvaluations = 8192 });
        Assert.Equal((expected.Value, 16), (auto.GetProperty("value").GetDouble(), auto.GetProperty("replications").GetInt32()));
        Assert.StartsWith("pilot: ", auto.GetProperty("learned")[0].GetString());
        Assert.Equal(expected.Rule, TunedRule.Load(path));

        JsonElement again = Json($"integrate --function oscillatory {path} --seed 1");
        Expect.Close(0, again.GetProperty("trueError").GetDouble(), 0, 3 * again.GetProperty("halfWidth").GetDouble());
        Assert.Contains("--alpha cannot be used with --method auto", Run("integrate --function f1 --d 2 --method auto --alpha 2").Errors);
        Assert.Contains("without --method auto", Run($"integrate --function f1 --d 2 --max-points 64 -o {path}").Errors);
    }

    [Fact]
    public void AWarningIsShownWithItsRemedy()
    {
        const string Command = "integrate --function f1 --d 80 --max-points 256 --periodization korobov --seed 1";
        string remedy = EstimateWarnings.JacobianMismatch.Explain().Single();
        Assert.Contains("warning " + remedy, Run(Command).Output);
        Assert.Contains(remedy, Json(Command).GetProperty("warnings").Deserialize<string[]>()!);
    }

    [Theory]
    [InlineData("select --d 2 --max-points 2^31", "--max-points must be at most 268435456, but is 2^31")]
    [InlineData("select --d 2 --max-points 2^60 --method cbc", "--max-points must be at most 67108864, but is 2^60")]
    [InlineData("table --d 2 --max-points 2^29 --method cbc", "--max-points must be at most 67108864")]
    [InlineData("select --d 2^31 --max-points 64", "--d must be at most 100000")]
    public void ASizePastItsLimitQuotesThatLimit(string command, string cause) => Assert.Contains(cause, Run(command).Errors);

    [Fact]
    public void UnderASmallHeapALongListMeetsItsLimitAndASearchSaysWhatItNeeds()
    {
        File.WriteAllLines(PathOf("long.txt"), Enumerable.Repeat("1234567", 25_000_000));
        string[] list = [.. Child.Tool, "error", PathOf("long.txt"), "--n", "64"];
        Assert.Contains("line 4000001: the file has more than the limit", Child.Run(list, "DOTNET_GCHeapHardLimit=0x40000000").Errors);
        foreach (string method in new[] { "best-of-r --max-points 2^26", "cbc --max-points 2^23", "cbc --max-points 2^26" })
        {
            string[] search = [.. Child.Tool, .. $"select --d 3 --seed 1 --method {method}".Split(' ')];
            Assert.Matches(@"needs up to \d+ MiB", Child.Run(search, "DOTNET_GCHeapHardLimit=0x8000000").Errors);
        }
    }

    // SIGTERM, which takes the same path as Ctrl-C: a test run in the background inherits an ignored SIGINT.
    [UnixFact]
    public void AnInterruptLeavesNoPartialFile()
    {
        using var child = new Child([.. Child.Tool, "points", "--n", "2147483647", "--z", "1,2", "-o", PathOf("points.csv")]);
        Assert.True(SpinWait.SpinUntil(() => Directory.GetFiles(Folder).Length > 0, TimeSpan.FromMinutes(1)));
        Child.Run(["sh", "-c", $"kill -TERM {child.Process.Id}"]);
        Assert.Equal((130, "latticegen: Interrupted.\n"), child.Wait());
        Assert.Empty(Directory.GetFiles(Folder));
    }

    private static (int Code, string Output, string Errors) Run(string command)
    {
        using StringWriter output = new(CultureInfo.InvariantCulture), errors = new(CultureInfo.InvariantCulture);
        CultureInfo before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture; // as in the tool's own process
        int code = Cli.Tool.Run(command.Split(' '), output, errors, default);
        CultureInfo.CurrentCulture = before;
        return (code, output.ToString(), errors.ToString());
    }

    private static JsonElement Json(string command)
    {
        (int code, string output, string errors) = Run(command + " --json");
        Assert.Equal((0, ""), (code, errors));
        return JsonDocument.Parse(output).RootElement;
    }

    private static Lattice LatticeOf(JsonElement json) => new(json.GetProperty("n").GetInt32(), json.GetProperty("z").Deserialize<int[]>());
}
