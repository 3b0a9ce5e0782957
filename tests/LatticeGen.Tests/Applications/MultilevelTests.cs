using CsCheck;
using LatticeGen.TestHost;

namespace LatticeGen.Tests;

public class MultilevelTests : Scratch
{
    [Theory]
    [InlineData(true, 0.01)]
    [InlineData(false, 1e-3)]
    public void ItMeetsItsToleranceOnAKnownLimit(bool isOption, double tolerance)
    {
        Hierarchy problem = isOption ? Hierarchy.Option : Hierarchy.Diffusion;
        SeededRuns<MultilevelEstimate> runs =
            Seeds.AtLeast(20, seed => Multilevel.Integrate(problem.Level, new() { Seed = seed, AbsoluteTolerance = tolerance }));
        Assert.InRange(Math.Sqrt(runs.Average(run => Math.Pow(run.Value - problem.Limit, 2))), 0, 1.3 * tolerance);
        Assert.All(runs, run => Assert.InRange(run.RootMeanSquareError, 0, tolerance));
        runs.FailAtMost(0.08, run => Math.Abs(run.Value - problem.Limit) > run.HalfWidth);
        runs.FailAtMost(0.08, run => !run.Converged);
    }

    // The level l differs from the one before on a set of the size 2^-l, which its first points mostly miss.
    [Fact]
    public void ALevelThatHasShownOnlyZerosIsNotTakenToBeExact()
    {
        static IntegrationLevel Level(int l) => new(2, x => Math.Abs(x[0] + x[1] - 1) < Math.Pow(0.5, l + 5) ? 1 : 0, Cost: 1 << l);
        double limit = 4 / 32.0 - 4 / 3.0 / 1024;
        IntegrationLevel Offset(int l) => l > 0 ? Level(l) : Level(0) with { Integrand = x => 1 + Level(0).Integrand(x) };
        Seeds.AtLeast(20, seed => Multilevel.Integrate(Offset, new() { Seed = seed, AbsoluteTolerance = 0.003 }))
            .FailAtMost(0.08, run => Math.Abs(run.Value - 1 - limit) > run.HalfWidth || run.HalfWidth > 0.01);
    }

    // The budget is too small for the first two to be sure of their bias. The last must converge.
    [Theory]
    [InlineData(1, 0.01, true)]
    [InlineData(2, 0.01, true)]
    [InlineData(1, 0.06, false)]
    public void ABarrierThatFewPathsCrossBetweenStepsIsCoveredOrFlagged(double height, double tolerance, bool mayWarn)
    {
        Hierarchy problem = Hierarchy.Barrier(height);
        var options = new IntegrationOptions { AbsoluteTolerance = tolerance, MaxEvaluations = mayWarn ? 500_000 : null };
        SeededRuns<MultilevelEstimate> runs = Seeds.AtLeast(20, seed => Multilevel.Integrate(problem.Level, options with { Seed = seed }));
        double Error(MultilevelEstimate run) => Math.Abs(run.Value - problem.Limit);
        runs.FailAtMost(0.08, run => run.Warnings == EstimateWarnings.None ? Error(run) > run.HalfWidth : !mayWarn);
        Assert.DoesNotContain(runs, run => run.Converged && Error(run) > 3 * run.HalfWidth);
    }

    // The means of the levels 1 to 4 are about 0.011, 0.0002, -0.0016 and -0.0011, so the first two look like the end of it.
    [Fact]
    public void ASteepFallWhereTheMeansChangeTheirSignIsNotBelieved()
    {
        Hierarchy problem = Hierarchy.Digital(1.5);
        Seeds.AtLeast(20, seed => Multilevel.Integrate(problem.Level, new() { Seed = seed, AbsoluteTolerance = 0.002 }))
            .FailAtMost(0.08, run => !run.Converged || Math.Abs(run.Value - problem.Limit) > run.HalfWidth);
    }

    // Two geometric series, which fall at any rates and may cancel.
    [Fact]
    public void TheIntervalHoldsTheSumOfASlowSeriesOrOfOneThatChangesItsSign() =>
        Gen.Select(Gen.Double[0.3, 0.85], Gen.Double[-1, 1], Gen.Double[0.1, 0.3]).Holds(t =>
        {
            (double slow, double share, double fast) = t;
            double limit = 1 / (1 - slow) + share / (1 - fast);
            MultilevelEstimate estimate = OfSeries(l => Math.Pow(slow, l) + share * Math.Pow(fast, l), 0.02 * limit);
            Assert.True(estimate.Converged && Math.Abs(estimate.Value - limit) <= estimate.HalfWidth, $"{limit} against {estimate}");
        }, 30);

    [Fact]
    public void APowerOfTheLevelsNumberIsNotTakenForAGeometricSeries()
    {
        MultilevelEstimate squares = OfSeries(l => Math.Pow(l + 1, -2), 0.1);
        Assert.True(squares.Converged && Math.Abs(squares.Value - Math.PI * Math.PI / 6) <= squares.HalfWidth, $"{squares}");
        Assert.True(OfSeries(l => 1.0 / (l + 1), 0.5) is { Converged: false, Warnings: EstimateWarnings.LevelBias });
    }

    [Fact]
    public void LevelsThatShowNoDifferenceAtAllSaySo()
    {
        MultilevelEstimate estimate = OfSeries(l => l == 0 ? 1 : 0, 0.01);
        Assert.True(estimate is { Converged: false, Warnings: EstimateWarnings.OnlyZeros }, $"{estimate}");
        Assert.Contains("warning OnlyZeros: a level", estimate.ToString());
    }

    // The release that wrote them started its levels smaller.
    [Fact]
    public void StoredCheckpointsOfAnotherPlanAreResumed()
    {
        foreach (string file in Directory.GetFiles(Repository.Data("version2-multilevel")))
            File.Copy(file, PathOf(Path.GetFileName(file)));
        MultilevelEstimate estimate = Multilevel.Integrate(
            l => new(1, x => Math.Pow(0.25, l) * 2 * x[0], 1 << l) { Rule = new MonteCarlo(1, 4) },
            new() { Seed = 1, AbsoluteTolerance = 0.1, CheckpointPath = PathOf("run") });
        Assert.True(estimate.Converged && Math.Abs(estimate.Value - 4.0 / 3) <= estimate.HalfWidth, $"{estimate}");
        Assert.Equal(64, estimate.Levels[2].Evaluations);
    }

    [Fact]
    public void TheBiasOfAGeometricSeriesIsItsTailAndEveryCallIsCounted()
    {
        double cost = 0;
        IntegrationLevel Level(int l) => new(1, x => 0 * (cost += 3 << l) + Math.Pow(0.5, l) * 2 * x[0], 3 << l)
        {
            Rule = l % 2 == 0 ? new OnlineRule(new(1, 1, 1, 16)) : new MonteCarlo(1, 64),
        };
        MultilevelEstimate estimate =
            Multilevel.Integrate(Level, new() { Seed = 1, RelativeTolerance = 1e-3, Periodization = Periodization.Tent });
        Assert.True(estimate.Converged);
        Expect.Close(Math.Pow(0.5, estimate.Levels.Count - 1), estimate.Bias, 0.15);
        Expect.Close(2, estimate.Value + estimate.Bias, 0, 4 * estimate.StandardError + 0.15 * estimate.Bias);
        Assert.Equal(cost, estimate.Cost);
    }

    [Theory]
    [InlineData(1.0, 100, 1e6)]
    [InlineData(1.5, 100, 1e6)]
    [InlineData(0.8, 100, 1e5)]
    [InlineData(0.5, 4, 1e6)]
    public void LevelsThatDoNotConvergeOrRunOutEndWithAWarningWithinTheBudget(double ratio, int count, double budget)
    {
        IntegrationLevel? Level(int l) => l < count ? new(2, x => Math.Pow(ratio, l) * (x[0] + x[1]), Math.Pow(2, l)) : null;
        MultilevelEstimate estimate =
            Multilevel.Integrate(Level, new() { Seed = 1, AbsoluteTolerance = 1e-4, MaxEvaluations = (long)budget });
        Assert.True(estimate is { Converged: false, Warnings: EstimateWarnings.LevelBias }, $"{estimate}");
        Assert.InRange(estimate.Cost, 0, budget);
        Assert.Contains("warning LevelBias", estimate.ToString());
    }

    [Fact]
    public void RanksAgreeOnASeedWhichRepeatsTheRunAndACheckpointReplaysIt()
    {
        var options = new IntegrationOptions { AbsoluteTolerance = 0.02 };
        static string Run(IntegrationOptions options) =>
            Multilevel.Integrate(Hierarchy.Option.Level, options) is var e ? $"{e.Seed} {e.Value:R} {e.Cost}" : "";
        string[] ranks = ThreadGroup.Run(2, group => Run(options with { Processes = group, CheckpointPath = PathOf("run") }));
        string alone = Run(options with { Seed = long.Parse(ranks[0].Split(' ')[0], null), MaxThreads = 2 });
        Assert.Equal([alone, alone, alone], [.. ranks, Run(options with { CheckpointPath = PathOf("run") })]);
    }

    [Fact]
    public void BadInputIsRefusedByName()
    {
        var options = new IntegrationOptions { AbsoluteTolerance = 0.1 };
        Expect.Refusal("needs an AbsoluteTolerance", () => Multilevel.Integrate(Hierarchy.Option.Level, new()));
        Expect.Refusal("level 2 is null", () => Multilevel.Integrate(l => l < 2 ? Hierarchy.Option.Level(l) : null, options));
        Expect.Refusal("cost of level 0", () => Multilevel.Integrate(l => new(1, x => x[0], l), options));
        Expect.Refusal(
            "Level 1 has the dimension 2",
            () => Multilevel.Integrate(l => new(1 + l, x => x[0], 1) { Measure = Measure.Gaussian(1) }, options));
        Expect.Refusal("MaxEvaluations is 100", () => Multilevel.Integrate(Hierarchy.Option.Level, options with { MaxEvaluations = 100 }));
    }

    private static MultilevelEstimate OfSeries(Func<int, double> term, double tolerance)
    {
        var rule = new FixedRule(new Lattice(64, [1]));
        return Multilevel.Integrate(
            l => new(1, x => term(l) * 2 * x[0], Cost: l + 1) { Rule = rule }, new() { Seed = 1, AbsoluteTolerance = tolerance });
    }
}
