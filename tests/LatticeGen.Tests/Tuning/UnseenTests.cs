using static System.Math;

namespace LatticeGen.Tests;

/// <summary>What a few hundred values do not show, and places where only the library's own probes go.</summary>
public class UnseenTests
{
    private const double Inf = double.PositiveInfinity;

    private static readonly IntegrationOptions Normal = new() { Measure = Measure.Gaussian(1) };
    private static readonly IntegrationOptions Relative = new() { RelativeTolerance = 1e-4 };

    private static readonly Dictionary<string, (int D, Integrand F, IntegrationOptions Options, double Truth)> Cases = new()
    {
        ["nearly sure"] = (1, z => z[0] < 3 ? 1 : 0, Normal with { AbsoluteTolerance = 1e-4 }, 0.9986501019683699),
        ["far kink"] = (1, z => 1 + 100 * Max(z[0] - 3, 0), Normal with { RelativeTolerance = 1e-4 }, 1.0382154317047724),
        ["cut corner"] = (2, x => x[0] + x[1] < 1.95 ? 1 : 0, Relative, 1 - 0.05 * 0.05 / 2),
        ["hole"] = (2, x => double.Hypot(x[0] - 0.4, x[1] - 0.4) < 0.02 ? 0 : x[0] + x[1], Relative, 1 - 0.8 * PI * 0.02 * 0.02),
    };

    public static TheoryData<string> Names => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void ASampleThatIsConstantOrFitsExactlyIsNotBelieved(string name)
    {
        (int d, Integrand f, IntegrationOptions options, double truth) = Cases[name];
        SeededRuns<Estimate> runs = Seeds.AtLeast(22, seed => Integrator.Integrate(d, f, options with { Seed = seed }));
        runs.FailAtMost(0.08, run => !(run.Holds(truth) && run.Converged));

        // Each feature is worth 0.001 or more, and no run may have overlooked it.
        Assert.All(runs, run => Expect.Close(truth, run.Value, 0, 5e-4));
    }

    // Watson's integral. Near four corners the cosines round to 1 or -1, and the integrand is infinite.
    [Fact]
    public void APoleThatOnlyAProbeOrAMapReachesDoesNotEndTheRun()
    {
        var options = new IntegrationOptions { Measure = Measure.Uniform([0, 0, 0], [PI, PI, PI]) };
        Seeds.AtLeast(22, seed => Integrator.Integrate(3, k => 1 / (1 - Cos(k[0]) * Cos(k[1]) * Cos(k[2])), options with { Seed = seed }))
            .FailAtMost(0.08, run => !run.Holds(1.3932039296856768) && run.Warnings == EstimateWarnings.None);
    }

    [Fact]
    public void APinnedInputIsAConstant()
    {
        var options = new IntegrationOptions { Measure = Measure.Uniform([0, 1], [1, 1]), Seed = 1 };
        Estimate estimate = Integrator.Integrate(2, x => x[0] + x[1], options with { RelativeTolerance = 1e-4 });
        Assert.True(estimate is { Converged: true, Warnings: EstimateWarnings.None });
        Expect.Close(1.5, estimate.Value, 1e-4);

        SobolIndices indices = Sensitivity.Analyze(2, x => x[0] + x[1], options);
        Expect.Close(1, indices.Total[0].Value, 1e-4);
        Assert.Equal(0, indices.Total[1].Value);
        Assert.InRange(indices.Total[0].HalfWidth, 0, 1e-3);
    }

    [Fact]
    public void ABoxOfNoWidthIsZeroAtOnce()
    {
        Estimate estimate =
            Integrator.Integrate(1, x => x[0], new() { Measure = Measure.Box([1], [1]), AbsoluteTolerance = 1e-6, Seed = 1 });
        Assert.True(estimate is { Value: 0, Converged: true, Warnings: EstimateWarnings.None, Evaluations: < 1000 });
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void NoRunToAToleranceEndsBeforeItsLeastEvaluations(bool byRule)
    {
        var options = new IntegrationOptions { Seed = 1, AbsoluteTolerance = 0.1, MinEvaluations = 50_000 };
        Estimate Run(IntegrationOptions given) => byRule
            ? new OnlineRule(new(2, 1, 1, 64)).Integrate(x => x[0], given)
            : Integrator.Integrate(2, x => x[0], given);
        Assert.True(Run(options) is { Converged: true, Evaluations: >= 50_000 and < 150_000 });
        Assert.InRange(Run(options with { MinEvaluations = 0 }).Evaluations, 1, 5000);
        Expect.Refusal("MinEvaluations", () => Run(options with { MaxEvaluations = 40_000 }));
        Expect.Refusal("MinEvaluations", () => Run(options with { MinEvaluations = -1 }));
    }

    [Fact]
    public void AnInfinityOnAWholeRegionIsStillAnError() =>
        Assert.Throws<NonFiniteIntegrandException>(() => Integrator.Integrate(2, x => x[0] > 0.99 ? Inf : x[1], new() { Seed = 1 }));

    [Fact]
    public void APilotInAThousandVariablesFitsASmallHeap()
    {
        string[] said = Child.Run([.. Child.Host, "wide"], "DOTNET_GCHeapHardLimit=0x10000000").Lines;
        Assert.Equal(["planned"], said);
    }

    // The fitted edge is so nearly right that a small run seldom has a point between it and the true one.
    [Fact]
    public void TheSliverBesideAnEdgeIsPartOfTheInterval()
    {
        var options = new IntegrationOptions { Measure = Measure.Gaussian(2), RelativeTolerance = 0.1 };
        Seeds.AtLeast(80, seed => Integrator.Integrate(2, z => z[0] + z[1] > 5 * Math.Sqrt(2) ? 1 : 0, options with { Seed = seed }))
            .FailAtMost(0.03, run => !run.Holds(2.866515718791939e-7));
    }

    // The lattice on the peak is nearly exact, and the points of the measure itself seldom hit it.
    [Fact]
    public void WhatAMixtureLeavesToTheMeasureIsPartOfTheInterval()
    {
        var peak = MixtureComponent.Normal(0.9, 1) with { Centre = [0], Axes = [[1e-4]] };
        var form = new Form(true).With(new MixturePart([0], [MixtureComponent.Normal(0.1, 1), peak]));
        TunedRule rule = TunedRule.Select(new(true, form, [TuningData.NoMap]) { Weights = [1], Points = 200, Offsets = [0] }, 1, default);
        var options = new IntegrationOptions { Measure = Measure.Gaussian(1), Replications = 16 };
        Seeds.AtLeast(40, seed => rule.ForOwnIntegrand(null).Integrate(z => Math.Exp(-z[0] * z[0] / 2e-8), options with { Seed = seed }))
            .FailAtMost(0.03, run => !run.Holds(1 / Math.Sqrt(1 + 1e8)));
    }
}
