using Microsoft.CodeAnalysis;

namespace LatticeGen.Tests;

public class TunedAttributeTests : Scratch
{
    private const string Source = """[TunedLatticeRule(3, "Call.latticetuning")] partial class Call { }""";

    private static readonly string Path = Repository.Data("version1-importance.latticetuning"), Text = File.ReadAllText(Path);
    private static readonly (string, string)[] Files = [("/project/tunings/Call.latticetuning", Text)];

    [Theory]
    [InlineData("Tuned", null)]
    [InlineData("TunedOverBudget", "build_property.LatticeGenMaxWork=10")]
    [InlineData("TunedInAnEditor", "latticegen_design_time=true")]
    public Task EveryRouteGivesTheRuleThatTheFileDoes(string name, string? setting)
    {
        var build = new Build(Source, setting is null ? [] : [setting], Files);
        PointSource embedded = Build.SourceOf(build.Load().GetType("Call")!), loaded = TunedRule.Load(Path);
        var options = new IntegrationOptions { Seed = 1, Measure = Measure.Gaussian(3) };
        Assert.Equal(
            loaded.Integrate(z => Math.Exp(z[0] * z[1] / 4), options), embedded.Integrate(z => Math.Exp(z[0] * z[1] / 4), options));
        Assert.Equal(setting is null, build.Generated.Contains("Rule(Text, Rows)", StringComparison.Ordinal));
        return Verify(build.Driver).UseDirectory("Snapshots").UseFileName(name);
    }

    [Fact]
    public Task AMixtureIsEmbeddedWithALatticeForEachComponent()
    {
        string path = Repository.Data("version2-mixture.latticetuning");
        var build = new Build(Source, files: [("/project/Call.latticetuning", File.ReadAllText(path))]);
        var options = new IntegrationOptions { Seed = 1, Measure = Measure.Gaussian(3) };
        Assert.Equal(
            TunedRule.Load(path).Integrate(z => z[0] > 2 ? 1 : 0, options),
            Build.SourceOf(build.Load().GetType("Call")!).Integrate(z => z[0] > 2 ? 1 : 0, options));
        return Verify(build.Driver).UseDirectory("Snapshots").UseFileName("TunedMixture");
    }

    [Fact]
    public void AModelIsEmbeddedWhole()
    {
        string path = Repository.Data("version2-model.latticetuning");
        var build = new Build(Source, files: [("/project/Call.latticetuning", File.ReadAllText(path))]);
        Assert.Empty(build.Diagnostics);
        var options = new IntegrationOptions { Seed = 1, Measure = Measure.Gaussian(3) };
        PointSource embedded = Build.SourceOf(build.Load().GetType("Call")!);
        Assert.Contains("model: a network", embedded.ToString());
        Assert.Equal(
            TunedRule.Load(path).Integrate(z => Math.Abs(z[0] - z[2]), options), embedded.Integrate(z => Math.Abs(z[0] - z[2]), options));
    }

    [Theory]
    [InlineData("""3, "Put.latticetuning" """, "LG0017", "\"Put", "the project has /project/tunings/Call.latticetuning")]
    [InlineData("""3, "all.latticetuning" """, "LG0017", "\"all", "not found")]
    [InlineData("""3, null!""", "LG0017", "null", "not found")]
    [InlineData("""3, "Twin.latticetuning" """, "LG0017", "\"Twin", "several files")]
    [InlineData("""3, "Cut.latticetuning" """, "LG0018", "\"Cut", "Line")]
    [InlineData("""file: "Call.latticetuning", d: 4""", "LG0019", "d: 4", "has d = 3, but the attribute has d = 4")]
    public void AMissingDamagedOrMismatchedFileIsTheBuildsOnlyError(string arguments, string id, string at, string words)
    {
        string source = $$"""[TunedLatticeRule({{arguments}})] partial class Call { public TunedRule Rule => Table; }""";
        var build = new Build(
            source, files: [.. Files, ("a/Twin.latticetuning", Text), ("b/Twin.latticetuning", Text), ("Cut.latticetuning", Text[..^80])]);
        Diagnostic diagnostic = Assert.Single(build.Diagnostics);
        Assert.Equal((id, DiagnosticSeverity.Error), (diagnostic.Id, diagnostic.Severity));
        Assert.StartsWith(at, source[diagnostic.Location.SourceSpan.Start..]);
        Assert.Contains(words, diagnostic.GetMessage(null));
        Assert.Empty(build.CompilerDiagnostics);
    }

    [Theory]
    [InlineData("tunings/Call.latticetuning")]
    [InlineData(@".\\tunings\\Call.latticetuning")]
    [InlineData("../tunings/Call.latticetuning")]
    [InlineData("../../project/old/../tunings/Call.latticetuning")]
    [InlineData("/project/tunings/Call.latticetuning")]
    public void APathPicksAmongNamesakes(string path) =>
        Assert.Empty(Naming(path, "/project", [.. Files, ("/project/old/tunings/Call.latticetuning", "")]).Diagnostics);

    [Theory]
    [InlineData("../Call.latticetuning")]
    [InlineData("./Call.latticetuning")]
    [InlineData("../../old/Call.latticetuning")]
    [InlineData("/Call.latticetuning")]
    [InlineData("C:/Call.latticetuning")]
    public void APathThatSaysWhereItStartsTakesNoNamesake(string path)
    {
        Diagnostic diagnostic = Assert.Single(Naming(path, "/project", [("/project/old/Call.latticetuning", Text)]).Diagnostics);
        Assert.Equal("LG0017", diagnostic.Id);
        Assert.Contains("the project has old/Call.latticetuning", diagnostic.GetMessage(null));
    }

    [Fact]
    public void ANamesakeDoesNotStandInForAFileThatIsThereButUnlisted()
    {
        Build Named() => Naming("Call.latticetuning", Folder, [(PathOf("old/Call.latticetuning"), Text)]);
        Assert.Empty(Named().Diagnostics);
        File.WriteAllText(PathOf("Call.latticetuning"), Text);
        Assert.Contains("Call.latticetuning is not among the project's tunings", Assert.Single(Named().Diagnostics).GetMessage(null));
    }

    [Fact]
    public void ItClashesWithAnotherRuleAndAnUnrelatedEditSearchesNothing()
    {
        Assert.Equal("LG0002", Assert.Single(new Build("[RandomizedLatticeRule(2, 1, 2, 50, 1)]" + Source, files: Files).Diagnostics).Id);
        var build = new Build(Source, files: Files);
        build.Edit("class Other { }\n" + Source);
        Assert.All(build.Result.TrackedSteps["EmitTuned"].SelectMany(step => step.Outputs), output =>
            Assert.True(output.Reason is IncrementalStepRunReason.Cached or IncrementalStepRunReason.Unchanged));
    }

    private static Build Naming(string path, string project, (string, string)[] files) => new(
        Source.Replace("Call.latticetuning", path), [$"build_property.ProjectDir={project}/"], files, path: $"{project}/models/Call.cs");
}
