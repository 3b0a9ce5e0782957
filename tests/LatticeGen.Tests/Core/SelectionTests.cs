using System.Numerics;
using CsCheck;

namespace LatticeGen.Tests;

public class SelectionTests
{
    [Theory]
    [InlineData(CandidatePolicy.RootMeanSquare, 65536, 0.5, 80)]
    [InlineData(CandidatePolicy.RootMeanSquare, 251, 0.5, 40)]
    [InlineData(CandidatePolicy.RootMeanSquare, 2039, 0.5, 55)]
    [InlineData(CandidatePolicy.RootMeanSquare, 1000, 0.9, 15)]
    [InlineData(CandidatePolicy.RootMeanSquare, 65536, 0.75, 40)]
    [InlineData(CandidatePolicy.MeanAbsolute, 65536, 0.5, 40)]
    [InlineData(CandidatePolicy.Stable, 8192, 0.5, 29)]
    [InlineData(CandidatePolicy.Stable, 2, 0.5, 1)]
    public void PoliciesGiveThePapersCounts(CandidatePolicy policy, int m, double eta, int expected) =>
        Assert.Equal(expected, new RuleSpec(3, 2, 1, m) { Policy = policy, Eta = eta }.Candidates);

    [Fact]
    public void BothKernelsMatchThePlainFormulaAtEverySmallPrime()
    {
        foreach (int n in Enumerable.Range(2, 300).Concat([2039, 2053, 4099]).Where(Oracle.IsPrime))
        {
            foreach ((int d, int alpha) in new[] { (1, 1), (2, 3), (9, 2), (19, 1) })
            {
                RuleModel model = new RuleSpec(d, alpha, 1.5, n) { Prime = PrimeChoice.Fixed }.Model;
                using var candidates = new Candidates(model, seed: n, 0, 1, default);
                double plain = Oracle.SquaredError(n, candidates.Vector(0).Components, alpha, Oracle.Decay(d, 1.5));
                double precise = candidates.SquaredError(0, model.Space.Whole, precise: true).Hi;
                Expect.Close(plain, precise, 1e-13, 1e-13);
                Expect.Close(
                    precise, candidates.SquaredError(0, model.Space.Whole, precise: false).Hi, 2e-16, model.Space.Whole.DoubleBound);
            }
        }
    }

    [Theory]
    [InlineData(4093, 4, new[] { 0, 1 })]
    [InlineData(2039, 4, new[] { 0, 6, 8 })]
    public void TheWinnerIsTheExactMinimiserWhereDoublesPickAnother(int n, int alpha, int[] halvings)
    {
        int fooled = 0;
        RuleSpec spec = Spec(n, alpha, halvings, 24);
        for (int index = 0; index < 4; index++)
        {
            Lattice[] all = AllCandidates(spec, index);
            Lattice exact = all.MinBy(lattice => Oracle.ExactSquaredError(n, lattice.Z, alpha, halvings).Numerator)!;
            Assert.Equal(exact, new OnlineRule(spec).Select(1, index));
            if (!exact.Equals(all.MinBy(lattice => Oracle.SquaredError(n, lattice.Z, alpha, spec.Space.Weights)))) fooled++;
        }

        Assert.True(fooled > 0, "The case is meant to be one that doubles get wrong.");
    }

    [Fact]
    public void DroppingKeepsTheExactMinimiserInManyDimensions()
    {
        int[] halvings = [9, 0, 14, 4, 7, 11, 16, 12, 18];
        RuleSpec spec = Spec(1021, 3, halvings, 20);
        Assert.Equal(
            AllCandidates(spec, 0).MinBy(lattice => Oracle.ExactSquaredError(1021, lattice.Z, 3, halvings).Numerator),
            new OnlineRule(spec).Select(1, 0));
    }

    [Theory]
    [InlineData(31, new[] { 0, 2 })]
    [InlineData(521, new[] { 0, 0 })]
    [InlineData(13, new[] { 1, 1, 1 })]
    public void ExactTiesGoToTheEarliestDraw(int n, int[] halvings)
    {
        RuleSpec spec = Spec(n, 2, halvings, Math.Max(150, n));
        int ties = 0;
        for (int index = 0; index < 3; index++)
        {
            Lattice[] all = AllCandidates(spec, index);
            BigInteger[] errors = [.. all.Select(lattice => Oracle.ExactSquaredError(n, lattice.Z, 2, halvings).Numerator)];
            Assert.Equal(all[Array.IndexOf(errors, errors.Min())], new OnlineRule(spec).Select(1, index));
            ties += all.Where((_, c) => errors[c] == errors.Min()).Distinct().Count() - 1;
        }

        Assert.True(ties > 0, "The case is meant to have ties.");
    }

    [Fact]
    public void NoShortcutChangesTheWinner() =>
        Gen.Select(Gen.Int[2, 12000], Property.AnyOf(0.6, 1, 1.5, 2, 3, 5),
            Gen.OneOf(Gen.Const(0.0), Gen.Double[0, 5].Select(e => Math.Pow(10, -e))).Array[1, 24], Gen.Int[0, 2]).Holds(input =>
        {
            (int m, double alpha, double[] weights, int kind) = input;
            SelectionSpec spec = kind == 2
                ? new PolynomialRuleSpec(weights.Length, alpha, weights, int.Log2(m)) { Candidates = 12 }
                : new RuleSpec(weights.Length, alpha, weights, m) { Candidates = 12, Prime = (PrimeChoice)kind };
            SpaceModel space = spec.Model.Space;
            using var candidates = new Candidates(spec.Model, 1, 0, 1, default);
            DoubleDouble[] errors = [.. Enumerable.Range(0, 12).Select(c => space.SquaredError(candidates.Vector(c), 1, default))];
            DoubleDouble least = errors.MinBy(error => (error.Hi, error.Lo));
            Assert.Equal(Array.FindIndex(errors, error => (error - least).Hi <= 2 * space.Resolution), BestOfR.Winner(candidates));
            Assert.All(Enumerable.Range(0, 12), c => Assert.InRange(candidates.QuickBound(c), 0, errors[c].Hi + space.Resolution));
        }, 150);

    [Fact]
    public void ThreadsChangeNothing()
    {
        var spec = new RuleSpec(12, 1.5, 2, 600_000) { Candidates = 10 };
        Assert.Equal(LatticeTable.Create(spec, 9, 2, maxThreads: 1), LatticeTable.Create(spec, 9, 2, maxThreads: 7));
    }

    [Fact]
    public void MemoryInFlightIsBoundedWhateverTheCores() => Assert.Equal(1, new RuleSpec(2, 1, 1, 1 << 28).Model.MaxDrawsInFlight);

    [Fact]
    public void CancellationStopsALongSelection()
    {
        using var stop = new CancellationTokenSource(50);
        var rule = new OnlineRule(new(100_000, 1, 0.6, 1 << 22));
        Assert.ThrowsAny<OperationCanceledException>(() => rule.Select(1, 0, stop.Token));
    }

    private static RuleSpec Spec(int n, int alpha, int[] halvings, int r) =>
        new(halvings.Length, alpha, [.. halvings.Select(h => Math.ScaleB(1, -h))], n) { Prime = PrimeChoice.Fixed, Candidates = r };

    private static Lattice[] AllCandidates(RuleSpec spec, int index)
    {
        using var candidates = new Candidates(spec.Model, 1, index, 1, default);
        return [.. Enumerable.Range(0, spec.Candidates).Select(c => new Lattice(candidates.Vector(c)))];
    }
}
