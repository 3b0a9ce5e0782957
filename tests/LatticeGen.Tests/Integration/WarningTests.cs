using LatticeGen.Cli;
using LatticeGen.TestHost;
using static System.Math;

namespace LatticeGen.Tests;

public class WarningTests : Scratch
{
    public static TheoryData<string> Names => [.. HardCases.All.Select(row => row.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    public void ARuleCoversAHardCaseOrWarns(string name)
    {
        HardCase row = HardCases.All.Single(row => row.Name == name);
        SeededRuns<Estimate> runs = Seeds.AtLeast(40, seed => row.ByRule(seed, budget: 600_000));
        runs.FailAtMost(0.08, row.IsSilentMiss);
        Assert.DoesNotContain(runs, run => row.Options.HasTolerance && run.Converged && run.Warnings != EstimateWarnings.None);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void TheIntegratorGetsAHardCaseRightOrWarnsWhereItMay(string name)
    {
        HardCase row = HardCases.All.Single(row => row.Name == name);
        SeededRuns<Estimate> runs = Seeds.AtLeast(20, seed => row.ByIntegrator(seed, budget: 60_000));
        runs.FailAtMost(0.08, row.IsSilentMiss);
        if (double.IsInfinity(row.Truth)) Assert.All(runs, run => Assert.True(run.Warnings != EstimateWarnings.None && !run.Converged));
        else if (!row.MayWarn)
            runs.FailAtMost(0.05, run => run.Warnings != EstimateWarnings.None || !run.Converged || run.HalfWidth > 0.11 * row.Truth);
    }

    [Theory]
    [InlineData("rare event", EstimateWarnings.OnlyZeros)]
    [InlineData("distant peak", EstimateWarnings.FewPoints)]
    [InlineData("exp(3z)", EstimateWarnings.Skewed)]
    [InlineData("many Jacobians", EstimateWarnings.JacobianMismatch)]
    [InlineData("singular upper end", EstimateWarnings.BoundaryLoss)]
    public void EachWarningHasItsCaseItsRemedyAndItsSection(string name, EstimateWarnings warning)
    {
        HardCase row = HardCases.All.Single(row => row.Name == name);
        Estimate[] runs = Seeds.Run(10, seed => row.ByRule(seed, budget: 140_000));
        Assert.InRange(runs.Share(run => run.Warnings.HasFlag(warning)), 0.8, 1);
        Assert.Contains($"warning {warning.Explain().Single()}", runs.First(run => run.Warnings.HasFlag(warning)).ToString());
        Assert.Contains($"## {warning}", File.ReadLines(Path.Combine(Repository.Root, "docs", "warnings.md")));
    }

    [Theory]
    [InlineData(2, 1.7)]
    [InlineData(2, 1.4)]
    [InlineData(4, 1.0)]
    public void AHeavyTailAlongASumOfVariablesIsCoveredOrFlagged(int d, double slope)
    {
        LatticeTable table = LatticeTable.Create(new(d, 1, 1, 2048), 1);
        var options = new IntegrationOptions { Measure = Measure.Gaussian(d), Periodization = Periodization.Tent };
        Seeds.AtLeast(40, seed => table.Integrate(z => Exp(slope * Columns.Sum(z)), options with { Seed = seed }))
            .FailAtMost(0.08, run => run.Warnings == EstimateWarnings.None && !run.Holds(Exp(d * slope * slope / 2)));
    }

    [Fact]
    public void SoundCasesSeldomWarn()
    {
        Integrand[] sound = [x => Exp(x[0]), x => x[0] < 0.3 ? 1 : 0, x => x[0] * x[0] + x[1] * x[1] < 1 ? 1 : 0, _ => 3];
        LatticeTable table = LatticeTable.Create(new(5, 1, 1, 1024), 1);
        foreach (Integrand f in sound.Concat(Genz.Names.Select(name => Genz.Named(name, 5).Integrand)))
        {
            Seeds.AtLeast(60, seed => table.Integrate(f, new() { Seed = seed, Periodization = Periodization.Tent }))
                .FailAtMost(0.05, run => run.Warnings != EstimateWarnings.None);
        }
    }

    [Fact]
    public void ZerosAloneUseTheBudgetAndOneZeroComponentDoesNot()
    {
        var rule = new OnlineRule(new(2, 1, 1, 256));
        var options = new IntegrationOptions { Seed = 1, RelativeTolerance = 0.01, MaxEvaluations = 200_000 };
        Estimate zeros = rule.Integrate(_ => 0, options);
        Assert.True(zeros is { Converged: false, Warnings: EstimateWarnings.OnlyZeros, Evaluations: > 150_000 });
        Estimate[] mixed = rule.Integrate(2, (x, values) => values[1] = x[0], options);
        Assert.True(mixed[0] is { Converged: true, Warnings: EstimateWarnings.OnlyZeros, Evaluations: < 20_000 });
        Assert.True(mixed[1] is { Converged: true, Warnings: EstimateWarnings.None });
    }

    [Fact]
    public void AToleranceBelowRoundingEndsAtOnceAsNotConverged()
    {
        var options = new IntegrationOptions { Seed = 1, RelativeTolerance = 1e-18, Periodization = Periodization.Sidi(4) };
        Estimate estimate = new OnlineRule(new(1, 1, 1, 4096)).Integrate(x => Exp(x[0]), options);
        Assert.True(estimate is { Converged: false, Evaluations: < 300_000, HalfWidth: > 4e-16 and < 1e-14 });
    }

    [Theory]
    [InlineData("exp(3z)")]
    [InlineData("singular upper end")]
    [InlineData("many Jacobians")]
    public void ThreadsRanksAndAResumeGiveTheSameFlagsAndInterval(string name)
    {
        HardCase row = HardCases.All.Single(row => row.Name == name);
        string Run(IntegrationOptions options, Integrand f) =>
            (row with { Options = options, Integrand = f }).ByRule(1, 300_000) is var e
                ? $"{e.HalfWidth:R} {e.Warnings} {e.Evaluations}"
                : "";
        string expected = Run(row.Options, row.Integrand);
        Assert.Equal(expected, Run(row.Options with { MaxThreads = 3 }, row.Integrand));
        Assert.Equal([expected, expected], ThreadGroup.Run(2, group => Run(row.Options with { Processes = group }, row.Integrand)));

        int calls = 0;
        IntegrationOptions saving = row.Options with { CheckpointPath = PathOf("run") };
        Assert.Throws<TimeoutException>(() => Run(saving, x => ++calls < 50_000 ? row.Integrand(x) : throw new TimeoutException()));
        Assert.Equal(expected, Run(saving, row.Integrand));
    }
}
