using LatticeGen.TestHost;

namespace LatticeGen.Tests;

public class FarLevelTests
{
    private const double Level = 1 - 1e-5;

    [Theory]
    [InlineData("lognormal")]
    [InlineData("product")]
    public void AFarQuantileCoversAndBeatsMonteCarloAThousandfold(string name)
    {
        KnownLaw law = KnownLaws.Named(name);
        double truth = law.Quantile(Level);
        SeededRuns<Estimate> runs =
            Seeds.AtLeast(22, seed => Uncertainty.Quantile(law.Dimension, law.Model, Level, law.Options(seed, 2048)));
        runs.FailAtMost(0.08, run => !KnownLaw.Holds(run, truth));
        Assert.InRange(runs.Average(run => Math.Pow(law.Beyond(run.Value) - 1e-5, 2)), 0, 1e-5 / 2048 / 1000);
    }

    [Fact]
    public void AToleranceIsMetInEitherTail()
    {
        KnownLaw law = KnownLaws.Named("normal");
        IntegrationOptions options = law.Options(1, null) with { RelativeTolerance = 1e-3 };
        Estimate low = Uncertainty.Quantile(law.Dimension, law.Model, 1e-9, options);
        Estimate shortfall = Uncertainty.ExpectedShortfall(law.Dimension, law.Model, 1 - 1e-6, options);
        Assert.All([low, shortfall], run => Assert.True(run.Converged && run.HalfWidth <= 1e-3 * Math.Abs(run.Value), $"{run}"));
        Expect.Covers(-5.9978070150, low, 3e-3);

        // The density at the quantile, over the probability beyond it.
        Expect.Covers(Math.Exp(-4.7534243088 * 4.7534243088 / 2) / Math.Sqrt(2 * Math.PI) / 1e-6, shortfall, 3e-3);
    }

    [Fact]
    public void ATailThatIsNotFoundGivesOneBoundAndDoesNotConverge()
    {
        Estimate far =
            Uncertainty.Quantile(3, x => x[0] > 0.5 ? 1 : 0, Level, new() { Seed = 1, MaxEvaluations = 3000, AbsoluteTolerance = 0.1 });
        Assert.True(far is { Value: 1, LowerBound: 1, UpperBound: double.PositiveInfinity, Converged: false });
        Assert.True(far.Warnings.HasFlag(EstimateWarnings.BeyondSample));
    }

    [Fact]
    public void AnInfiniteShortfallDoesNotUseUpTheDefaultBudget()
    {
        Estimate far = Uncertainty.ExpectedShortfall(1, x => Math.Pow(x[0], -1.5), Level, new() { Seed = 1, RelativeTolerance = 0.01 });
        Assert.True(far is { UpperBound: double.PositiveInfinity, Converged: false, Evaluations: < 1_000_000 }, $"{far}");
        Assert.True(far.Warnings.HasFlag(EstimateWarnings.HeavyTail));
    }

    [Fact]
    public void ATailThatLiesInEveryDirectionEndsEarlyWithAWarning()
    {
        KnownLaw law = KnownLaws.Named("chi-square");
        Estimate far = Uncertainty.Quantile(law.Dimension, law.Model, Level, law.Options(1, null) with { RelativeTolerance = 0.01 });
        Assert.True(far is { Warnings: EstimateWarnings.FewPoints, Converged: false, Evaluations: < 1_000_000 }, $"{far}");
        Expect.Covers(law.Quantile(Level), far, 0.2);
    }

    [Fact]
    public void AModelThatFailsInTheTailIsAnErrorAndNoSmallValue()
    {
        var options = new IntegrationOptions { Seed = 1, MaxEvaluations = 2048, Measure = Measure.Gaussian(2) };
        Assert.Throws<NonFiniteIntegrandException>(() => Uncertainty.Quantile(2, z => z[0] > 4.6 ? double.NaN : z[0], Level, options));
        Estimate substituted =
            Uncertainty.Quantile(2, z => z[0] > 4.6 ? double.NaN : z[0], Level, options with { OnFailure = FailurePolicy.Substitute(100) });
        Expect.Covers(4.2648907939, substituted, 0.02);
        Assert.Equal(EstimateWarnings.FailedCalls, substituted.Warnings);
    }

    [Fact]
    public void BadInputIsRefused()
    {
        Assert.All([0, 1, 1e-20, double.NaN], level => Expect.Refusal("1e-15", () => Uncertainty.Quantile(1, x => x[0], level)));
        Expect.Refusal(
            "cannot be skipped", () => Uncertainty.ExpectedShortfall(1, x => x[0], Level, new() { OnFailure = FailurePolicy.Skip }));
    }
}
