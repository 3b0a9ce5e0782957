using MathNet.Numerics.Statistics;
using static System.Math;

namespace LatticeGen.Tests;

/// <summary>Integrands whose mass lies in several places, or along a ridge.</summary>
public class RegionTests
{
    // Each has a known integral. The last figure bounds the median half-width.
    private static readonly Dictionary<string, (Func<IntegrationOptions, Estimate> Run, double Truth, double Width)> Cases = new()
    {
        ["four branches"] = (
            options => Integrator.Integrate(
                2, z => ReliabilityTests.FourBranch(z) <= 0 ? 1 : 0, options with { Measure = Measure.Gaussian(2) }),
            2.2228e-3, 3e-5),
        ["four corners"] = (
            options => Integrator.Integrate(2, z => Abs(z[0] * z[1]) > 12.5 ? 1 : 0, options with { Measure = Measure.Gaussian(2) }),
            8.035e-7, 4e-8),
        ["resonances"] = (options => Integrator.Integrate(4, Resonances, options), ResonancesIntegral, 0.02 * ResonancesIntegral),
        ["equal peaks"] = (
            options => Integrator.IntegrateLog(
                2, x => LogSum(LogPeak(x, 1, 0.1), LogPeak(x, -1, 0.1)), options with { Measure = Cube(2, 5) }),
            Log(0.02), 0.01),
        ["unequal peaks"] = (
            options => Integrator.IntegrateLog(
                4, x => LogSum(Log(0.2) + LogPeak(x, 0, Sqrt(0.2)), LogPeak(x, 6, 1)), options with { Measure = Cube(4, 15) }),
            Log(1.2) - 4 * Log(30), 0.03),
        ["ridge"] = (options => Integrator.IntegrateLog(10, LogRidge, options with { Measure = Cube(10, 20) }), -10 * Log(40), 0.1),
    };

    public static TheoryData<string> Names => [.. Cases.Keys];

    private static double ResonancesIntegral =>
        Enumerable.Range(0, 4).Aggregate(1.0, (product, j) => product * (Atan((1 - Centre(j)) / 0.04) + Atan(Centre(j) / 0.04)) / 0.04);

    [Theory]
    [MemberData(nameof(Names))]
    public void AllOfTheMassIsFound(string name)
    {
        (Func<IntegrationOptions, Estimate> integrate, double truth, double width) = Cases[name];
        SeededRuns<Estimate> runs = Seeds.AtLeast(22, seed => integrate(new() { Seed = seed, MaxEvaluations = 30_000 }));
        runs.FailAtMost(0.08, run => !run.Holds(truth));
        Assert.InRange(runs.Select(run => run.HalfWidth).Median(), 0, width);
    }

    [Fact]
    public void TheRegionsAreGivenInTheUsersVariables()
    {
        Estimate estimate = Integrator.Integrate(
            2, x => 3 * Exp(LogPeak(x, 2, 0.1)) + Exp(LogPeak(x, -1, 0.1)), new() { Seed = 1, Measure = Cube(2, 5) });
        Assert.Equal(2, estimate.Rule!.Regions.Count);
        foreach ((Region region, (double share, double place)) in estimate.Rule.Regions.Zip(new[] { (0.75, 2.0), (0.25, -1.0) }))
        {
            Expect.Close(share, region.Share, 0, 0.05);
            Assert.All(region.Point, x => Expect.Close(place, x, 0, 0.05));
        }

        Assert.Contains("found 2 regions", estimate.Rule.ToString());
    }

    [Fact]
    public void MoreComponentsCostAPeakLittle()
    {
        static double Width(int bins) => Seeds.Run(3, seed => Integrator.Integrate(4, 1 + bins, (x, values) =>
        {
            values.Clear();
            values[0] = values[1 + (int)Clamp((x[0] - 0.4) * 5 * bins, 0, bins - 1)] = Exp(LogPeak(x, 0.5, 0.07));
        }, new() { Seed = seed, MaxEvaluations = 30_000 })[0]).Select(total => total.HalfWidth).Median();
        double few = Width(7);
        Assert.InRange(few, 0, 0.01);
        Assert.All([8, 100], bins => Assert.InRange(Width(bins), 0, 4 * few));
    }

    [Fact]
    public void ComplexValuesFunctionsOfMeansAndAnyConstantAreServed()
    {
        var options = new IntegrationOptions { Seed = 1, MaxEvaluations = 30_000 };
        static double Peak(ReadOnlySpan<double> x) => Exp(LogPeak(x, 0.3, 0.02));
        ComplexEstimate wave =
            Integrator.IntegrateComplex(3, x => System.Numerics.Complex.FromPolarCoordinates(Peak(x), 10 * x[0]), options);
        Expect.Covers(Exp(-0.02) * Cos(3), wave.Real, 0.003);
        Estimate mean = Integrator.IntegrateFunctions(
            3, 2, (x, values) => (values[0], values[1]) = (Peak(x), x[1] * Peak(x)), [means => means[1] / means[0]], options)[0];
        Expect.Covers(0.3, mean, 1e-4);
        Expect.Covers(1000 - 1, Integrator.Integrate(3, x => 1000 - Peak(x), options), 0.003);
    }

    [Fact]
    public void ARuleTunedOnAPeakSeesTheBackgroundUnderIt()
    {
        static double Peak(ReadOnlySpan<double> x) => Exp(LogPeak(x, 0.5, 0.06)) * Pow(0.06 * Sqrt(2 * PI), 5);
        TunedRule rule = Integrator.Tune(5, Peak, new() { Seed = 1, MaxEvaluations = 20_000, Replications = 16 });
        Seeds.AtLeast(22, seed => rule.Integrate(x => Peak(x) + 1e-5, new() { Seed = seed, Replications = 16 }))
            .FailAtMost(0.08, run => !run.Holds(Pow(0.06 * Sqrt(2 * PI), 5) + 1e-5));
    }

    [Fact]
    public void AVersion1MapThatSeesOnlyItsPeakWarns()
    {
        TunedRule rule = TunedRule.Load(Repository.Data("version1-peak.latticetuning"));
        Estimate[] runs = Seeds.Run(22, seed => rule.Integrate(_ => 1, new() { Seed = seed }));
        runs.FailAtMost(0.08, run => !run.Holds(1) && !run.Warnings.HasFlag(EstimateWarnings.NarrowMap));
        Assert.Contains(runs, run => run.Warnings.HasFlag(EstimateWarnings.NarrowMap));
    }

    private static double Centre(int j) => 0.25 + 0.15 * j;

    private static double Resonances(ReadOnlySpan<double> x) =>
        x.IsEmpty ? 1 : Resonances(x[..^1]) / (0.0016 + Pow(x[^1] - Centre(x.Length - 1), 2));

    // The normal density whose correlations are 0.95^|i - j|.
    private static double LogRidge(ReadOnlySpan<double> x)
    {
        double log = LogPeak(x[..1], 1, 1);
        for (int j = 1; j < x.Length; j++) log += LogPeak(x.Slice(j, 1), 1 + 0.95 * (x[j - 1] - 1), Sqrt(1 - 0.95 * 0.95));
        return log;
    }

    private static double LogPeak(ReadOnlySpan<double> x, double centre, double width)
    {
        double squares = 0;
        foreach (double value in x) squares += (value - centre) * (value - centre);
        return -squares / (2 * width * width) - x.Length * Log(width * Sqrt(2 * PI));
    }

    private static double LogSum(double a, double b) => Max(a, b) + Log(1 + Exp(-Abs(a - b)));

    private static Measure Cube(int d, double half) => Measure.Uniform([.. Enumerable.Repeat(-half, d)], [.. Enumerable.Repeat(half, d)]);
}
