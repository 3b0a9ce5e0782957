using CsCheck;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using static System.Math;
using static LatticeGen.TestHost.Examples;

namespace LatticeGen.Tests;

public class ProbabilityTests
{
    private const double Infinity = double.PositiveInfinity;

    private static readonly IntegrationOptions Seeded = new() { Seed = 1 };

    // Three directions in a plane or in space, so the matrix may be singular. Sheppard's formula holds for any elliptical distribution.
    [Fact]
    public void TheOrthantOfAnyThreeVariablesIsSheppards() =>
        Gen.Select(Gen.Double[-1, 1].Array[9], Gen.Int[2, 3], Property.AnyOf(0.5, 4, Infinity)).Holds(t =>
        {
            (double[] entries, int rank, double freedom) = t;
            double[][] rows =
                [.. entries.Chunk(3).Select((row, j) => row[..rank].Select((x, k) => x + 0.01 * Sin(1 + j + 5 * k * j + k)).ToArray())];
            double[,] covariance = new double[3, 3];
            for (int k = 0; k < 9; k++) covariance[k / 3, k % 3] = rows[k / 3].Zip(rows[k % 3], (a, b) => a * b).Sum();
            double Angle(int i, int j) => Asin(Clamp(covariance[i, j] / Sqrt(covariance[i, i] * covariance[j, j]), -1, 1));
            double truth = 0.125 + (Angle(0, 1) + Angle(0, 2) + Angle(1, 2)) / (4 * PI);
            var options = Seeded with { AbsoluteTolerance = 1e-5, MaxEvaluations = 300_000 };
            Estimate estimate = MultivariateStudent.Probability(new double[3], Filled(3, Infinity), covariance, freedom, options);
            Expect.Close(truth, estimate.Value, 0, 3 * estimate.HalfWidth + 1e-9);
            Assert.InRange(estimate.HalfWidth, 0, 1e-4);
        }, 150);

    [Fact]
    public void EquicorrelatedBoxesKeepTheirRelativeAccuracyHoweverFarOut() =>
        Gen.Select(Gen.Int[2, 12], Gen.Double[0.1, 0.9], Gen.Double[-3, 18], Property.AnyOf(1, 3, Infinity), Gen.Bool).Holds(t =>
        {
            (int d, double correlation, double lower, double width, bool isMirrored) = t;
            (double a, double b) = isMirrored ? (-lower - width, -lower) : (lower, lower + width);
            Estimate log = MultivariateNormal.LogProbability(Filled(d, a), Filled(d, b), Equal(d, correlation), Seeded);
            Assert.True(log is { Converged: true, HalfWidth: <= 1e-3, Evaluations: < 300_000 }, $"{log}");
            Expect.Close(LogEquicorrelated(d, correlation, lower, lower + width), log.Value, 0, 3 * log.HalfWidth + 1e-9);
        }, 100);

    [Theory]
    [InlineData(0.05)]
    [InlineData(1)]
    [InlineData(7.5)]
    [InlineData(1e4)]
    public void OneStudentVariableHasItsKnownTail(double freedom) => Assert.All([0.5, 3, 20, 1e6], x =>
    {
        double truth = SpecialFunctions.BetaRegularized(freedom / 2, 0.5, freedom / (freedom + x * x)) / 2;
        Estimate tail = MultivariateStudent.Probability(
            [2 * x + 1], [Infinity], [1], new double[,] { { 4 } }, freedom, Seeded with { RelativeTolerance = 1e-7 });
        Expect.Close(truth, tail.Value, 3e-7);
    });

    [Theory]
    [InlineData(0.001)]
    [InlineData(0.01)]
    public void AHeavyTailCountsBeyondABoundWhoseSquareOverflows(double freedom) => Assert.All([1e160, 1e300], x =>
    {
        double tail = Pow(Sqrt(freedom) / x, freedom) / (freedom * SpecialFunctions.Beta(freedom / 2, 0.5));
        Estimate below =
            MultivariateStudent.Probability([-Infinity], [x], new double[,] { { 1 } }, freedom, Seeded with { AbsoluteTolerance = 1e-5 });
        Expect.Close(1 - tail, below.Value, 0, 3e-5);
    });

    [Fact]
    public void AStudentBoundOutOfReachIsRefusedOnlyWhereItMatters()
    {
        Estimate Between(double a, double b, double freedom) =>
            MultivariateStudent.Probability([a], [b], new double[,] { { 1 } }, freedom, Seeded);
        Expect.Refusal("1e300", () => Between(-Infinity, double.MaxValue, 0.01));
        Expect.Refusal("1e300", () => Between(1e305, Infinity, 1));
        Expect.Close(0.5, Between(0, double.MaxValue, 4).Value, 3e-3);
        Assert.Equal(1, Between(double.MinValue, double.MaxValue, 4).Value);
    }

    [Fact]
    public void AThousandVariablesWork() =>
        Expect.Covers(
            1.0 / 1001,
            MultivariateNormal.Probability(
                Filled(1000, -Infinity), new double[1000], Equal(1000, 0.5), Seeded with { MaxEvaluations = 8192 }), 2e-5);

    [Theory]
    [InlineData(6, 0.9)]
    [InlineData(1000, 0.5)]
    public void TheLogarithmNearZeroHasTheDigitsOfTheChanceOfLeaving(int d, double correlation)
    {
        double truth = LogEquicorrelated(d, correlation, -5, 5);
        IntegrationOptions options = Seeded with { AbsoluteTolerance = -truth / 20 };
        Estimate log = MultivariateNormal.LogProbability(Filled(d, -5), Filled(d, 5), Equal(d, correlation), options);
        Assert.True(log is { Converged: true, Evaluations: < 20_000 }, $"{log}");
        Expect.Covers(truth, log, -truth / 20);
    }

    [Fact]
    public void WhatHasAClosedFormIsRightToRounding()
    {
        double one = Normal.CDF(0, 1, 1) - Normal.CDF(0, 1, -1);
        Expect.Close(one * one, MultivariateNormal.Probability([0, -3], [2, 3], [1, 0], new double[,] { { 1, 0 }, { 0, 9 } }).Value, 1e-14);
        Expect.Close(one, MultivariateNormal.Probability([-1, -2, -3], [2, 1, 3], Equal(3, 1)).Value, 1e-14);
        Expect.Close(
            one,
            MultivariateNormal.Probability(
                [-1, -Infinity, 0], [1, Infinity, 0], new double[,] { { 1, 0.5, 0 }, { 0.5, 1, 0 }, { 0, 0, 0 } }).Value, 1e-14);
        Assert.Equal(1, MultivariateNormal.Probability([-Infinity], [Infinity], Equal(1, 0)).Value);
        Assert.Equal(0, MultivariateNormal.Probability([1, 0], [1, 1], Equal(2, 0.5)).Value);
        Assert.Equal(-Infinity, MultivariateNormal.LogProbability([1], [2], new double[1, 1]).Value);
    }

    [Fact]
    public void ANarrowBoxHasTheDensityTimesItsVolume()
    {
        double width = ScaleB(1, -30), density = Exp(-2.0 / 3) / (2 * PI * Sqrt(0.75));
        Expect.Close(
            density * width * width, MultivariateNormal.Probability([1, 1], Filled(2, 1 + width), Equal(2, 0.5), Seeded).Value, 1e-8);
    }

    [Fact]
    public void ABoxThatASingularDistributionMissesOrThatUnderflowsEndsSoonWithAWarning()
    {
        IntegrationOptions options = Seeded with { RelativeTolerance = 1e-3 };
        Estimate[] zeros =
        [
            MultivariateNormal.Probability(Filled(3, 1), Filled(3, Infinity), Equal(3, -0.5), options),
            MultivariateNormal.Probability(Filled(3, 100), Filled(3, Infinity), Equal(3, 0.5), options),
            MultivariateNormal.Probability(Filled(3, 1e200), Filled(3, Infinity), Equal(3, 0.5), options),
        ];
        Assert.All(
            zeros, zero => Assert.True(zero is { Value: 0, Warnings: EstimateWarnings.OnlyZeros, Evaluations: < 20_000 }, $"{zero}"));
    }

    [Fact]
    public void TheEmbeddedSequenceIsTheOneThatTheSearchGives()
    {
        var space = new KorobovSpace(5, 1, 0.5, new([1, 0.25, 0.0625, 0.015625]));
        Assert.Equal(LatticeSequence.Construct(space, 32, 1 << 20).Lattice.Z.ToArray(), BoxRule.Table.Lattice.Z.Take(5));
    }

    [Fact]
    public void BadInputIsRefusedByName()
    {
        double[,] pair = Equal(2, 0.5);
        Expect.Refusal("swapped: lower[1] = 3", () => MultivariateNormal.Probability([0, 3], [1, 2], pair));
        Expect.Refusal("upper must have 2 values", () => MultivariateNormal.Probability([0, 0], [1], pair));
        Expect.Refusal("mean must have 2 values", () => MultivariateNormal.Probability([0, 0], [1, 1], [], pair));
        Expect.Refusal("variable 1 are NaN", () => MultivariateNormal.Probability([0, double.NaN], [1, 1], pair));
        Expect.Refusal("must be 1 by 1", () => MultivariateNormal.Probability([0], [1], pair));
        Expect.Refusal("not symmetric", () => MultivariateNormal.Probability([0, 0], [1, 1], new double[,] { { 1, 0.5 }, { 0.4, 1 } }));
        Expect.Refusal(
            "eigenvalue -0.2", () => MultivariateNormal.Probability([0, -Infinity, -Infinity], Filled(3, Infinity), Equal(3, -0.6)));
        Expect.Refusal("1000", () => MultivariateNormal.Probability(new double[1001], new double[1001], pair));
        Expect.Refusal("standard deviations from the mean", () => MultivariateNormal.LogProbability([1e6, 0], [Infinity, 1], pair));
        Expect.Refusal(
            "its own measure", () => MultivariateNormal.Probability([0, 0], [1, 1], pair, new() { Measure = Measure.Gaussian(2) }));
        Assert.All(
            [0, -1, double.NaN],
            freedom => Expect.Refusal("degreesOfFreedom", () => MultivariateStudent.Probability([0, 0], [1, 1], pair, freedom)));
    }
}
