using LatticeGen.Cli;

namespace LatticeGen.Tests;

/// <summary>Tolerances, progress, cancellation and failure.</summary>
public class ControlTests
{
    private static readonly OnlineRule Online = new(new(d: 2, alpha: 1, gammaDecay: 1, M: 64));
    private static readonly LatticeTable Table = LatticeTable.Create(Online.Spec, seed: 1);
    private static readonly IntegrationOptions Seeded = new() { Seed = 1, Replications = 16 };

    [Fact]
    public void OnlineMGrowsAndOnATableReplicationsDo()
    {
        IntegrationOptions options = Seeded with { AbsoluteTolerance = 2e-4 };
        (Estimate online, Estimate table) = (Online.Integrate(x => x[0] * x[1], options), Table.Integrate(x => x[0] * x[1], options));
        Assert.True(online is { Converged: true, MaxPoints: > 64, Replications: 32, HalfWidth: <= 2e-4 }, online.ToString());
        Assert.True(table is { Converged: true, MaxPoints: 64, Replications: > 32, HalfWidth: <= 2e-4 }, table.ToString());
        Assert.All([online, table], estimate => Expect.Covers(0.25, estimate, 1.1e-4));
    }

    [Fact]
    public void EveryComponentMeetsItsOwnRelativeTolerance()
    {
        Estimate[] estimates =
            Online.Integrate(2, (x, v) => (v[0], v[1]) = (1e6 + x[0], 1e-6 * x[1]), Seeded with { RelativeTolerance = 1e-4 });
        Assert.All(estimates, estimate => Assert.True(estimate.Converged && estimate.HalfWidth <= 1e-4 * estimate.Value));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void TheBudgetIsNeverPassedAndTheResultSaysItRanOut(bool online)
    {
        long calls = 0;
        Estimate[] estimates = (online ? Online : (RuleSource)Table).Integrate(
            2, (x, v) => (v[0], v[1], _) = (1, x[0], calls++), Seeded with { AbsoluteTolerance = 1e-12, MaxEvaluations = 50_000 });
        Assert.Equal([true, false], estimates.Select(estimate => estimate.Converged));
        Assert.Equal(calls, estimates[0].Evaluations);
        Assert.InRange(calls, 45_000, 50_000);
    }

    [Fact]
    public void ProgressAndCancellationWorkWithinOneReplication()
    {
        var rule = new FixedRule(new(1_000_003, [1]));
        var reports = new List<IntegrationProgress>();
        IntegrationOptions options = Seeded with
        {
            Replications = 1,
            MaxThreads = 2,
            Progress = new Callback<IntegrationProgress>(reports.Add),
        };
        rule.Integrate(x => x[0], options);
        Assert.InRange(reports.Count, 50, 1000);
        Assert.Equal(reports.OrderBy(report => report.Evaluations), reports);
        Assert.Equal((1_000_003, 1_000_003), (reports[^1].Evaluations, reports[^1].PlannedEvaluations));

        using var stop = new CancellationTokenSource();
        int calls = 0;
        Assert.Throws<OperationCanceledException>(() => rule.Integrate(_ =>
        {
            if (++calls == 1000) stop.Cancel();
            return 0;
        }, Seeded with { Replications = 1 }, stop.Token));
        Assert.Equal(1000, calls);
    }

    [Theory]
    [InlineData(double.NaN, 1)]
    [InlineData(double.NegativeInfinity, 3)]
    public void AValueThatIsNotFiniteStopsTheRunWithItsPoint(double bad, int threads)
    {
        IntegrationOptions options = Seeded with { MaxThreads = threads, Measure = Measure.Box([10, 20], [11, 21]) };
        double F(double x) => x > 10.9 ? bad : 1;
        Action[] forms =
        [
            () => Table.Integrate(x => F(x[0]), options),
            () => Table.Integrate(2, (x, v) => v[1] = F(x[0]), options),
            () => Table.IntegrateBatch((x, v) => Array.ConvertAll(x[0].ToArray(), F).CopyTo(v), options),
        ];
        Assert.All(forms, form =>
        {
            NonFiniteIntegrandException error = Assert.Throws<NonFiniteIntegrandException>(form);
            Assert.True(error.Point is [> 10.9 and <= 11, >= 20 and <= 21] && error.Value.Equals(bad), error.Message);
        });
        Assert.Throws<OverflowException>(() => Table.Integrate(_ => 1e308, Seeded));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void TheIntegrandsOwnExceptionArrivesUnwrapped(int threads)
    {
        var thrown = new TimeoutException();
        Assert.Same(
            thrown, Assert.Throws<TimeoutException>(() => Table.Integrate(_ => throw thrown, Seeded with { MaxThreads = threads })));
    }

    [Fact]
    public void BadOptionsAreRefusedByName()
    {
        (string Cause, IntegrationOptions Options)[] cases =
        [
            ("Replications must be at least 1", new() { Replications = 0 }),
            ("MaxThreads must be at least 1", new() { MaxThreads = 0 }),
            ("ConfidenceLevel must lie", new() { ConfidenceLevel = 95 }),
            ("AbsoluteTolerance must be finite", new() { AbsoluteTolerance = double.NaN }),
            ("greater than 0", new() { RelativeTolerance = 0 }),
            ("Replications must be at least 2", new() { RelativeTolerance = 0.1, Replications = 1 }),
            ("RandomShift must be on", new() { RelativeTolerance = 0.1, RandomShift = false }),
            ("MaxEvaluations is 100", new() { MaxEvaluations = 100 }),
            ("The measure has 3 variables", new() { Measure = Measure.Gaussian(3) }),
        ];
        Assert.All(cases, c => Expect.Refusal(c.Cause, () => Table.Integrate(_ => 1, c.Options)));
    }
}
