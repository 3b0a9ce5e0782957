using System.Collections.Concurrent;
using LatticeGen.Cli;
using MathNet.Numerics.Statistics;

namespace LatticeGen.Tests;

public class EstimateTests
{
    private static readonly RuleSpec Spec = new(d: 4, alpha: 1, gammaDecay: 1, M: 1024);
    private static readonly LatticeTable Table = LatticeTable.Create(Spec, seed: 1);
    private static readonly IntegrationOptions Seeded = new() { Seed = 1 };
    private static readonly double Exact = (Math.E - 1) / 2 + 0.25;

    private static readonly Dictionary<string, PointSource> Sources = new()
    {
        ["table"] = Table,
        ["online"] = new OnlineRule(Spec),
        ["per candidate"] = new OnlineRule(new(4, 1, 1, 1024) { Prime = PrimeChoice.PerCandidate }),
        ["polynomial"] = new OnlinePolynomialRule(new(4, 1, 1, degree: 10)),
        ["polynomial table"] = PolynomialLatticeTable.Create(new(4, 1, 1, degree: 10), 1, 8),
        ["cbc"] = new CbcRule(Spec.Space, 1024),
        ["cbc table"] = LatticeTable.Create(new(4, 1, 1, 1024) { Search = RuleSearch.ComponentByComponent }, 1, 8),
        ["sequence"] = LatticeSequence.Construct(Spec.Space, 1024, 4096),
        ["fixed"] = new FixedRule(Table[0]),
        ["median"] = new MedianRule(4, 1024, 3),
        ["padded"] = new OnlineRule(new(2, 1, 1, 1024)).PadTo(4),
        ["Monte Carlo"] = new MonteCarlo(4, 1024),
    };

    public static TheoryData<string> Names => [.. Sources.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void EverySourceGivesTheSameBitsInEveryFormAndOnAnyThreads(string name)
    {
        PointSource source = Sources[name];
        IntegrationOptions options = Seeded with { Periodization = Periodization.Tent };
        Estimate scalar = source.Integrate(F, options);
        Expect.Covers(Exact, scalar, name is "padded" or "Monte Carlo" ? 1e-2 : 2e-4);
        Assert.Equal(scalar, source.Integrate(F, options with { MaxThreads = 5 }));
        Assert.Equal(scalar, source.Integrate(2, (x, values) => (values[0], values[1]) = (7, F(x)), options)[1]);
        Assert.Equal(scalar, source.IntegrateBatch(2, (x, values) =>
        {
            for (int i = 0; i < x.Count; i++) values[x.Count + i] = F([x[0][i], x[1][i], x[2][i], x[3][i]]);
        }, options)[1]);
    }

    [Theory]
    [InlineData("table")]
    [InlineData("online")]
    [InlineData("polynomial")]
    [InlineData("padded")]
    public void AnEstimateIsThePlainStatisticsOfItsSamples(string name)
    {
        var means = new List<double>();
        long points = 0;
        foreach (PointSet set in Enumerable.Range(0, 16).Select(i => Sources[name].Sample(0, i)))
        {
            means.Add(0);
            foreach (ReadOnlySpan<double> x in set) means[^1] += F(x) / set.N;
            points += set.N;
        }

        Estimate estimate = Sources[name].Integrate(F, new() { Seed = 0, Replications = 16 });
        Expect.Close(means.Mean(), estimate.Value, 1e-14);
        Expect.Close(means.StandardDeviation() / 4, estimate.StandardError, 1e-9);
        Expect.Close(means.Mean() + 2.131449545559775 * means.StandardDeviation() / 4, estimate.Interval.Upper, 1e-12);
        Assert.Equal((points, 0L, 16), (estimate.Evaluations, estimate.Seed, estimate.Replications));
    }

    // Quantiles from mpmath.
    [Theory]
    [InlineData(0.95, 1, 12.706204736174693)]
    [InlineData(0.99, 3, 5.840909309733355)]
    [InlineData(0.95, 999, 1.9623414611334496)]
    [InlineData(0.95, 1000, 1.9623390808264081)]
    [InlineData(0.999999, 1, 636619.7723487513)]
    [InlineData(0.999999, 1000, 4.922289523423825)]
    [InlineData(0.95, 100_000_000, 1.9599640082627664)]
    public void StudentQuantiles(double level, int freedom, double expected) =>
        Expect.Close(expected, Estimate.StudentQuantile(level, freedom), 1e-8);

    [Fact]
    public void EvenTinyRulesAreUnbiased()
    {
        IntegrationOptions many = Seeded with { Replications = 20_000 };
        Expect.Covers(Exact, new OnlineRule(new(4, 1, 1, 3)).Integrate(F, many), 3e-3);
        Expect.Covers(Exact, LatticeTable.Create(new(4, 1, 1, 7), 1, 2).Integrate(F, many), 3e-3);
        Expect.Covers(Exact, new OnlinePolynomialRule(new(4, 1, 1, degree: 1)).Integrate(F, many), 5e-3);
    }

    [Fact]
    public void OneReplicationOrNoShiftClaimsNoErrorEstimate()
    {
        Estimate unshifted = new FixedRule(new(4, [1])).Integrate(x => x[0], new() { RandomShift = false });
        Assert.Equal(0.375, unshifted.Value);
        Assert.All([unshifted, Table.Integrate(F, Seeded with { Replications = 1 })], estimate =>
        {
            Assert.False(estimate.HasErrorEstimate);
            Assert.Equal((double.NegativeInfinity, double.PositiveInfinity), estimate.Interval);
            Assert.Contains("no error estimate", estimate.ToString());
        });
    }

    [Fact]
    public void ADrawnSeedIsRecordedAndRepeatsTheRun()
    {
        Estimate first = Table.Integrate(F);
        Assert.Equal(first, Table.Integrate(F, new() { Seed = first.Seed }));
        Assert.NotEqual(first.Seed, Table.Integrate(F).Seed);
    }

    [Fact]
    public void TheIntegrandStaysOnTheCallersThreadUnlessAsked()
    {
        var threads = new ConcurrentDictionary<int, bool>();
        Sources["online"].Integrate(_ => threads.TryAdd(Environment.CurrentManagedThreadId, true) ? 1 : 0, Seeded);
        Assert.Equal([Environment.CurrentManagedThreadId], threads.Keys);
    }

    [Fact]
    public void TwoThreadsShareEvenOneReplication()
    {
        // Each thread's first evaluation waits for the other's.
        using var both = new CountdownEvent(2);
        var seen = new ConcurrentDictionary<int, bool>();
        Estimate estimate = Table.Integrate(_ =>
        {
            if (seen.TryAdd(Environment.CurrentManagedThreadId, true) && !both.IsSet) both.Signal();
            return both.Wait(TimeSpan.FromMinutes(1)) ? 1 : throw new TimeoutException();
        }, Seeded with { Replications = 1, MaxThreads = 2 });
        Assert.Equal(1, estimate.Value);
    }

    [Fact]
    public void AConstantSurvivesHalfABillionPoints() =>
        Assert.Equal(
            0.1,
            new FixedRule(new(500_000_003, [1]))
                .IntegrateBatch((_, values) => values.Fill(0.1), Seeded with { Replications = 1, MaxThreads = 2 }).Value);

    [Theory]
    [InlineData(1e9, 1e-3)]
    [InlineData(0, 1e-200)]
    [InlineData(0, 1e200)]
    public void TheErrorBarSurvivesAnyOffsetAndScale(double offset, double scale) =>
        Expect.Close(
            scale * Table.Integrate(F, Seeded).StandardError, Table.Integrate(x => offset + scale * F(x), Seeded).StandardError, 0.01);

    [Fact]
    public void NothingIsAllocatedPerPoint()
    {
        var rule = new FixedRule(new(2_000_003, [1, 5, 77, 1001]));
        IntegrationOptions options = Seeded with
        {
            Replications = 1,
            Measure = Measure.BrownianMotion(4, 1),
            Periodization = Periodization.Tent,
        };
        long before = GC.GetAllocatedBytesForCurrentThread();
        rule.Integrate(2, (x, values) => values[1] = x[3], options);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 200_000);
    }

    [Fact]
    public void PaddingReachesTensOfThousandsOfVariables()
    {
        PointSource padded = LatticeTable.Create(new(4, 1, 1, 64), 1, 4).PadTo(10).PadTo(30_000);
        Estimate[] estimates =
            padded.Integrate(3, (x, v) => (v[0], v[1], v[2]) = (Math.Cos(2 * Math.PI * x[3]), x[4] * x[10], x[29_998] * x[29_999]), Seeded);
        Assert.InRange(Math.Abs(estimates[0].Value), 0, 1e-15);
        Assert.All(estimates[1..], estimate => Expect.Covers(0.25, estimate, 0.02));
    }

    // A coverage of 80% reaches 104 of a cell's 120 runs less than one time in 20.
    [Fact]
    public void IntervalsCoverTheGenzFamilies()
    {
        CoverageCell[] cells = Coverage.Run(seed: 2, runs: 120, [5], null, default);
        Assert.All(cells, cell => Assert.InRange(cell.Covered, 0.86, 1));
        Assert.InRange(cells.Average(cell => cell.Covered), 0.92, 0.99);
    }

    [Theory]
    [InlineData(5.637, 1.2e-4, "5.63700 +/- 2.6e-4 (95%, 99 evaluations)")]
    [InlineData(1.23456e-9, 1e-12, "1.2346e-9 +/- 2.1e-12 (95%, 99 evaluations)")]
    [InlineData(123456, 1000, "1.235e+5 +/- 2.1e+3 (95%, 99 evaluations)")]
    public void TheTextShowsTheDigitsThatAreWarranted(double value, double standardError, string expected) => Assert.Equal(
        expected,
        new Estimate
        {
            Value = value,
            StandardError = standardError,
            Replications = 16,
            ConfidenceLevel = 0.95,
            Evaluations = 99,
            Converged = true
        }.ToString());

    private static double F(ReadOnlySpan<double> x) => Math.Exp(x[0]) * x[1] + x[2] * x[3];
}
