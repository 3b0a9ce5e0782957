using MathNet.Numerics.Statistics;
using static System.Math;

namespace LatticeGen.Tests;

/// <summary>What a learned model gains, and that it leaves estimates honest.</summary>
public class ThoroughTests
{
    /// <summary>The mean of <see cref="Largest"/>.</summary>
    public const double MeanOfLargest = 1.0293753730039641;

    public static IntegrationOptions Normal { get; } =
        new() { Seed = 1, Measure = Measure.Gaussian(4), MaxEvaluations = 600, Effort = Effort.Thorough };

    /// <summary>The largest of four normal variables.</summary>
    public static double Largest(ReadOnlySpan<double> z) => Max(Max(z[0], z[1]), Max(z[2], z[3]));

    [Fact]
    public void AtASmallBudgetItIsUnbiasedCoversAndGains()
    {
        const int Budget = 300;
        IntegrationOptions options = Normal with { MaxEvaluations = Budget, MaxThreads = 2 };
        SeededRuns<Estimate> runs = Seeds.AtLeast(16, seed => Integrator.Integrate(4, Largest, options with { Seed = seed }));
        runs.FailAtMost(0.05, run => !run.Holds(MeanOfLargest));
        double error = runs.Select(run => run.Value - MeanOfLargest).RootMeanSquare();
        Expect.Close(MeanOfLargest, runs.Average(run => run.Value), 0, 4 * error / Sqrt(runs.Count));
        Estimate[] usual = Seeds.Run(50, seed => Integrator.Integrate(4, Largest, options with { Seed = seed, Effort = Effort.Usual }));
        Assert.InRange(error, 0, usual.Select(run => run.Value - MeanOfLargest).RootMeanSquare() / 2);
        Assert.All(runs, run => Assert.InRange(run.Evaluations, 0.8 * Budget, Budget));
    }

    // The network is all but exact where it has seen points, so its error lies beyond them.
    [Fact]
    public void ASmoothIntegrandWithATailIsCovered()
    {
        var options = new IntegrationOptions { MaxEvaluations = 300, Effort = Effort.Thorough, MaxThreads = 2 };
        Seeds.AtLeast(16, seed => Integrator.Integrate(2, x => (6 - Log(-Log(x[0]))) * Pow(2 + x[1], 3), options with { Seed = seed }))
            .FailAtMost(0.05, run => !run.Holds(6.5772156649015329 * 16.25));
    }

    [Fact]
    public void WhereThereIsNothingToLearnTheModelIsDropped()
    {
        static double Noise(ReadOnlySpan<double> x) => Sin(1e6 * (x[0] + PI * x[1]) + 1e7 * x[2] * x[2]);
        var options = new IntegrationOptions { Seed = 1, MaxEvaluations = 1000 };
        Estimate usual = Integrator.Integrate(3, Noise, options);
        Estimate thorough = Integrator.Integrate(3, Noise, options with { Effort = Effort.Thorough });
        Assert.DoesNotContain("model:", thorough.Rule!.ToString());
        Expect.Covers(0, thorough, 2 * usual.StandardError);
    }

    [Fact]
    public void EachComponentOfAVectorGainsOrIsLeftAlone()
    {
        static void Three(ReadOnlySpan<double> z, Span<double> values) =>
            (values[0], values[1], values[2]) = (1e6 + Largest(z), -1e-9 * Abs(z[0] - z[1] + z[2] - z[3]), 7);
        IntegrationOptions options = Normal with { MaxEvaluations = 2000 };
        Estimate[] usual = Integrator.Integrate(4, 3, Three, options with { Effort = Effort.Usual });
        Estimate[] thorough = Integrator.Integrate(4, 3, Three, options);
        Expect.Covers(1e6 + MeanOfLargest, thorough[0], usual[0].StandardError / 2);
        Expect.Covers(-2e-9 * Sqrt(2 / PI), thorough[1], usual[1].StandardError);
        Expect.Close(7, thorough[2].Value, 1e-14);
    }

    [Fact]
    public void ItServesAMixtureInLogarithms()
    {
        static double LogPeak(ReadOnlySpan<double> x) => 5000 - 100 * (Pow(x[0] - 0.4, 2) + Pow(x[1] - x[2], 2) + Pow(x[2] - 0.5, 2)) * 3;
        var options = new IntegrationOptions { Seed = 1, MaxEvaluations = 3000, Measure = Measure.Box([-1, -1, -1], [2, 2, 2]) };
        Estimate thorough = Integrator.IntegrateLog(3, LogPeak, options with { Effort = Effort.Thorough });
        Assert.NotNull(thorough.Rule!.Tuning.Form.Part<MixturePart>());
        Expect.Covers(5000 + 1.5 * Log(PI / 300), thorough, Integrator.IntegrateLog(3, LogPeak, options).StandardError / 2);
    }

    [Fact]
    public void AToleranceTakesFewerEvaluations()
    {
        IntegrationOptions options = Normal with { MaxEvaluations = null, AbsoluteTolerance = 1e-3, MaxThreads = 2 };
        Estimate thorough = Integrator.Integrate(4, Largest, options);
        Assert.True(thorough.Converged);
        Expect.Close(MeanOfLargest, thorough.Value, 0, 1.5e-3);
        Assert.InRange(thorough.Evaluations, 1, Integrator.Integrate(4, Largest, options with { Effort = Effort.Usual }).Evaluations / 3);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1e-200)]
    [InlineData(-1e250)]
    public void ValuesOfAnySizeAreLearnedAlike(double scale)
    {
        Estimate estimate = Integrator.Integrate(4, z => scale * Largest(z), Normal);
        Expect.Close(scale * MeanOfLargest, estimate.Value, 0.01);
        Assert.InRange(estimate.HalfWidth, 0, 0.01 * Abs(scale));
    }

    [Fact]
    public void BeyondItsLimitsItIsUsualEffort()
    {
        var options = new IntegrationOptions { Seed = 1, MaxEvaluations = 600 };
        Integrand f = x => Abs(x[0] - x[1000]);
        Assert.Equal(Integrator.Integrate(1001, f, options), Integrator.Integrate(1001, f, options with { Effort = Effort.Thorough }));
        Expect.Refusal("Effort", () => Integrator.Integrate(1001, f, options with { Effort = (Effort)7 }));
    }
}
