using System.Numerics;
using CsCheck;

namespace LatticeGen.Tests;

public class ComponentSearchTests
{
    // Doubles are noise in all but the first. At alpha = 4 and N = 1021 a crowd of values is within their error.
    [Theory]
    [InlineData(211, 1, new[] { 0, 1, 2, 2 }, 0)]
    [InlineData(503, 4, new[] { 0, 1, 3 }, 0)]
    [InlineData(503, 4, new[] { 3, 0, 1 }, 0.3)]
    [InlineData(1021, 4, new[] { 0, 2 }, 0)]
    [InlineData(1021, 4, new[] { 0, 2 }, 0.1)]
    public void EachStepHasItsRankInExactArithmetic(int n, int alpha, int[] halvings, double tau)
    {
        var space = new KorobovSpace(alpha, [.. halvings.Select(h => Math.ScaleB(1, -h))]);
        Lattice lattice = new OnlineRule(Cbc(space, n, tau)).Select(1, 0);
        var ranks = new RandomStream(1, Purpose.Rank, 0);
        int[] order = [.. Enumerable.Range(0, halvings.Length).OrderBy(j => halvings[j])];
        Assert.Equal(1, lattice.Z[order[0]]);
        for (int step = 1; step < order.Length; step++)
        {
            int[] before = [.. order[..step].Select(j => lattice.Z[j])], weights = [.. order[..(step + 1)].Select(j => halvings[j])];
            BigInteger With(int z) => Oracle.ExactSquaredError(n, [.. before, z], alpha, weights).Numerator;
            int rank = ranks.NextBelow(Math.Max(1, (int)Math.Ceiling(tau * (n - 1))));
            Assert.Equal(Enumerable.Range(1, n / 2).Select(With).Order().ElementAt(rank / 2), With(lattice.Z[order[step]]));
        }
    }

    [Fact]
    public void WhereDoublesAreNoiseItBeatsAThousandRandomVectors()
    {
        var space = new KorobovSpace(3, 3, 2);
        Lattice random = new OnlineRule(new(space, 65521) { Prime = PrimeChoice.Fixed, Candidates = 1000 }).Select(1, 0);
        Assert.InRange(space.AssessError(CbcRule.Construct(space, 65521)).SquaredError, 0, space.AssessError(random).SquaredError);
    }

    [Fact]
    public void EachStepIsTheLeastToTheResolutionInAnySpace() => Gen.Select(
        Gen.Int[2, 1500], Property.AnyOf(0.6, 1, 2, 2.5, 6, 12), Gen.Double[0, 4].Select(e => Math.Pow(10, -e)).Array[2, 4],
        Gen.Bool).Holds(input =>
    {
        (int m, double alpha, double[] weights, bool pod) = input;
        OrderWeights orders = pod ? new([0.5, 3, 0, 7]) : OrderWeights.Factorial(0);
        Lattice lattice = new OnlineRule(new(new(alpha, weights, orders), m) { Search = RuleSearch.ComponentByComponent }).Select(1, 0);
        int[] order = [.. Enumerable.Range(0, weights.Length).OrderByDescending(j => weights[j])];
        for (int step = 1; step < order.Length; step++)
        {
            SpaceModel space = new KorobovSpace(alpha, [.. order[..(step + 1)].Select(j => weights[j])], orders).Model;
            DoubleDouble With(int z) => space.SquaredError(new(lattice.N, [.. order[..step].Select(j => lattice.Z[j]), z]), 1, default);
            DoubleDouble chosen = With(lattice.Z[order[step]]);
            Assert.InRange(Enumerable.Range(1, lattice.N / 2).Max(z => (chosen - With(z)).Hi), double.MinValue, 2 * space.Resolution);
        }
    }, 40);

    [Fact]
    public void BothCorrelatorsKeepWithinTheirBounds() => Gen.OneOf(Gen.Int[3, 300], Gen.Int[3, 300_000]).Holds(m =>
    {
        RuleModel model = new RuleSpec(3, 1, 0.5, m).Model;
        Ring ring = model.Parameters.DrawRing(1, 0);
        using var table = new CyclicTable(model.Space.Kernel, ring, ring.PrimitiveRoot(), 1, default);
        var orbit = new Orbit(table, model.Space.Whole.Interactions, 3, default);
        orbit.Fold(0, 1, 1);
        orbit.Fold(orbit.Period / 3, 0.5, 1);
        (double[] rough, var precise) = (new double[orbit.Period], new DoubleDouble[orbit.Period]);
        orbit.Correlate(rough);
        orbit.Correlate(precise);
        for (int k = 0; k < orbit.Period; k += 1 + orbit.Period / 97)
        {
            DoubleDouble exact = orbit.Sum(k);
            Assert.InRange(Math.Abs((exact - rough[k]).Hi), 0, DoubleCorrelator.RelativeError(orbit.Period) * orbit.Size);
            Assert.InRange(Math.Abs((exact - precise[k]).Hi), 0, ComponentSearch.ToleranceFor(orbit.Size));
        }
    }, 40);

    // As the first release drew them, where its doubles sufficed.
    [Fact]
    public void CbcRuleKeepsItsDraws()
    {
        Assert.Equal("N = 4093, z = (1, 1715, 729, 1108, 419, 1562, 887, 904, ...)", CbcRule.Construct(new(20, 1, 2), 4093).ToString());
        Assert.Equal(
            "N = 65521, z = (1, 17312, 30220, 15035, 23306, 45705, 63062, 29480, ...)",
            new CbcRule(new(20, 1, 2), 65521) { Prime = PrimeChoice.Fixed }.Select(1, 0).ToString());
    }

    [Fact]
    public void TheHeaviestVariableGoesFirstAndEachEntryHasItsOwnPrime()
    {
        static LatticeTable Table(double[] weights) =>
            LatticeTable.Create(new(3, 1, weights, 2000) { Search = RuleSearch.ComponentByComponent }, 1, 8);
        LatticeTable sorted = Table([1, 0.5, 0.1]);
        Assert.Equal(sorted.Select(lattice => new Lattice(lattice.N, [lattice.Z[2], lattice.Z[0], lattice.Z[1]])), Table([0.1, 1, 0.5]));
        Assert.InRange(sorted.DistinctBy(lattice => lattice.N).Count(), 6, 8);
        Assert.Equal(sorted[3], new CbcRule(sorted.Spec.Space, 2000, tau: 0).Select(1, 3));
    }

    [Fact]
    public void VariablesThatCannotMatterDoNotRepeatAComponent() => Assert.All(
        new KorobovSpace[] { new(1, [1, 1, 0, 0, 0, 0]), new(6, 1, 0, new([1])) },
        space => Assert.Equal(6, new OnlineRule(Cbc(space, 10007, 0)).Select(1, 0).Z.Distinct().Count()));

    [Fact]
    public void ThreadsChangeNothing()
    {
        RuleSpec spec = Cbc(new(4, 2, 2), 262_139, 0.2);
        Assert.Equal(new OnlineRule(spec) { MaxThreads = 1 }.Select(1, 0), new OnlineRule(spec) { MaxThreads = 7 }.Select(1, 0));
    }

    [Fact]
    public void CancellationStopsIt()
    {
        using var stop = new CancellationTokenSource(50);
        Assert.ThrowsAny<OperationCanceledException>(() => new OnlineRule(Cbc(new(100_000, 1, 0.6), 1048573, 0)).Select(1, 0, stop.Token));
    }

    private static RuleSpec Cbc(KorobovSpace space, int n, double tau) =>
        new(space, n) { Search = RuleSearch.ComponentByComponent, Tau = tau, Prime = PrimeChoice.Fixed };
}
