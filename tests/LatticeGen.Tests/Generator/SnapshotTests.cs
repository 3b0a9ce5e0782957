using System.Globalization;

namespace LatticeGen.Tests;

/// <summary>Each snapshot is also compiled without a warning, run, and compared with the online draws.</summary>
public class SnapshotTests
{
    private const string Rule = "[RandomizedLatticeRule(3, 1, 2, 100, 7, Entries = 2)]";

    private static readonly Dictionary<string, string> Cases = new()
    {
        ["Class"] = "namespace Shop; [RandomizedLatticeRule(d: 6, alpha: 2, gammaDecay: 3, M: 1024, seed: 42, Entries = 4)] public static partial class Pricing { }",
        ["Options"] = """
            [RandomizedLatticeRule(3, 1.5, 0, 211, long.MinValue, Entries = 2, Eta = 0.9, Policy = CandidatePolicy.Stable, Prime = PrimeChoice.Fixed, Weights = new[] { 1, 0, 1.0 / 3 })]
            partial struct Listed { }
            """,
        ["Constants"] = """
            [RandomizedLatticeRule(seed: -Size, M: Size * 2, gammaDecay: 1e-5f, alpha: 1 + 0.25, d: 'a' - 95, Candidates = 5, Entries = 2, Prime = PrimeChoice.PerCandidate)]
            partial record Reordered(int X) { const int Size = 8; }
            """,
        ["Nested"] = $$"""
            namespace @event.@class { partial interface IOuter<T> where T : class { partial record struct Middle<@int, U> { {{Rule}} private partial class @static<V> { } } } }
            """,
        ["Polynomial"] = "[RandomizedPolynomialLatticeRule(d: 4, alpha: 2, gammaDecay: 2, degree: 8, seed: 1, Entries = 3)] partial class Digital { }",
        ["Cbc"] = "[RandomizedLatticeRule(5, 1, 1, 512, 3, Entries = 3, Search = RuleSearch.ComponentByComponent, Tau = 0.05)] partial class Built { }",
        ["CbcPod"] = """
            [RandomizedLatticeRule(3, 1, 0, 512, 3, Entries = 2, Search = RuleSearch.ComponentByComponent, Weights = new[] { 0.2, 1, 0.5 }, FactorialPower = 0.5)]
            partial class Diffusion { }
            """,
        ["Orders"] = "[RandomizedLatticeRule(4, 2, 0, 256, 3, Entries = 2, OrderWeights = new[] { 1, 0.1 })] partial class Pairs { }",
        ["OverBudget"] = "[RandomizedLatticeRule(2, 1, 2, 64, 1, Entries = 40_000, Candidates = 1)] partial class Large { }",
    };

    public static TheoryData<string> Names => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public Task Snapshot(string name)
    {
        var build = new Build(Cases[name]);
        CheckTables(build, 1);
        return Verify(build.Driver).UseDirectory("Snapshots").UseFileName(name);
    }

    [Fact]
    public Task SequenceSnapshot()
    {
        var build = new Build("[LatticeSequence(d: 5, alpha: 1, gammaDecay: 1, minPoints: 16, capacity: 1024)] partial class Growing { }");
        Assert.Equal(1024, Assert.IsType<LatticeSequence>(Build.SourceOf(build.Load().GetType("Growing")!)).Capacity);
        return Verify(build.Driver).UseDirectory("Snapshots").UseFileName("Sequence");
    }

    [Theory]
    [InlineData($$"""namespace A { {{Rule}} partial class X { } } namespace B { {{Rule}} partial class X { } }""", 2)]
    [InlineData(
        $$"""{{Rule}} partial class X { } {{Rule}} partial class X<T> { } {{Rule}} partial class X<T, U> { } {{Rule}} partial class x_ { } {{Rule}} partial class X_ { }""", 5)]
    [InlineData(
        $$"""{{Rule}} readonly ref partial struct S { } {{Rule}} partial record class R { } {{Rule}} readonly partial record struct Q(int A);""", 3)]
    [InlineData(
        $$"""{{Rule}} public partial class Base { {{Rule}} public partial class Inner { } } {{Rule}} public partial class Derived : Base { }""", 3)]
    [InlineData(
        $$"""{{Rule}} partial class Größe { } partial class Größe { } namespace N { class System { } class LatticeGen { } class Lazy { } {{Rule}} partial class LatticeTable { } }""", 2)]
    [InlineData(
        $$"""using R = LatticeGen.RandomizedLatticeRuleAttribute; [R(1, 16, 0, 2, 0, Weights = null)] [Obsolete] partial class Old { }""",
        1)]
    public void EveryShapeOfTypeGetsItsTable(string source, int tables)
    {
        var build = new Build(source);
        Assert.Empty(build.Diagnostics);
        CheckTables(build, tables);
    }

    [Theory]
    [InlineData("de-DE")]
    [InlineData("sv-SE")]
    [InlineData("tr-TR")]
    [InlineData("ar-SA")]
    public void TheCultureChangesNothing(string name)
    {
        string source = Cases["Options"] + Cases["Constants"], expected = new Build(source).Generated;
        CultureInfo before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new(name);
        try
        {
            Assert.Equal(expected, new Build(source).Generated);
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void AssembliesThatShareInternalsDoNotClash()
    {
        var first =
            new Build($$"""[assembly: System.Runtime.CompilerServices.InternalsVisibleTo("Second")] {{Rule}} partial class A { }""");
        var second = new Build(
            $$"""{{Rule}} partial class B { int n = A.Table.Count + Table.Count; public int N => n; }""", reference: first, name: "Second");
        Assert.NotEmpty(second.Image());
    }

    [Fact]
    public void ATableThatContradictsTheSpecIsAnError()
    {
        Type type = new Build(Rule + "partial class X { }").Load().GetType("X")!;
        Expect.Refusal("M is 100, not 200", () => RuleSource.For(type, new(3, 1, 2, 200)));
        Expect.Refusal("gammaDecay is 2, not 3", () => RuleSource.For(type, new(3, 1, 3, 100)));
        Expect.Refusal("number of candidates", () => RuleSource.For(type, new(3, 1, 2, 100) { Eta = 0.9 }));
        Expect.Refusal(
            "search is BestOfR, not ComponentByComponent",
            () => RuleSource.For(type, new(3, 1, 2, 100) { Search = RuleSearch.ComponentByComponent }));
        Expect.Refusal("order weights is none, not [1, 2]", () => RuleSource.For(type, new(new(3, 1, 2, new([1, 2])), 100)));
        Expect.Refusal("kind of space", () => PolynomialRuleSource.For(type, new(3, 1, 2, 5)));
    }

    private static void CheckTables(Build build, int count)
    {
        Type[] types = [.. build.Load().GetTypes().Where(type => type.IsDefined(typeof(RuleAttribute), false))];
        Assert.Equal(count, types.Length);
        foreach (Type open in types)
        {
            Type type = open.IsGenericType ? open.MakeGenericType([.. open.GetGenericArguments().Select(_ => typeof(string))]) : open;
            var attribute = (RuleAttribute)type.GetCustomAttributes(typeof(RuleAttribute), false)[0];
            if (Build.SourceOf(type) is LatticeTable table)
            {
                Assert.Equal(
                    Enumerable.Range(0, attribute.Entries).Select(i => new OnlineRule(table.Spec).Select(attribute.Seed, i)), table);
                Assert.Equal(
                    (attribute.Dimension, attribute.Alpha, attribute.Eta, attribute.Seed),
                    (table.Dimension, table.Spec.Space.Alpha, table.Spec.Eta, table.Seed));
                Assert.Same(table, RuleSource.For(open, table.Spec));
                continue;
            }

            var polynomial = (PolynomialLatticeTable)Build.SourceOf(type);
            Assert.Equal(
                Enumerable.Range(0, attribute.Entries).Select(i => new OnlinePolynomialRule(polynomial.Spec).Select(attribute.Seed, i)),
                polynomial);
            Assert.Same(polynomial, PolynomialRuleSource.For(type, polynomial.Spec));
        }
    }
}
