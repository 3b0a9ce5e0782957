using CsCheck;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using static System.Math;

namespace LatticeGen.Tests;

public class IntegratorTests
{
    private const double Inf = double.PositiveInfinity;

    // Each calls for one of the tuner's mechanisms, and has a closed form. The last figure bounds the median standard error
    // at 8,192 evaluations, as a share of Monte Carlo's.
    private static readonly Dictionary<string, (int D, Measure? Measure, Integrand F, double Truth, double Share)> Known = new()
    {
        ["smooth"] = (3, null, x => Exp(x[0] + x[1] + x[2]), Pow(E - 1, 3), 1e-3),
        ["large mean"] = (2, null, x => 1e9 + Exp(x[0] * 2 + x[1]), 1e9 + (E * E - 1) / 2 * (E - 1), 1e-3),
        ["periodic"] = (4, null, x => Pow(Sin(2 * PI * (x[0] + x[1])), 2) * (1 + Cos(2 * PI * x[3])), 0.5, 1e-3),
        ["last variables"] = (30, null, x => 1 / (1 + x[29]) * Exp(x[17]), Log(2) * (E - 1), 1e-2),
        ["threshold"] = (2, null, x => x[0] < 0.3 ? Exp(x[1]) : 0, 0.3 * (E - 1), 0.1),
        ["singular end"] = (2, null, x => x[1] / Sqrt(x[0]), 1, 0.01),
        ["pole at a corner"] = (2, null, x => 1 / (x[0] + x[1]), 2 * Log(2), 0.01),
        ["peak"] = (3, null, x => Exp(-(Pow(x[0] - 0.3, 2) + Pow(x[1] - 0.6, 2) + Pow(x[2] - 0.5, 2)) / 0.005), Pow(0.005 * PI, 1.5), 0.02),
        ["product"] = (8, null, Product, Pow(1 + (1 - Cos(3)) / 3, 8), 1e-3),
        ["slanted"] = (12, Measure.Gaussian(12), z => Exp(Sum(z) / Sqrt(12)), Sqrt(E), 0.03),
        ["slanted jump"] = (8, Measure.Gaussian(8), z => Sum(z) > Sqrt(8) ? 1 : 0, Normal.CDF(0, 1, -1), 0.3),
        ["correlated"] = (2, Measure.Gaussian([1, 2], new double[,] { { 1, 0.5 }, { 0.5, 2 } }), x => x[0] * x[1], 2.5, 1e-3),
        ["path"] = (16, Measure.BrownianMotion(16, 1), w => Max(w[15], 0), 1 / Sqrt(2 * PI), 0.03),
        ["half-line"] = (2, Measure.Box([0, 1], [Inf, 3]), x => Exp(-x[0] * x[1]), Log(3), 0.02),
    };

    public static TheoryData<string> Names => [.. Known.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void ItIsUnbiasedCoversAndBeatsMonteCarlo(string name)
    {
        (int d, Measure? measure, Integrand f, double truth, double share) = Known[name];
        var options = new IntegrationOptions { Measure = measure, MaxEvaluations = 8192 };
        SeededRuns<Estimate> runs = Seeds.AtLeast(30, seed => Integrator.Integrate(d, f, options with { Seed = seed }));
        runs.FailAtMost(0.08, run => !run.Holds(truth));
        double error = Sqrt(runs.Average(run => run.StandardError * run.StandardError) / runs.Count);
        Expect.Close(truth, runs.Average(run => run.Value), 1e-14, 5 * error);
        double plain = new MonteCarlo(d, 256).Integrate(f, options with { Seed = 1 }).StandardError;
        Assert.InRange(runs.Select(run => run.StandardError).Median(), 0, share * plain);
    }

    [Fact]
    public void EveryCallIsCountedWithinTheBudgetAndTheDomain() =>
        Gen.Select(Property.AnyOf([.. Known.Keys]), Gen.Double[0.7, 3.9], Gen.Int[0, 3], Gen.Long).Holds(t =>
        {
            (int d, Measure? measure, Integrand f, _, _) = Known[t.Item1];
            long budget = (long)Pow(10, t.Item2), calls = 0;
            var options = new IntegrationOptions { Measure = measure, MaxEvaluations = budget, Seed = t.Item4 };
            if (t.Item3 == 1) options = options with { RelativeTolerance = 1e-9 };
            if (t.Item3 == 2) options = options with { Replications = (int)Min(40, (budget - 1) / 2) };
            Estimate estimate = Integrator.Integrate(d, x =>
            {
                calls++;
                foreach (double value in x) Assert.True(measure is null ? value is > 0 and < 1 : double.IsFinite(value));
                return f(x);
            }, options);
            Assert.Equal(calls, estimate.Evaluations);
            Assert.InRange(calls, options.HasTolerance ? 1 : budget < 1000 ? budget / 2 : budget * 0.8, budget);
            Assert.True(double.IsFinite(estimate.Value) && estimate.HasErrorEstimate);
        }, count: 400);

    [Theory]
    [InlineData("diagonal")]
    [InlineData("other diagonal")]
    [InlineData("middle")]
    [InlineData("log mean")]
    public void ThePilotStepsOnNoPoleOrZeroOverZero(string name)
    {
        (int d, Integrand f, double truth) = name switch
        {
            "diagonal" => (2, x => Log(Abs(x[0] - x[1])), -1.5),
            "other diagonal" => (2, x => Log(Abs(x[0] + x[1] - 1)), -1.5),
            "middle" => (1, x => Sin(x[0] - 0.5) / (x[0] - 0.5), 0.986214836086134),
            _ => (2, (Integrand)(x => (x[0] - x[1]) / Log(x[0] / x[1])), 2 * Log(2) / 3),
        };
        Estimate[] runs = Seeds.Run(12, seed => Integrator.Integrate(d, f, new() { Seed = seed }));
        Assert.All(runs, run => Expect.Close(truth, run.Value, 1e-13, 4 * run.HalfWidth));
    }

    [Fact]
    public void CoordinatesThatASmoothMapRoundsTogetherAreExcusedAndNoOthers()
    {
        var options = new IntegrationOptions { Seed = 1, Periodization = Periodization.Korobov(8) };
        int collisions = 0;
        double Cubes(ReadOnlySpan<double> x)
        {
            if (x[0] == x[1]) collisions++;
            return (x[0] * x[0] * x[0] - x[1] * x[1] * x[1]) / (x[0] - x[1]);
        }

        Expect.Close(11.0 / 12, Integrator.Integrate(2, Cubes, options).Value, 1e-10);
        Assert.NotEqual(0, collisions);
        Assert.Throws<NonFiniteIntegrandException>(() => Integrator.Integrate(2, x => x[0] < 1e-9 ? double.NaN : 1, options));
    }

    [Fact]
    public void VariablesThatMatterOnlyInPairsAreFitted()
    {
        static double Form(ReadOnlySpan<double> x) => Pow(Sum(x[..6]) - 3, 2) - Pow(Sum(x[4..]) - 4, 2);
        Estimate[] runs = Seeds.Run(6, seed => Integrator.Integrate(12, Form, new() { Seed = seed }));
        Assert.All(runs, run => Expect.Close(-1.0 / 6, run.Value, 1e-9));
    }

    // A polynomial of this sum has its mean in tails that a run seldom meets.
    [Theory]
    [InlineData(2048)]
    [InlineData(8192)]
    public void AFunctionOfASumOfSquaresOfNormalsIsCovered(int budget)
    {
        double[] rates = [.. Enumerable.Range(1, 8).Select(j => 0.25 / j)];
        double truth = rates.Aggregate(1.0, (product, rate) => product / Sqrt(1 + 2 * rate));
        SeededRuns<Estimate> runs = Seeds.AtLeast(100, seed => Integrator.Integrate(
            8, z => Exp(-Dense.Dot(rates, Dense.Product(z, z))),
            new() { Seed = seed, Measure = Measure.Gaussian(8), MaxEvaluations = budget }));
        runs.FailAtMost(0.08, run => !run.Holds(truth));
    }

    // The additive part shows only some of the variables, so the fit must find the others.
    [Fact]
    public void ARidgeFindsTheTermsThatMatterLittleOnAverage()
    {
        Cli.TestFunction waves = Cli.Genz.Named("oscillatory", 20);
        SeededRuns<Estimate> runs =
            Seeds.AtLeast(30, seed => Integrator.Integrate(20, waves.Integrand, new() { Seed = seed, MaxEvaluations = 8192 }));
        runs.FailAtMost(0.08, run => !run.Holds(waves.Integral));
        Assert.InRange(runs.Select(run => run.StandardError).Median(), 0, 1e-8);
    }

    [Fact]
    public void ASmallPilotTakesTheCornerOfAPlateauForThresholdsAndDoesNotWarn()
    {
        SeededRuns<Estimate> runs = Seeds.AtLeast(60, seed => Integrator.Integrate(
            6, x => x[1] > 0.7 && x[4] < 0.45 ? Exp(x[0] + x[1]) : 0, new() { Seed = seed, MaxEvaluations = 8192 }));
        runs.FailAtMost(0.08, run => !run.Holds(0.45 * (E - 1) * (E - Exp(0.7))));
        runs.FailAtMost(0.05, run => run.Warnings != EstimateWarnings.None);
        runs.FailAtMost(0.1, run => !run.Rule!.ToString().Contains("split@"));
    }

    [Fact]
    public void OptionsThatAreSetAreObeyed()
    {
        var options = new IntegrationOptions { Seed = 1, Replications = 32, Periodization = Periodization.Sidi(2), ConfidenceLevel = 0.99 };
        Estimate given = Integrator.Integrate(3, Known["smooth"].F, options);
        Estimate free = Integrator.Integrate(3, Known["smooth"].F, new() { Seed = 1 });
        Assert.Equal((32, 0.99, 16), (given.Replications, given.ConfidenceLevel, free.Replications));
        Assert.Contains("periodization: sidi2 on all", given.Rule!.ToString());
        Assert.InRange(free.Evaluations, 64_000, 65_536);
        Assert.False(Integrator.Integrate(3, Known["smooth"].F, new() { Replications = 1, MaxEvaluations = 500 }).HasErrorEstimate);
        Assert.False(Integrator.Integrate(3, Known["smooth"].F, new() { RandomShift = false, MaxEvaluations = 500 }).HasErrorEstimate);
    }

    [Fact]
    public void ItTellsWhatItLearned()
    {
        string Text(string name) =>
            Integrator.Tune(Known[name].D, Known[name].F, new() { Seed = 1, Measure = Known[name].Measure }).ToString();
        Assert.Matches(@"weightiest variables: (x\[17\], x\[29\]|x\[29\], x\[17\])", Text("last variables"));
        Assert.Matches(@"rotation: .* y\[0\] = [+-]0\.29 z", Text("slanted"));
        Assert.Contains("found 1 region", Text("peak"));
        Assert.Matches(@"split@0\.(3|29999)", Text("threshold"));
        Assert.All(Known.Keys, name => Assert.InRange(Text(name).Split('\n').Length, 4, 9));
    }

    [Fact]
    public void AnEasyIntegralEndsInHundredsOfEvaluationsAndAHardOneWastesLittle()
    {
        Estimate[] easy =
            Seeds.Run(20, seed => Integrator.Integrate(4, x => x[0] * x[1] + x[3], new() { Seed = seed, RelativeTolerance = 1e-2 }));
        Assert.All(easy, run => Assert.True(run.Converged && run.Evaluations < 1000));

        SeededRuns<Estimate> hard =
            Seeds.AtLeast(
                20, seed => Integrator.Integrate(3, x => Abs(x[0] + x[1] - x[2]), new() { Seed = seed, AbsoluteTolerance = 1e-5 }));
        Assert.All(hard, run => Assert.True(run.Converged && run.HalfWidth <= 1e-5));
        hard.FailAtMost(0.08, run => !run.Holds(7.0 / 12));
        Assert.InRange(hard.Average(run => (double)run.MaxPoints * run.Replications / run.Evaluations), 0.55, 1);
    }

    [Fact]
    public void ACostlyModelInManyVariablesGetsASensibleAnswer()
    {
        double truth = Enumerable.Range(1, 100).Aggregate(1.0, (product, j) => product * j * (Exp(1.0 / j) - 1));
        SeededRuns<Estimate> runs =
            Seeds.AtLeast(40, seed => Integrator.Integrate(100, x => Exp(Weighted(x)), new() { Seed = seed, MaxEvaluations = 500 }));
        runs.FailAtMost(0.08, run => !run.Holds(truth));
        double plain =
            new MonteCarlo(100, 5000).Integrate(x => Exp(Weighted(x)), new() { Seed = 1 }).StandardError * Sqrt(32 * 5000 / 500.0);
        Assert.InRange(runs.Select(run => run.StandardError).Median(), 0, plain);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TenThousandVariablesWork(bool normal)
    {
        const int D = 10_000;
        Estimate estimate =
            Integrator.Integrate(D, Weighted, new() { Seed = 1, MaxEvaluations = 6000, Measure = normal ? Measure.Gaussian(D) : null });
        Expect.Covers(normal ? 0 : Enumerable.Range(1, D).Sum(j => 0.5 / j), estimate, normal ? 0.008 : 0.002);
    }

    [Fact]
    public void ConstantsWholeNumbersAndNoiseDoNoHarm()
    {
        foreach (Measure? measure in new[] { null, Measure.Gaussian(5) })
        {
            Estimate constant = Integrator.Integrate(5, _ => 7.25, new() { Seed = 1, Measure = measure, RelativeTolerance = 1e-12 });
            Assert.True(constant is { Converged: true, Evaluations: > 50_000 and < 100_000, Warnings: EstimateWarnings.None });
            Expect.Close(7.25, constant.Value, 1e-15);
        }

        var options = new IntegrationOptions { Seed = 1, MaxEvaluations = 20_000 };
        Expect.Covers(6.5, Integrator.Integrate(4, x => Floor(10 * x[0]) + Floor(5 * x[2]), options), 0.003);
        var random = new Random(1);
        Expect.Covers(0.5, Integrator.Integrate(4, x => x[0] + Normal.Sample(random, 0, 1), options), 0.015);
        Assert.All(
            [1e-250, 1e250], size => Expect.Covers(size * (E - 1), Integrator.Integrate(2, x => size * Exp(x[1]), options), size * 1e-8));
    }

    [Theory]
    [InlineData(3)]
    [InlineData(40)]
    public void VectorAndBatchIntegrandsGiveTheSameBits(int components)
    {
        var options = new IntegrationOptions { Seed = 1, MaxEvaluations = 10_000 };
        Estimate[] vector = Integrator.Integrate(3, components, (x, values) =>
        {
            for (int c = 1; c < components; c++) values[c] = Pow(x[c % 3], c % 7) * Pow(10, c % 5);
        }, options);
        Estimate[] batch = Integrator.IntegrateBatch(3, components, (x, values) =>
        {
            for (int k = x.Count; k < values.Length; k++)
                values[k] = Pow(x[k / x.Count % 3][k % x.Count], k / x.Count % 7) * Pow(10, k / x.Count % 5);
        }, options);
        Assert.Equal(vector, batch);
        Assert.Equal((0, EstimateWarnings.OnlyZeros), (vector[0].Value, vector[0].Warnings));
        for (int c = 1; c < components; c++) Expect.Close(Pow(10, c % 5) / (c % 7 + 1), vector[c].Value, 1e-12, 3 * vector[c].HalfWidth);
        Assert.All(vector.Skip(1), estimate => Assert.InRange(estimate.StandardError / estimate.Value, 0, 1e-3));
    }

    [Fact]
    public void BadArgumentsAreRefusedByName()
    {
        Expect.Refusal("d must", () => Integrator.Integrate(0, _ => 1));
        Expect.Refusal("integrand", () => Integrator.Integrate(1, null!));
        Expect.Refusal(
            "The measure has 2 variables, but d is 3", () => Integrator.Integrate(3, _ => 1, new() { Measure = Measure.Gaussian(2) }));
        Expect.Refusal("at least 5", () => Integrator.Integrate(3, _ => 1, new() { MaxEvaluations = 4 }));
        Expect.Refusal("DampedTails", () => Integrator.Integrate(1, _ => 1, new() { Measure = Measure.Gaussian(1), DampedTails = 1 }));
        Expect.Refusal("no tolerance", () => Integrator.Tune(3, _ => 1, new() { RelativeTolerance = 0.1 }));
        Assert.InRange(Assert.Throws<NonFiniteIntegrandException>(() => Integrator.Integrate(2, x => Sqrt(0.5 - x[1]))).Point[1], 0.5, 1);
    }

    private static double Product(ReadOnlySpan<double> x) => x.IsEmpty ? 1 : (1 + Sin(3 * x[0])) * Product(x[1..]);

    private static double Sum(ReadOnlySpan<double> x) => x.ToArray().Sum();

    private static double Weighted(ReadOnlySpan<double> x)
    {
        double sum = 0;
        for (int j = 0; j < x.Length; j++) sum += x[j] / (j + 1);
        return sum;
    }
}
