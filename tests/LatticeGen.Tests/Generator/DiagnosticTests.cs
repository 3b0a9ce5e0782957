using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace LatticeGen.Tests;

public class DiagnosticTests
{
    private const string Rule = "[RandomizedLatticeRule(2, 1, 2, 50, 1, Entries = 1)]";
    private const string Cbc = "Search = RuleSearch.ComponentByComponent";
    private const RuleSearch ByComponents = RuleSearch.ComponentByComponent;
    private const string Good = Rule + " partial class Good { }";

    // The attribute's arguments, the one at fault, its diagnostic, and the same mistake at run time.
    private static readonly (string Arguments, string At, string Id, Func<object> Runtime)[] Refusals =
    [
        ("0, 1, 2, 50, 1", "0", "LG0004", () => new RuleSpec(0, 1, 2, 50)),
        ("M: 50, alpha: 0.5, d: 2, seed: 1, gammaDecay: 2", "alpha: 0.5", "LG0005", () => new RuleSpec(2, 0.5, 2, 50)),
        ("2, double.NaN, 2, 50, 1", "double.NaN", "LG0006", () => new RuleSpec(2, double.NaN, 2, 50)),
        ("2, 1, 1.0 / 0, 50, 1", "1.0 / 0", "LG0006", () => new RuleSpec(2, 1, 1.0 / 0, 50)),
        ("2, 1, 2, -4, 1", "-4", "LG0007", () => new RuleSpec(2, 1, 2, -4)),
        ("2, 1, 2, 50, 1, Prime = PrimeChoice.Fixed", "50", "LG0007", () => new RuleSpec(2, 1, 2, 50) { Prime = PrimeChoice.Fixed }),
        ("2, 1, 2, 50, 1, Weights = new[] { 1, -0.5 }", "Weights = new[] { 1, -0.5 }", "LG0008", () => new RuleSpec(2, 1, [1, -0.5], 50)),
        ("2, 1, 2, 50, 1, Weights = new double[0]", "Weights = new double[0]", "LG0009", () => new RuleSpec(2, 1, [], 50)),
        ("100_001, 1, 2, 50, 1", "100_001", "LG0010", () => new RuleSpec(100_001, 1, 2, 50)),
        ("2, 17, 2, 50, 1", "17", "LG0010", () => new RuleSpec(2, 17, 2, 50)),
        ("2, 1, 2, int.MaxValue, 1", "int.MaxValue", "LG0010", () => new RuleSpec(2, 1, 2, int.MaxValue)),
        ("750, 1, 0, 50, 1", "0", "LG0010", () => new RuleSpec(750, 1, 0, 50)),
        ("2, 1, 2, 50, 1, Entries = 0", "Entries = 0", "LG0011", () => LatticeTable.Create(new(2, 1, 2, 50), 1, 0)),
        ("2, 1, 2, 50, 1, Eta = 1", "Eta = 1", "LG0011", () => new RuleSpec(2, 1, 2, 50) { Eta = 1 }),
        ("2, 1, 2, 50, 1, Candidates = 0", "Candidates = 0", "LG0011", () => new RuleSpec(2, 1, 2, 50) { Candidates = 0 }),
        ("2, 1, 2, 50, 1, Policy = CandidatePolicy.Fixed", "Policy = CandidatePolicy.Fixed", "LG0011", () =>
            new OnlineRule(new(2, 1, 2, 50) { Policy = CandidatePolicy.Fixed })),
        ("2, 1, 2, 50, 1, Tau = 1.5, " + Cbc, "Tau = 1.5", "LG0011", () => new RuleSpec(2, 1, 2, 50) { Tau = 1.5 }),
        ("2, 1, 2, 50, 1, Tau = double.NaN, " + Cbc, "Tau = double.NaN", "LG0006", () => new CbcRule(new(2, 1, 2), 50, double.NaN)),
        ("2, 1, 2, 50, 1, Tau = 0.5", "Tau = 0.5", "LG0011", () => new OnlineRule(new(2, 1, 2, 50) { Tau = 0.5 })),
        ("2, 1, 2, 50, 1, Search = (RuleSearch)7", "Search = (RuleSearch)7", "LG0011", () =>
            new RuleSpec(2, 1, 2, 50) { Search = (RuleSearch)7 }),
        ("2, 1, 2, 50, 1, Candidates = 3, " + Cbc, "Candidates = 3", "LG0011", () =>
            new OnlineRule(new(2, 1, 2, 50) { Candidates = 3, Search = ByComponents })),
        ("2, 1, 2, 1 << 27, 1, " + Cbc, "1 << 27", "LG0010", () => new OnlineRule(new(2, 1, 2, 1 << 27) { Search = ByComponents })),
        ("2, 1, 2, 50, 1, OrderWeights = new[] { 1, -2.0 }", "OrderWeights = new[] { 1, -2.0 }", "LG0008", () => new OrderWeights([1, -2])),
        ("2, 1, 2, 50, 1, OrderWeights = new double[0]", "OrderWeights = new double[0]", "LG0009", () => new OrderWeights([])),
        ("2, 1, 2, 50, 1, FactorialPower = 17", "FactorialPower = 17", "LG0011", () => OrderWeights.Factorial(17)),
        ("500, 1, 0, 50, 1, FactorialPower = 1", "0", "LG0010", () => new KorobovSpace(500, 1, 0, OrderWeights.Factorial())),
        ("99, 1, 2, 1 << 26, 1, FactorialPower = 1, " + Cbc, "1 << 26", "LG0010", () =>
            new CbcRule(new(99, 1, 2, OrderWeights.Factorial()), 1 << 26)),
    ];

    public static TheoryData<int> RefusalIndices => [.. Enumerable.Range(0, Refusals.Length)];

    [Theory]
    [MemberData(nameof(RefusalIndices))]
    public void ABadArgumentIsRefusedWhereItStandsInTheRuntimesWords(int index)
    {
        (string arguments, string at, string id, Func<object> runtime) = Refusals[index];
        Diagnostic diagnostic = Only($"[RandomizedLatticeRule({arguments})] partial class Bad {{ object Use => Table; }}", id, at);
        Assert.StartsWith(diagnostic.GetMessage(CultureInfo.InvariantCulture), Assert.ThrowsAny<ArgumentException>(runtime).Message);
    }

    [Theory]
    [InlineData(100, 1024, "100", "LG0007")]
    [InlineData(2048, 1024, "2048", "LG0007")]
    [InlineData(16, 1, "1", "LG0007")]
    [InlineData(16, 1 << 27, "134217728", "LG0010")]
    public void ABadRangeIsRefusedInTheRuntimesWords(int least, int capacity, string at, string id) => Assert.StartsWith(
        Only($"[LatticeSequence(2, 1.0, 2, {least}, {capacity})] partial class Bad {{ object Use => Table; }}", id, at).GetMessage(
            CultureInfo.InvariantCulture),
        Assert.ThrowsAny<ArgumentException>(() => LatticeSequence.Construct(new(2, 1, 2), least, capacity)).Message);

    [Theory]
    [InlineData(Rule + " class Whole { }", "LG0001", "Whole")]
    [InlineData("class Outer { " + Rule + " partial class Inner { } }", "LG0001", "Outer")]
    [InlineData(Rule + " partial class X { public int Table() => 0; }", "LG0002", "Table")]
    [InlineData(Rule + " partial class Table { }", "LG0002", "Table")]
    [InlineData(Rule + " partial class X<Table> { }", "LG0002", "Table")]
    [InlineData(
        Rule + " [RandomizedPolynomialLatticeRule(2, 1, 2, 5, 1)] partial class X { }", "LG0002",
        "RandomizedPolynomialLatticeRule(2, 1, 2, 5, 1)")]
    [InlineData(Rule + " file partial class Local { }", "LG0003", "Local")]
    [InlineData("[RandomizedPolynomialLatticeRule(2, 1, 2, 29, 1)] partial class X { }", "LG0010", "29")]
    [InlineData("[RandomizedLatticeRule(2, 1, -1, 50, 1)] partial class X { }", "LG0012", "-1")]
    [InlineData(
        "[RandomizedLatticeRule(100_000, 1, 2, 1 << 28, 1)] partial class X { }", "LG0013",
        "RandomizedLatticeRule(100_000, 1, 2, 1 << 28, 1)")]
    public void OtherDiagnostics(string source, string id, string at) => Only(source, id, at);

    [Fact]
    public void AnOldLanguageVersionIsNamed() =>
        Assert.Equal("LG0003", Assert.Single(new Build(Good, language: LanguageVersion.CSharp10).Diagnostics).Id);

    [Fact]
    public void AnUnreadableBudgetIsNamed() =>
        Assert.Equal("LG0016", Assert.Single(new Build(Good, ["build_property.LatticeGenMaxWork=lots"]).Diagnostics).Id);

    [Theory]
    [InlineData("[RandomizedLatticeRule] partial class X { }")]
    [InlineData("[RandomizedLatticeRule(2, 1, 2, missing, 1)] partial class X { }")]
    [InlineData("[RandomizedLatticeRule(2, 1, 2, 50, 1, Weights = new[] { 1, missing }, Eta = \"a\")] partial class X { }")]
    [InlineData("[RandomizedLatticeRule(2, 1, 2, 50, 1, Weights = 3)] partial class X { }")]
    [InlineData(Rule + " partial class X { } " + Rule + " partial class X { }")]
    [InlineData(Rule + " partial interface IX { }")]
    [InlineData(Rule + " partial class { }")]
    public void CodeThatDoesNotCompileStopsNoOtherTable(string source)
    {
        var build = new Build(Good + source);
        Assert.NotEmpty(build.CompilerDiagnostics);
        Assert.Contains(build.Result.GeneratedSources, generated => generated.HintName.StartsWith("Good.", StringComparison.Ordinal));
    }

    // The source gives just this diagnostic, adds no compiler error, and leaves a good attribute beside it working.
    private static Diagnostic Only(string source, string id, string at)
    {
        var build = new Build(Good + source);
        Diagnostic diagnostic = Assert.Single(build.Diagnostics);
        Assert.Equal(
            (id, at),
            (diagnostic.Id, (Good + source).Substring(diagnostic.Location.SourceSpan.Start, diagnostic.Location.SourceSpan.Length)));
        Assert.Single(Build.TableOf(build.Load().GetType("Good")!));
        return diagnostic;
    }
}
