namespace LatticeGen.Tests;

public class SpecTests
{
    [Fact]
    public void SpecsAreEqualWhereTheyDrawTheSame()
    {
        var spec = new RuleSpec(2, 2, 1, 65536);
        Assert.Equal(spec, new RuleSpec(2, 2, [1, 0.5], 65536) { Candidates = 80 });
        Assert.NotEqual(spec, new RuleSpec(2, 2, [1, 0.6], 65536));
        Assert.NotEqual<SelectionSpec>(spec, new PolynomialRuleSpec(2, 2, 1, 16));
    }

    [Fact]
    public void ListedWeightsAreCopied()
    {
        double[] weights = [1, 0.5];
        var spec = new RuleSpec(2, 1, weights, 100);
        weights[1] = 7;
        Assert.Equal([1, 0.5], spec.Space.Weights.ToArray());
    }

    [Fact]
    public void ATypeWithNoAttributeGetsTheOnlineRule()
    {
        Assert.IsType<OnlineRule>(RuleSource.For(typeof(string), new(2, 1, 1, 100)));
        Assert.IsType<OnlinePolynomialRule>(PolynomialRuleSource.For(typeof(string), new(2, 1, 1, 5)));
    }

    [Fact]
    public void AnAttributeThatTheGeneratorNeverSawIsAnError() =>
        Assert.Contains(
            "generator did not run",
            Assert.Throws<InvalidOperationException>(() => RuleSource.For(typeof(Unseen), new(2, 1, 1, 100))).Message);

    [Fact]
    public void OptionsThatContradictEachOtherAreRefused()
    {
        Expect.Refusal("contradicts", () => _ = new OnlineRule(new(2, 1, 1, 100) { Candidates = 3, Policy = CandidatePolicy.Stable }));
        Expect.Refusal("larger Eta", () => _ = new OnlineRule(new(2, 1, 1, 100) { Eta = 1e-300 }));
        Expect.Refusal("must be prime", () => _ = new RuleSpec(2, 1, 1, 100) { Prime = PrimeChoice.Fixed });
        Expect.Refusal("entries * d", () => LatticeTable.Create(new(1000, 1, 1, 100), 1, 60_000));
    }

    // This project references the generator as a library, not as an analyzer.
    [RandomizedLatticeRule(2, 1, 1, 100, 1)]
    private static class Unseen;
}
