using CsCheck;
using LatticeGen.TestHost;

namespace LatticeGen.Tests;

public class PropagateTests
{
    private static readonly IntegrationOptions Small = new() { Seed = 1, MaxEvaluations = LawRuns.Plain };

    [Fact]
    public void EveryFigureIsThatOfThePooledWeightedCalls() =>
        Gen.Select(Gen.Long, Gen.Double[0.01, 0.99], Gen.Int[2, 40], Gen.Double[0, 0.9]).Holds(drawn =>
        {
            (long seed, double level, int steps, double tilt) = drawn;
            var calls = new List<(double Value, double Weight)>();
            double Weight(double u) => 1 + tilt * (2 * u - 1);
            Measure measure = Measure.Custom(2, (unit, point) =>
            {
                unit.CopyTo(point);
                return Weight(unit[0]);
            });
            OutputDistribution y = Uncertainty.Propagate(2, x =>
            {
                calls.Add((Math.Floor(steps * x[0] * x[1]), Weight(x[0])));
                return calls[^1].Value;
            }, Small with { Seed = seed, Measure = measure });

            // The first call is the run's test point.
            (double Value, double Weight)[] batch = [.. calls.Skip(1)];
            double MeanOf(Func<double, double> f) => batch.Sum(call => call.Weight * f(call.Value)) / batch.Sum(call => call.Weight);
            double quantile = batch.Select(call => call.Value).Order().First(t => MeanOf(value => value <= t ? 1 : 0) >= level - 1e-13);
            Assert.Equal(quantile, y.Quantile(level).Value);
            Expect.Close(MeanOf(value => value <= quantile ? 1 : 0), y.Cdf(quantile).Value, 1e-12);
            Expect.Close(quantile + MeanOf(value => Math.Max(value - quantile, 0)) / (1 - level), y.ExpectedShortfall(level).Value, 1e-12);
            Expect.Close(MeanOf(value => value), y.Mean.Value, 1e-12);
            Assert.Equal(calls.Count, y.Quantile(level).Evaluations);
        }, count: 40);

    [Fact]
    public void AnswersAgreeWithEachOtherAndKeepTheirOrder() =>
        Gen.Select(Property.AnyOf([.. KnownLaws.All]), Gen.Long, Gen.Double[0.001, 0.998], Gen.Int[1, 60]).Holds(drawn =>
        {
            (KnownLaw law, long seed, double level, int bins) = drawn;
            OutputDistribution y = law.RunUnranked(seed, 360);
            Estimate quantile = y.Quantile(level);
            Assert.InRange(level, y.Cdf(Math.BitDecrement(quantile.Value)).Value, y.Cdf(quantile.Value).Value + 1e-12);
            Assert.InRange(quantile.Value, y.Minimum, Math.Min(y.Quantile(level + 0.001).Value, y.ExpectedShortfall(level).Value));
            foreach (Estimate one in new[] { quantile, y.ExpectedShortfall(level), y.Cdf(quantile.Value), y.StandardDeviation, y.Mean })
            {
                double[] rising = [one.Interval.Lower, one.LowerBound, one.Value, one.UpperBound, one.Interval.Upper];
                Assert.DoesNotContain(double.NaN, rising);
                Assert.Equal(rising.Order(), rising);
            }

            IReadOnlyList<HistogramBin> histogram = y.Histogram(bins);
            double inside = histogram.Sum(bin => bin.Probability.Value);
            Expect.Close(y.Cdf(histogram[^1].Upper).Value - y.Cdf(histogram[0].Lower).Value, inside, 1e-12);
            Assert.InRange(inside, 0.89, 1 + 1e-12);
        }, count: 60);

    [Theory]
    [InlineData("lognormal")]
    [InlineData("exponential")]
    [InlineData("layer")]
    [InlineData("binomial")]
    [InlineData("pareto-1.5")]
    public void IntervalsCover(string name)
    {
        KnownLaw law = KnownLaws.Named(name);
        (double high, double shortfall, double middle) = (law.Quantile(0.95), law.Shortfall(0.9), law.Quantile(0.6));
        SeededRuns<OutputDistribution> runs = Seeds.AtLeast(22, seed => law.RunUnranked(seed, 1000));
        runs.FailAtMost(0.06, y => !KnownLaw.Holds(y.Quantile(0.95), high));
        runs.FailAtMost(0.06, y => y.Quantile(0.95).UpperBound < high * (1 - 1e-12));
        runs.FailAtMost(0.08, y => !KnownLaw.Holds(y.ExpectedShortfall(0.9), shortfall));
        runs.FailAtMost(0.06, y => !KnownLaw.Holds(y.Cdf(middle), 1 - law.Beyond(middle)));
    }

    [Fact]
    public void StrataCutTheErrorAndTheirIntervalsCover()
    {
        KnownLaw law = KnownLaws.Named("chi-square");
        (double truth, double deviation) = (law.Quantile(0.9), 4);
        SeededRuns<OutputDistribution> runs = Seeds.AtLeast(20, seed => law.Run(seed, 1500));
        runs.FailAtMost(0.05, y => !KnownLaw.Holds(y.Quantile(0.9), truth));
        runs.FailAtMost(0.05, y => !KnownLaw.Holds(y.StandardDeviation, deviation));
        double monteCarlo = 0.9 * 0.1 / 1500;
        Assert.InRange(runs.Average(y => Math.Pow(law.Beyond(y.Quantile(0.9).Value) - 0.1, 2)), 0, monteCarlo / 2);
    }

    [Fact]
    public void AnAtomIsExactAndALevelBeyondTheSampleHasOneBound()
    {
        OutputDistribution y = KnownLaws.Named("call").Run(1, LawRuns.Plain);
        Assert.True(y.Quantile(0.2) is { Value: 0, HalfWidth: 0, Interval: (0, 0), Warnings: EstimateWarnings.None });
        foreach (Estimate far in new[] { y.Quantile(0.9999), y.ExpectedShortfall(0.9999) })
        {
            Assert.True(far is { Interval.Upper: double.PositiveInfinity, UpperBound: double.PositiveInfinity, HasErrorEstimate: false });
            Assert.True(far.Warnings.HasFlag(EstimateWarnings.BeyondSample));
            Assert.InRange(far.LowerBound, y.Quantile(0.95).Value, y.Maximum);
            Assert.StartsWith("at least ", far.ToString());
        }

        Assert.StartsWith("at most ", KnownLaws.Named("normal").Run(1, LawRuns.Plain).Quantile(1e-4).ToString());
        Expect.Close(-Math.Log(0.05) / (y.Mean.Evaluations - 1), 1 - y.Cdf(1e9).LowerBound, 1e-9);
    }

    [Fact]
    public void AHeavyTailWarnsWhereItMatters()
    {
        OutputDistribution heavy = KnownLaws.Named("cauchy").RunUnranked(1, 16384);
        OutputDistribution light = KnownLaws.Named("two-regimes").RunUnranked(1, 4096);
        Assert.All(
            [heavy.ExpectedShortfall(0.975), heavy.StandardDeviation],
            estimate => Assert.Equal((EstimateWarnings.HeavyTail, double.PositiveInfinity), (estimate.Warnings, estimate.UpperBound)));
        Assert.All(
            [heavy.Quantile(0.975), light.ExpectedShortfall(0.975), light.StandardDeviation],
            estimate => Assert.Equal(EstimateWarnings.None, estimate.Warnings));
    }

    [Theory]
    [InlineData(1e-200, 0)]
    [InlineData(-1e200, 0)]
    [InlineData(1, 1e9)]
    public void FiguresFollowTheOutputsUnits(double scale, double offset)
    {
        OutputDistribution[] y =
            Uncertainty.Propagate(2, 2, (x, values) => (values[0], values[1]) = (x[0] + x[1], offset + scale * (x[0] + x[1])), Small);
        Expect.Close(Math.Abs(scale) * y[0].StandardDeviation.Value, y[1].StandardDeviation.Value, 1e-6);
        Expect.Close(Math.Abs(scale) * y[0].StandardDeviation.HalfWidth, y[1].StandardDeviation.HalfWidth, 1e-3);
        Assert.Equal(offset + scale * y[0].Quantile(scale > 0 ? 0.9 : 0.1).Value, y[1].Quantile(0.9).Value);
    }

    [Fact]
    public void AConstantOutputHasOneBinBesideOneThatVaries()
    {
        OutputDistribution[] y =
            Uncertainty.Propagate(3, 2, (x, values) => (values[0], values[1]) = (7, x[1]), Small with { MaxEvaluations = 400 });
        Assert.True(y[0].Histogram() is [{ Upper: 7, Probability.Value: 1 }]);
        Assert.Equal((7, 7, 0), (y[0].Quantile(0.9).Value, y[0].ExpectedShortfall(0.9).Value, y[0].StandardDeviation.Value));
        Expect.Covers(0.9, y[1].Quantile(0.9), 0.01);
        Assert.Equal(40, y[1].Histogram().Count);
    }

    [Fact]
    public void SkippedCallsLeaveTheDistributionOfThoseThatWorked()
    {
        OutputDistribution y = Uncertainty.Propagate(
            2, x => x[0] > 0.8 ? double.NaN : x[0], Small with { MaxEvaluations = 1000, OnFailure = FailurePolicy.Skip });
        Expect.Covers(0.8 * 0.9, y.Quantile(0.9), 0.005);
        Expect.Covers(0.4, y.Mean, 0.005);
        Assert.True(y.Quantile(0.9) is { Warnings: EstimateWarnings.FailedCalls, FailedCalls: > 150 and < 250 });
    }

    [Fact]
    public void AToleranceIsOnTheMeanEvenOverABox()
    {
        var options = new IntegrationOptions { Seed = 1, AbsoluteTolerance = 1e-3, Measure = Measure.Box([0, 0], [2, 5]) };
        OutputDistribution y = Uncertainty.Propagate(2, x => Math.Max(x[0], x[1] / 2.5), options);
        Assert.True(y.Mean is { Converged: true, HalfWidth: <= 1e-3 });
        Expect.Covers(4 / 3.0, y.Mean, 1e-3);
        Expect.Covers(1, y.Quantile(0.25), 0.02);
    }

    [Fact]
    public void TheMeanAllowsForAJumpThatEveryReplicationCountsAlike()
    {
        // Of 23 points, 2.95 are expected beyond the jump, so most runs have 3 in every replication.
        const double Share = 2.95 / 23;
        var options = new IntegrationOptions { MaxEvaluations = 162, Replications = 7 };
        SeededRuns<Estimate> runs =
            Seeds.AtLeast(20, seed => Uncertainty.Propagate(1, x => x[0] < Share ? 1e9 : x[0], options with { Seed = seed }).Mean);
        Assert.All(runs, mean => Assert.Equal(23, mean.MaxPoints));
        runs.FailAtMost(0.05, mean => !mean.Holds(1e9 * Share + (1 - Share * Share) / 2));
    }

    [Fact]
    public void AnOrdinaryEstimateHasStudentsOneSidedBounds()
    {
        Estimate mean = new MonteCarlo(1, 100).Integrate(x => x[0], new() { Seed = 1, Replications = 11 });
        Expect.Close(1.812461, (mean.UpperBound - mean.Value) / mean.StandardError, 1e-6);
        Expect.Close(1.812461, (mean.Value - mean.LowerBound) / mean.StandardError, 1e-6);
    }

    [Fact]
    public void BadInputIsRefused()
    {
        OutputDistribution y = Uncertainty.Propagate(1, x => x[0], Small);
        Assert.All([0, 1, 95, double.NaN], level => Expect.Refusal("strictly between 0 and 1", () => y.Quantile(level)));
        Expect.Refusal("strictly between 0 and 1", () => y.ExpectedShortfall(1));
        Expect.Refusal("NaN", () => y.Cdf(double.NaN));
        Expect.Refusal("bins", () => y.Histogram(0));
        Expect.Refusal("must rise", () => y.Histogram([0, 2, 1]));
        Expect.Refusal("outputs", () => Uncertainty.Propagate(1, 1001, (_, _) => { }, Small));
        Expect.Refusal("at least 2 replications", () => Uncertainty.Propagate(1, x => x[0], Small with { Replications = 1 }));
        Expect.Refusal("RandomShift", () => Uncertainty.Propagate(1, x => x[0], Small with { RandomShift = false }));
        Expect.Refusal("no volume", () => Uncertainty.Propagate(1, x => x[0], Small with { Measure = Measure.Box([1], [1]) }));
        Expect.Refusal(
            "at least 0", () => Uncertainty.Propagate(1, x => 1, Small with { Measure = Measure.Custom(1, (u, _) => u[0] - 0.5) }));
        Assert.Throws<NonFiniteIntegrandException>(() => Uncertainty.Propagate(1, x => Math.Sqrt(x[0] - 0.5), Small));
    }
}
