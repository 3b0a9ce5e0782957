using CsCheck;
using MathNet.Numerics;

namespace LatticeGen.Tests;

public class OrderWeightTests
{
    private static readonly Gen<double> Weight = Gen.OneOf(Gen.Const(0.0), Gen.Double[0.01, 3], Gen.Double[0.01, 1]);

    [Fact]
    public void ErrorsAreTheSumOverSubsets() =>
        Gen.Select(Gen.Int[2, 200], Gen.Select(Gen.Int[0, 999], Weight).Array[1, 7], Weight.Array[1, 8], Property.AnyOf(0, 0.5, -1))
            .Holds(input =>
        {
            (int n, (int Z, double Gamma)[] variables, double[] listed, double power) = input;
            (int[] z, double[] gamma) = ([.. variables.Select(v => v.Z % n)], [.. variables.Select(v => v.Gamma)]);
            var space = new KorobovSpace(2, gamma, new(listed, power));
            double Order(int l) => l > listed.Length ? 0 : listed[l - 1] * Math.Pow(SpecialFunctions.Factorial(l), power);
            Expect.Close(
                Oracle.SubsetSquaredError(n, z, 2, gamma, Order), space.AssessError(new(n, z)).SquaredError, 1e-12,
                1e-13 * space.KernelPeak);
        }, 200);

    [Fact]
    public void OrderWeightsOfOneAreProductWeightsToTheResolution()
    {
        var lattice = new Lattice(65521, [1, 24876, 27805]);
        var pod = new KorobovSpace(3, 3, 2, new([1, 1, 1]));
        Expect.Close(
            new KorobovSpace(3, 3, 2).AssessError(lattice).SquaredError, pod.AssessError(lattice).SquaredError, 0,
            2 * pod.SquaredErrorResolution);
        Assert.InRange(pod.SquaredErrorResolution, 0, 1e-27);
    }

    // With every coordinate the same, the sum over subsets of order l is binom(d, l) times one product.
    [Theory]
    [InlineData(1e-3)]
    [InlineData(1.7e-3)]
    public void FactorialsWorkInAThousandDimensions(double gamma)
    {
        const int D = 1000;
        var space = new KorobovSpace(1, [.. Enumerable.Repeat(gamma, D)], OrderWeights.Factorial());
        double Term(double w) => Enumerable.Range(1, D).Sum(l => Math.Pow(Math.Sign(w), l)
            * Math.Exp(
                2 * SpecialFunctions.FactorialLn(l) + SpecialFunctions.BinomialLn(D, l) + l * Math.Log(gamma * gamma * Math.Abs(w))));
        double expected = Enumerable.Range(0, 7).Average(i => Term(2 * Math.PI * Math.PI * (i * i / 49.0 - i / 7.0 + 1.0 / 6)));
        Expect.Close(expected, space.AssessError(new(7, [.. Enumerable.Repeat(1, D)])).SquaredError, 1e-9);
    }

    [Fact]
    public void BothSearchesTakeFactorialsInAThousandDimensions()
    {
        var space = new KorobovSpace(1000, 1, 2, OrderWeights.Factorial());
        double Error(RuleSpec spec) => space.WorstCaseError(new OnlineRule(spec).Select(1, 0));
        double unselected = Error(new(space, 1000) { Candidates = 1 }), best = Error(new(space, 1000));
        Assert.InRange(best, 0, unselected);
        Assert.InRange(Error(new(space, 1000) { Search = RuleSearch.ComponentByComponent }), 1e-3, best);
    }

    [Fact]
    public void BestOfRKeepsTheLeastCandidate() =>
        Gen.Select(Gen.Int[2, 12000], Property.AnyOf(1, 1.5, 3), Gen.Double[0, 3].Select(e => Math.Pow(10, -e)).Array[1, 20],
            Weight.Array[1, 6]).Holds(input =>
        {
            RuleModel model = new RuleSpec(new(input.Item2, input.Item3, new(input.Item4, 1)), input.Item1) { Candidates = 12 }.Model;
            using var candidates = new Candidates(model, 1, 0, 1, default);
            DoubleDouble[] errors = [.. Enumerable.Range(0, 12).Select(c => model.Space.SquaredError(candidates.Vector(c), 1, default))];
            DoubleDouble least = errors.MinBy(error => (error.Hi, error.Lo));
            Assert.Equal(Array.FindIndex(errors, error => (error - least).Hi <= 2 * model.Space.Resolution), BestOfR.Winner(candidates));
            Expect.Close(
                errors[0].Hi, candidates.SquaredError(0, model.Space.Whole, precise: false).Hi, 2e-16, model.Space.Whole.DoubleBound);
        }, 80);

    [Fact]
    public void APdeHasItsUsualWeights()
    {
        double[] b = [0.8, 0.2, 0, 0.05];
        int[] z = [1, 19, 27, 44];
        double scale = 2 * Math.PI * Math.PI, rho = 2 * 2.612375348685488 / Math.Pow(scale, 0.75); // zeta(3/2)
        double[] gamma = [.. b.Select(size => Math.Sqrt(Math.Pow(size / Math.Sqrt(rho), 2 / 1.75) / scale))];
        double expected = Oracle.SubsetSquaredError(101, z, 1, gamma, l => Math.Pow(SpecialFunctions.Factorial(l), 1 / 1.75));
        Expect.Close(expected, KorobovSpace.ForPde(b, 0.75).AssessError(new(101, z)).SquaredError, 1e-9);
    }

    [Fact]
    public void WhatHoldsOnlyForProductWeightsSaysSo()
    {
        var space = new KorobovSpace(2, 1, 1, new([1, 2]));
        Action[] figures =
            [() => space.WorstCaseErrorBound(101), () => space.IsInGoodSet(new(101, [1, 44])), () =>
                _ = new RuleSpec(space, 100).MeetsSizeCondition];
        Assert.All(figures, figure => Assert.Contains("only for product weights", Assert.Throws<NotSupportedException>(figure).Message));
    }

    [Fact]
    public void ExtremeWeightsGiveAFigureOrTheirCause()
    {
        Expect.Refusal("weights are too large", () => _ = new KorobovSpace(1000, 1, 0, OrderWeights.Factorial()));
        Expect.Refusal("weights are too large", () => _ = new KorobovSpace(1, [1e200, 1], new([1, 1])));
        Expect.Refusal("weights are too large", () => _ = new KorobovSpace(2, 1, 0, new([1e300, 1])));
        Expect.Refusal("modeSizes[1] must be at least 0", () => KorobovSpace.ForPde([1, -1]));
        Expect.Refusal("lambda", () => KorobovSpace.ForPde([1], 0.5));
        Assert.Equal(0, new KorobovSpace(2, 1, 0, new([0, 0, 1])).WorstCaseError(new(5, [1, 2])));

        // Order-dependent weights at a d where product weights of 1 would overflow.
        Assert.InRange(new KorobovSpace(5000, 1, 0, new([1, 0.01])).KernelPeak, 1e4, 1e5);
    }
}
