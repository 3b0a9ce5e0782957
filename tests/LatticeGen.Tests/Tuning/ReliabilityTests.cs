using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using static System.Math;

namespace LatticeGen.Tests;

public class ReliabilityTests
{
    private static readonly Dictionary<string, (int D, Measure? Measure, Integrand Margin, double Truth)> Cases = new()
    {
        ["four branches"] = (2, Measure.Gaussian(2), FourBranch, 2.2228e-3),
        ["far plane"] = (6, Measure.Gaussian(6), z => 7 - Along(z), Tail(7)),
        ["both sides"] = (10, Measure.Gaussian(10), z => 4 - Abs(Along(z)), 2 * Tail(4)),
        ["many variables"] = (100, Measure.Gaussian(100), z => 4 - Along(z), Tail(4)),
        ["parallel"] = (3, Measure.Gaussian(3), z => Max(2 - z[0], Max(2.5 + z[1], 1.5 - z[2])), Tail(2) * Tail(2.5) * Tail(1.5)),
        ["cube"] = (4, null, x => x[0] + x[1] + x[2] + x[3] - 0.1, 1e-4 / 24),
        ["skewed"] = (2, Measure.Marginals(u => -Log(1 - u), u => -Log(1 - u)), x => 15 - x[0] - x[1], 16 * Exp(-15)),
        ["nearly sure"] = (2, Measure.Gaussian(2), z => Along(z) - 3, 1 - Tail(3)),
    };

    public static TheoryData<string> Names => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void ItCoversAndIsGoodToThreePerCent(string name)
    {
        (int d, Measure? measure, Integrand margin, double truth) = Cases[name];
        SeededRuns<Estimate> runs = Seeds.AtLeast(
            22, seed => Reliability.FailureProbability(d, margin, new() { Seed = seed, Measure = measure, MaxEvaluations = 8192 }));
        runs.FailAtMost(0.08, run => !run.Holds(truth));
        Assert.InRange(runs.Select(run => run.Value - truth).RootMeanSquare(), 0, 0.03 * Min(truth, 1 - truth));
    }

    [Fact]
    public void EachModeHasItsShareAndItsMostLikelyPoint()
    {
        var options = new IntegrationOptions { Seed = 1, Measure = Measure.Gaussian([10, 0], new double[,] { { 4, 0 }, { 0, 1 } }) };
        Estimate estimate = Reliability.FailureProbability(2, x => Min(18 - x[0], x[1] + 4.2), options);
        IReadOnlyList<Region> modes = estimate.Rule!.Regions;
        Assert.Equal(2, modes.Count);
        Expect.Close(Tail(4) / (Tail(4) + Tail(4.2)), modes[0].Share, 0, 0.05);
        double[] points = [.. modes[0].Point, .. modes[1].Point];
        Assert.All(points.Zip(new[] { 18, 0, 10, -4.2 }), pair => Expect.Close(pair.Second, pair.First, 0, 0.5));
        Expect.Close(-Normal.InvCDF(0, 1, Tail(4) + Tail(4.2)), Reliability.Index(estimate.Value), 0, 0.01);
    }

    [Fact]
    public void AModelThatNeverFailsGetsAWarningAndABound()
    {
        IntegrationOptions[] both = [new() { Seed = 1 }, new() { Seed = 1, RelativeTolerance = 0.01 }];
        foreach (IntegrationOptions options in both)
        {
            Estimate estimate = Reliability.FailureProbability(3, x => 1 + x[0], options);
            Assert.True(estimate is { Value: 0, Warnings: EstimateWarnings.OnlyZeros, Evaluations: < 1_000_000 });
            Assert.InRange(estimate.HalfWidth, 3.0 / estimate.Evaluations, 1e-3);
            Assert.False(options.HasTolerance && estimate.Converged);
        }
    }

    [Fact]
    public void ATuningServesTheIndicatorOfFailure()
    {
        var options = new IntegrationOptions { Seed = 1, Measure = Measure.Gaussian(2), MaxEvaluations = 8192, Replications = 16 };
        TunedRule rule = Reliability.Tune(2, FourBranch, options);
        Expect.Covers(2.2228e-3, rule.Integrate(z => FourBranch(z) <= 0 ? 1 : 0, options with { MaxEvaluations = null }), 4e-5);
    }

    [Fact]
    public void AnInfiniteMarginCountsAndBadInputIsRefused()
    {
        var options = new IntegrationOptions { Seed = 1, MaxEvaluations = 8192 };
        Expect.Covers(0.01, Reliability.FailureProbability(2, x => (x[0] - 0.01) * double.PositiveInfinity, options), 3e-4);
        Assert.Throws<NonFiniteIntegrandException>(() => Reliability.FailureProbability(2, x => Sqrt(x[0] - 0.5), options));
        Expect.Refusal("limitState", () => Reliability.FailureProbability(2, null!));
        Expect.Refusal("[0, 1]", () => Reliability.Index(1.5));
        Assert.Equal((double.PositiveInfinity, 0), (Reliability.Index(0), Reliability.Index(0.5)));
    }

    internal static double FourBranch(ReadOnlySpan<double> z) =>
        Min(3 + 0.1 * Pow(z[0] - z[1], 2) - Abs(Along(z)), 7 / Sqrt(2) - Abs(z[0] - z[1]));

    private static double Tail(double z) => Normal.CDF(0, 1, -z);

    private static double Along(ReadOnlySpan<double> z) => Columns.Sum(z) / Sqrt(z.Length);

    [Fact]
    public void EveryModeIsFoundWhereTheMarginLevelsOff()
    {
        Integrand largest = TestHost.KnownLaws.Named("largest-uniform").Model;
        Estimate Run(long seed) =>
            Reliability.FailureProbability(10, u => 1 - 1e-6 - largest(u), new() { Seed = seed, MaxEvaluations = 8192 });
        Assert.All(Seeds.Run(8, Run), p => Expect.Covers(1 - Math.Pow(1 - 1e-6, 10), p, 5e-7));
    }
}
