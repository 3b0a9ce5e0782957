using System.Globalization;
using Microsoft.CodeAnalysis;

namespace LatticeGen.Tests;

/// <summary>What is recomputed, and the routes by which a table can arrive.</summary>
public class PipelineTests : Scratch
{
    private const string Source = "[RandomizedLatticeRule(3, 1.5, 2, 300, 7, Entries = 5)] partial class X { }";
    private const string NoWork = "build_property.LatticeGenMaxWork=0", NoValues = "build_property.LatticeGenMaxValues=0";

    private static readonly LatticeTable Expected = LatticeTable.Create(new(3, 1.5, 2, 300), 7, 5);

    // Hot Reload runs no initializer again. It compares an editor's builds, and must find the real build's field.
    [Fact]
    public void TheFieldThatKeepsATableIsRenamedByAnyParameterAndByNoRoute()
    {
        static string Field(string source, params string[] settings) =>
            System.Text.RegularExpressions.Regex.Match(new Build(source, settings).Generated, @"> (\w+) = new\(\(\)").Groups[1].Value;
        string[] edits =
            ["(3,>(4,", "1.5,>2,", " 2,> 3,", "300>301", "7,>8,", "= 5>= 6", "= 5>= 5, Eta = 0.6", "= 5>= 5, FactorialPower = 1"];
        string[] fields = [Field(Source), .. edits.Select(edit => Field(Source.Replace(edit.Split('>')[0], edit.Split('>')[1])))];
        Assert.Equal(fields, fields.Distinct());
        Assert.All([NoWork, "latticegen_design_time=true"], setting => Assert.Equal(fields[0], Field(Source, setting)));
    }

    [Theory]
    [InlineData("// moved\n\n" + Source + " class Other { }", false, false)]
    [InlineData(
        "[RandomizedLatticeRule(seed: 7, d: 1 + 2, alpha: 1.5, gammaDecay: 2, M: 300, Entries = 5)] partial class X { int F() => 1; }",
        false, false)]
    [InlineData("namespace N; [RandomizedLatticeRule(3, 1.5, 2, 300, 7, Entries = 5)] partial struct Renamed { }", false, true)]
    [InlineData("[RandomizedLatticeRule(3, 1.5, 2, 300, 8, Entries = 5)] partial class X { }", true, true)]
    public void OnlyNewNumbersAreSearchedAgain(string edited, bool searches, bool emits)
    {
        var build = new Build(Source);
        build.Edit(edited);
        IncrementalStepRunReason[] Reasons(string step) =>
            [.. build.Result.TrackedSteps[step].SelectMany(run => run.Outputs).Select(output => output.Reason)];
        Assert.Equal(searches, Reasons("Search").Any(reason => reason != IncrementalStepRunReason.Cached));
        Assert.Equal(
            emits, Reasons("Emit").Any(reason => reason is not (IncrementalStepRunReason.Cached or IncrementalStepRunReason.Unchanged)));
    }

    [Fact]
    public void CancellationStopsASearchThatWouldTakeHours()
    {
        using var stop = new CancellationTokenSource(TimeSpan.FromSeconds(2));
        Assert.ThrowsAny<OperationCanceledException>(() => new Build(
            "[RandomizedLatticeRule(1000, 1, 0.5, 1 << 22, 1, Candidates = 10_000)] partial class X { }",
            ["build_property.LatticeGenMaxWork=1e30"], cancellation: stop.Token));
    }

    [Theory]
    [InlineData("latticegen_design_time=true", 0)]
    [InlineData(NoWork, 1)]
    [InlineData(NoValues, 1)]
    public void WithoutASearchTheProgramComputesTheSameTable(string setting, int warnings)
    {
        var build = new Build(Source, [setting]);
        Assert.Equal(Enumerable.Repeat("LG0013", warnings), build.Diagnostics.Select(d => d.Id));
        Assert.DoesNotContain("Rows", build.Generated);
        Assert.Equal(Expected, Build.TableOf(build.Load().GetType("X")!));
    }

    [Theory]
    [InlineData(Source)]
    [InlineData(
        "[RandomizedLatticeRule(2, 1, 0, 101, -3, Weights = new[] { 0.1, 1e-7 }, Prime = PrimeChoice.Fixed, Policy = CandidatePolicy.Stable, Eta = 0.7)] partial class X { }")]
    [InlineData(
        "[RandomizedLatticeRule(1, 1, 0, 100, 3, Weights = new[] { 0.5 }, Prime = PrimeChoice.PerCandidate, Candidates = 4)] partial class X { }")]
    [InlineData("[RandomizedPolynomialLatticeRule(3, 2, 1, 6, 1)] partial class X { }")]
    [InlineData("[RandomizedLatticeRule(3, 1, 1, 300, 1, Search = RuleSearch.ComponentByComponent)] partial class X { }")]
    [InlineData(
        "[RandomizedLatticeRule(3, 1, 1, 101, 1, Search = RuleSearch.ComponentByComponent, Tau = 0.25, Prime = PrimeChoice.Fixed, FactorialPower = 0.5)] partial class X { }")]
    [InlineData("[RandomizedLatticeRule(3, 1, 1, 300, 1, OrderWeights = new[] { 1, 0, 0.1 })] partial class X { }")]
    [InlineData("[LatticeSequence(3, 2, 1, 8, 256, OrderWeights = new[] { 2.0, 1 }, FactorialPower = 1)] partial class X { }")]
    public void TheWarningsCommandWritesAFileThatGivesTheSameSource(string source)
    {
        string message = Assert.Single(new Build(source, [NoWork]).Diagnostics).GetMessage(CultureInfo.InvariantCulture);
        string[] command = message[(message.IndexOf("latticegen table", StringComparison.Ordinal) + 11)..].Replace("\"", "").Split(' ');
        Assert.Equal(0, Cli.Tool.Run([.. command[..^1], PathOf(command[^1])], TextWriter.Null, TextWriter.Null, default));
        var build = new Build(source, [NoWork], [("X.latticetable", File.ReadAllText(PathOf("X.latticetable")))]);
        Assert.Empty(build.Diagnostics);
        Assert.Equal(new Build(source).Generated, build.Generated);
    }

    [Theory]
    [InlineData("1, 1")]
    [InlineData("3, 2")]
    [InlineData("1, 2, FactorialPower = 1")]
    public void EightCbcEntriesInAHundredDimensionsFitTheDefaultBudget(string space)
    {
        string[] words = space.Split(", ");
        string arguments =
            string.Join(", ", ["100", .. words[..2], "16384, 1, Entries = 8, Search = RuleSearch.ComponentByComponent", .. words[2..]]);
        Assert.Empty(new Build($"[RandomizedLatticeRule({arguments})] partial class X {{ }}", ["latticegen_design_time=true"]).Diagnostics);
    }

    [Fact]
    public void WithoutASearchTheProgramConstructsTheSameSequence()
    {
        const string Sequence = "[LatticeSequence(3, 1, 0, 8, 256, Weights = new[] { 0.5, 1, 0.1 })] partial class X { }";
        Assert.All([new Build(Sequence), new Build(Sequence, [NoWork])], build => Assert.Equal(
            LatticeSequence.Construct(new(1, [0.5, 1, 0.1]), 8, 256).Lattice,
            ((LatticeSequence)Build.SourceOf(build.Load().GetType("X")!)).Lattice));
    }

    [Fact]
    public void AFileIsEmbeddedEvenPastTheOutputBudget()
    {
        var build = new Build(Source, [NoValues], [("X.latticetable", Saved().ReplaceLineEndings("\r\n"))]);
        Assert.Empty(build.Diagnostics);
        Assert.Contains("FromText", build.Generated);
        Assert.Equal(Expected, Build.TableOf(build.Load().GetType("X")!));
    }

    [Fact]
    public void ADamagedOrStaleFileIsReportedAndNeverEmbedded()
    {
        var damaged = new Build(Source, null, [("X.latticetable", Saved().Replace($"entry {Expected[0].N} ", "entry 299 "))]);
        Assert.Equal("LG0014", Assert.Single(damaged.Diagnostics).Id);
        Assert.Equal(new Build(Source).Generated, damaged.Generated);

        string edited = Source.Replace("300", "400");
        var stale = new Build(edited, null, [("X.latticetable", Saved())]);
        Assert.Equal("LG0015", Assert.Single(stale.Diagnostics).Id);
        Assert.Contains("M is 300, not 400", stale.Diagnostics[0].GetMessage(CultureInfo.InvariantCulture));
        Assert.Equal(new Build(edited).Generated, stale.Generated);
    }

    private string Saved()
    {
        Expected.Save(PathOf("saved"));
        return File.ReadAllText(PathOf("saved"));
    }
}
