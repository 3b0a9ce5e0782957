using System.Numerics;
using CsCheck;
using static System.Math;

namespace LatticeGen.Tests;

/// <summary>Damped tails, centred sides, rounded covariances, and complex and logarithmic integrands.</summary>
public class RemedyTests : Scratch
{
    private const double Inf = double.PositiveInfinity;

    private static readonly OnlineRule One = new(new(1, 1, 1, 1024)), Two = new(new(2, 1, 1, 1024));
    private static readonly IntegrationOptions Tent = new() { Seed = 1, Periodization = Periodization.Tent };

    [Fact]
    public void DampedTailsCoverAGrowingIntegrand()
    {
        IntegrationOptions options = Tent with { Measure = Measure.Gaussian(1), DampedTails = 1 };
        SeededRuns<Estimate> runs = Seeds.AtLeast(100, seed => One.Integrate(z => Exp(3 * z[0]), options with { Seed = seed }));
        runs.FailAtMost(0.08, run => !run.Holds(Exp(4.5)) || run.Warnings != EstimateWarnings.None);
        Expect.Covers(Exp(1), Two.Integrate(w => Exp(w[1]), options with { Measure = Measure.BrownianMotion(2, 2) }), 1e-4);
        Expect.Refusal("Gaussian or Brownian", () => One.Integrate(_ => 1, new() { DampedTails = 1 }));
        Expect.Refusal("DampedTails", () => One.Integrate(_ => 1, options with { DampedTails = 2 }));
    }

    [Fact]
    public void AnInfiniteSideFollowsItsCentreAndScaleWhateverTheBound() =>
        Gen.Select(Gen.Double[-1e4, 1e4], Gen.Double[-4, 4], Gen.Double[1, 12], Gen.Int[0, 2]).Holds(t =>
        {
            (double centre, double scale, double far) = (t.Item1, Pow(10, t.Item2), Pow(10, t.Item2 + t.Item3));
            Measure box = Measure.Box([t.Item4 == 0 ? centre - far : -Inf], [t.Item4 == 1 ? centre + far : Inf], [centre], [scale]);
            Estimate estimate = One.Integrate(x => Exp(-Pow((x[0] - centre) / scale, 2)), Tent with { Measure = box, Replications = 4 });
            Expect.Close(scale * Sqrt(PI), estimate.Value, 1e-7);
        });

    [Fact]
    public void ANearBoundCutsTheSideAndABadScaleIsRefused()
    {
        Expect.Covers(Exp(-2), One.Integrate(x => Exp(-x[0]), Tent with { Measure = Measure.Box([2], [Inf], [0], [1]) }), 1e-6);
        Expect.Refusal("scale[0]", () => Measure.Box([0], [Inf], [0], [0]));
        Expect.Refusal("centre[0]", () => Measure.Box([0], [Inf], [double.NaN], [1]));
        Expect.Refusal("scale", () => Measure.Box([0], [Inf], [0], [1, 1]));
    }

    [Fact]
    public void ANaNFarOutGetsAHint()
    {
        string Message(Integrand f) =>
            Assert.Throws<NonFiniteIntegrandException>(() => One.Integrate(f, Tent with { Measure = Measure.Box([0], [Inf]) })).Message;
        Assert.Contains("far out on an infinite side", Message(x => Exp(x[0]) * Exp(-2 * x[0])));
        Assert.DoesNotContain("far out", Message(x => Sqrt(x[0] - 1)));
    }

    [Fact]
    public void ACovarianceThatRoundingMadeIndefiniteIsAcceptedOnRequest()
    {
        const double Over = 1 + 2e-7;
        double[,] covariance = { { 4, 2 * Over }, { 2 * Over, 1 } };
        foreach (Factorization factorization in Enum.GetValues<Factorization>())
        {
            Expect.Refusal("roundingTolerance", () => Measure.Gaussian([0, 0], covariance, factorization));
            Measure measure = Measure.Gaussian([0, 0], covariance, factorization, roundingTolerance: 1e-6);
            Expect.Close(2, Integrator.Integrate(2, x => x[0] * x[1], new() { Seed = 1, Measure = measure }).Value, 1e-6);
            Expect.Refusal(
                "not positive semi-definite", () => Measure.Gaussian([0, 0], new[,] { { 1, 1.01 }, { 1.01, 1 } }, factorization, 1e-6));
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AComplexToleranceIsOnTheModulus(bool tuned)
    {
        // The real part of the integral is 0, so no relative tolerance could be met on it alone.
        static Complex Wave(ReadOnlySpan<double> x) => Complex.Exp(new(0, PI * x[0])) * Abs(x[0] + x[1] - 1);
        var truth = new Complex(0, 1 / PI - 4 / Pow(PI, 3));
        var options = new IntegrationOptions { RelativeTolerance = 1e-3 };
        SeededRuns<ComplexEstimate> runs = Seeds.AtLeast(50, seed =>
            tuned
                ? Integrator.IntegrateComplex(2, Wave, options with { Seed = seed })
                : Two.IntegrateComplex(Wave, options with { Seed = seed }));
        runs.FailAtMost(0.05, run => (run.Value - truth).Magnitude > run.Radius);
        Assert.All(runs, run => Assert.True(run.Converged && run.Radius <= 1e-3 * run.Value.Magnitude && run.Real.Evaluations < 500_000));
    }

    [Fact]
    public void ARealIntegrandIsAComplexOneWithNoWarning()
    {
        ComplexEstimate estimate = One.IntegrateComplex(x => x[0] * x[0], Tent with { RelativeTolerance = 1e-4 });
        Assert.True(estimate is { Converged: true, Warnings: EstimateWarnings.None, Value.Imaginary: 0 });
        Assert.Matches(@"^0\.3333\d+ \+ 0[.0]*(e\+0)?i \+/- ", estimate.ToString());
        Assert.Equal(EstimateWarnings.OnlyZeros, One.IntegrateComplex(_ => 0).Warnings);
    }

    [Theory]
    [InlineData(900)]
    [InlineData(-900)]
    [InlineData(-1e7)]
    public void LogarithmsBeyondADoubleGiveTheLogarithmOfTheIntegral(double level)
    {
        double truth = level + Log(E - 1) + Log(0.5);
        long calls = 0;
        double LogF(ReadOnlySpan<double> x) => 0 * calls++ + (x[1] < 0.5 ? -Inf : level + x[0]);
        SeededRuns<Estimate>[] ways =
        [
            Seeds.AtLeast(30, seed => Two.IntegrateLog(LogF, Tent with { Seed = seed, AbsoluteTolerance = 1e-4 })),
            Seeds.AtLeast(30, seed => Integrator.IntegrateLog(2, LogF, new() { Seed = seed, RelativeTolerance = 1e-4 })),
        ];
        Assert.All(ways, way => way.FailAtMost(0.08, run => !run.Holds(truth)));
        Estimate[] runs = [.. ways.SelectMany(way => way)];
        Assert.All(runs, run => Assert.True(run.Converged && run.HalfWidth <= 1e-4 && Abs(run.Value - truth) < 1e-3));
        Assert.Equal(calls, runs.Sum(run => run.Evaluations));
    }

    [Fact]
    public void TheIntegratorClimbsToAPeakWhoseExponentialIsZeroAlmostEverywhere()
    {
        const double Width = 0.003;
        static double LogF(ReadOnlySpan<double> z) => -1400 - (Pow(z[0] - 1, 2) + Pow(z[1] + 2, 2) + Pow(z[2], 2)) / (2 * Width * Width);
        double truth = -1400 + 3 * Log(Width / Sqrt(1 + Width * Width)) - 2.5 / (1 + Width * Width);
        var options = new IntegrationOptions { Measure = Measure.Gaussian(3), MaxEvaluations = 30_000 };
        SeededRuns<Estimate> runs = Seeds.AtLeast(20, seed => Integrator.IntegrateLog(3, LogF, options with { Seed = seed }));
        runs.FailAtMost(0.08, run => !run.Holds(truth) || run.HalfWidth > 1e-3);

        // A rule of one's own cannot find it, and says so.
        Assert.NotEqual(EstimateWarnings.None, new OnlineRule(new(3, 1, 1, 512)).IntegrateLog(LogF, options with { Seed = 1 }).Warnings);
    }

    [Fact]
    public void ALogarithmicRunSharesResumesAndRefusesLikeAnyOther()
    {
        static double LogF(ReadOnlySpan<double> x) => 800 + 9 * x[0] * x[1];
        Func<Integrand, IntegrationOptions, Estimate>[] ways =
            [(f, o) => Two.IntegrateLog(f, o), (f, o) => Integrator.IntegrateLog(2, f, o)];
        foreach ((int way, Func<Integrand, IntegrationOptions, Estimate> run) in ways.Index())
        {
            IntegrationOptions options = Tent with { MaxEvaluations = 40_000 };
            IntegrationOptions saving = options with { CheckpointPath = PathOf($"run{way}") };
            Estimate expected = run(LogF, options);
            int calls = 0;
            Assert.Throws<TimeoutException>(() => run(x => ++calls < 15_000 ? LogF(x) : throw new TimeoutException(), saving));
            Assert.Equal(expected, run(LogF, saving with { MaxThreads = 2 }));
            Assert.Equal([$"{expected}", $"{expected}"], ThreadGroup.Run(2, group => $"{run(LogF, options with { Processes = group })}"));
            Assert.All([double.NaN, Inf], bad => Assert.Throws<NonFiniteIntegrandException>(() => run(_ => bad, options)));
            Estimate nothing = run(_ => -Inf, options);
            Assert.Equal((-Inf, EstimateWarnings.OnlyZeros, (-Inf, Inf)), (nothing.Value, nothing.Warnings, nothing.Interval));
        }

        Expect.Refusal("a set for the scale", () => Two.IntegrateLog(LogF, new() { MaxEvaluations = 32 * 1024 }));
    }
}
