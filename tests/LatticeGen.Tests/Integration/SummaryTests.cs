using static System.Math;

namespace LatticeGen.Tests;

/// <summary>Functions of means, and control variates.</summary>
public class SummaryTests
{
    private static readonly LatticeTable Table = LatticeTable.Create(new(2, 1, 1, 256), seed: 1);
    private static readonly IntegrationOptions Tent = new() { Seed = 1, Periodization = Periodization.Tent };

    [Fact]
    public void ALinearFunctionHasTheErrorOfTheSameSumOfIntegrands()
    {
        static (double, double) Pair(ReadOnlySpan<double> x) => (Exp(x[0] * x[1]), x[0] * x[1]);
        Estimate direct = Table.Integrate(x => Pair(x) is var (a, b) ? a - 1.4 * b : 0, Tent);
        Estimate derived = Table.IntegrateFunctions(2, (x, values) => (values[0], values[1]) = Pair(x), [m => m[0] - 1.4 * m[1]], Tent)[0];
        Expect.Close(direct.Value, derived.Value, 1e-15);
        Expect.Close(direct.StandardError, derived.StandardError, 1e-8);
    }

    [Fact]
    public void TheToleranceIsOnTheFunctionAndNotOnItsMeans()
    {
        VectorIntegrand weighted = (x, values) => (values[0], values[1]) = x[0] + x[1] < 0.7 ? (1, 5 + 1e-4 * x[0]) : (0, 0);
        Estimate ratio = Table.IntegrateFunctions(2, weighted, [m => m[1] / m[0]], Tent with { RelativeTolerance = 1e-7 })[0];
        Assert.True(ratio is { Converged: true, Evaluations: < 30_000 }, $"{ratio}");
        Expect.Covers(5 + 1e-4 * 0.7 / 3, ratio, 3e-7);
    }

    [Fact]
    public void ADenominatorWhoseIntervalHoldsZeroIsFlagged()
    {
        VectorIntegrand parts = (x, values) => (values[0], values[1]) = (1 + x[0], x[0] * x[0] + x[1] * x[1] < 2 / PI ? 1 : -1);
        SeededRuns<Estimate[]> runs = Seeds.AtLeast(
            60, seed => Table.IntegrateFunctions(2, parts, [m => m[1], m => m[0] / m[1], m => m[1] * m[1]], Tent with { Seed = seed }));
        Assert.All(
            runs.Where(run => run[0].Holds(0)),
            run => Assert.True(run[1] is { Warnings: EstimateWarnings.Nonlinear, HasErrorEstimate: false }));
        runs.FailAtMost(0.05, run => !run[0].Holds(0));
        runs.FailAtMost(0.05, run => !run[2].Holds(0) || run[2].Warnings != EstimateWarnings.None);
        Estimate undefined =
            Table.IntegrateFunctions(2, (_, _) => { }, [m => m[0] / m[1]], Tent with { AbsoluteTolerance = 1, MaxEvaluations = 50_000 })[0];
        Assert.True(undefined is { Converged: false, Warnings: EstimateWarnings.Nonlinear | EstimateWarnings.OnlyZeros });
    }

    // Monte Carlo's coefficient would be set by the large smooth part, which the lattice integrates anyway.
    [Fact]
    public void AControlIsFittedToWhatTheLatticeGetsWrong()
    {
        static void Parts(ReadOnlySpan<double> x, Span<double> values)
        {
            double jump = x[0] * x[0] + x[1] * x[1] < 1 ? 1 : 0, smooth = 100 * Cos(PI * x[0]);
            (values[0], values[1]) = (3 * jump - smooth + x[1] * x[1], jump + smooth);
        }

        Estimate plain = Table.Integrate(2, Parts, Tent)[0];
        Expect.Covers(3 * PI / 4 + 1.0 / 3, Table.IntegrateWithControls(Parts, [PI / 4], Tent), plain.StandardError / 30);
        Estimate wrong = Table.IntegrateWithControls(Parts, [0.9], Tent with { AbsoluteTolerance = 1e-3 });
        Assert.True(wrong is { Converged: false, Warnings: EstimateWarnings.ControlMismatch });
    }

    [Fact]
    public void BadInputIsRefusedByName()
    {
        VectorIntegrand one = (x, values) => values[0] = x[0];
        Expect.Refusal("functions.Count", () => Table.IntegrateFunctions(1, one, []));
        Expect.Refusal("controlMeans[0]", () => Integrator.IntegrateWithControls(2, one, [double.NaN]));
        Expect.Refusal("at least 9", () => Table.IntegrateWithControls(one, [0, 0], new() { Replications = 8 }));
    }

    [Fact]
    public void EveryWarningHasARemedyOfItsOwnAndASection()
    {
        EstimateWarnings[] all = Enum.GetValues<EstimateWarnings>()[1..];
        Assert.Equal(all.Length, all.Select(warning => warning.Explain().Single().Split(':')[1]).Distinct().Count());
        Assert.All(all, warning => Assert.Contains($"## {warning}", File.ReadLines(Path.Combine(Repository.Root, "docs", "warnings.md"))));
    }
}
