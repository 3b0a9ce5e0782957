using CsCheck;

namespace LatticeGen.Tests;

public class SequenceTests : Scratch
{
    private static readonly KorobovSpace Space = new(4, 1, 1);
    private static readonly LatticeSequence Sequence = LatticeSequence.Construct(Space, 16, 4096);
    private static readonly IntegrationOptions Tent = new() { Seed = 1, Periodization = Periodization.Tent };

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TheReportedRatioIsTheWorstAgainstCbcByBruteForce(bool pod)
    {
        var space = new KorobovSpace(2, [1, 0.3], pod ? new([0.5, 2]) : OrderWeights.Factorial(0));
        LatticeSequence sequence = LatticeSequence.Construct(space, 8, 512);
        double worst = Enumerable.Range(3, 7).Select(m => 1 << m).Max(n =>
            space.WorstCaseError(sequence.WithPoints(n).Sample(0, 0).Lattice) / Enumerable.Range(0, n / 2).Min(
                k => space.WorstCaseError(new(n, [1, 2 * k + 1]))));
        Expect.Close(worst, sequence.WorstErrorRatio!.Value, 1e-5);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(3, 2)]
    public void ItIsGoodAtEverySizeWhereARuleForOneSizeIsNot(double alpha, double decay)
    {
        var space = new KorobovSpace(8, alpha, decay);
        double Worst(LatticeSequence sequence) => Enumerable.Range(6, 9).Select(m => 1 << m).Max(n =>
            space.WorstCaseError(sequence.WithPoints(n).Sample(0, 0).Lattice) / space.WorstCaseError(
                LatticeSequence.Construct(space, n, n).Lattice));
        LatticeSequence ranged = LatticeSequence.Construct(space, 64, 1 << 14);
        Expect.Close(Worst(ranged), ranged.WorstErrorRatio!.Value, 1e-5);
        Assert.InRange(ranged.WorstErrorRatio.Value, 1, Math.Pow(1.8, alpha));
        Assert.True(Worst(LatticeSequence.Construct(space, 1 << 14, 1 << 14)) > ranged.WorstErrorRatio);
    }

    [Fact]
    public void OneSizeIsPlainCbc() => Gen.Select(Gen.Int[1, 8], Gen.Double[0.05, 1].Array[2, 4]).Holds(input =>
    {
        (int n, double[] gamma) = (1 << input.Item1, [.. input.Item2.OrderDescending()]);
        int[] z = [.. LatticeSequence.Construct(new(1, gamma), n, n).Lattice.Z];
        for (int j = 1; j < z.Length; j++)
        {
            double With(int value) => Oracle.SquaredError(n, [.. z[..j], value], 1, gamma);
            Expect.Close(Enumerable.Range(0, n / 2).Min(k => With(2 * k + 1)), With(z[j]), 1e-12, 1e-13);
        }
    }, 30);

    [Fact]
    public void TheStreamIsInRadicalInverseOrderAndStartsWithEachSmallerLattice()
    {
        ShiftedSequence stream = Sequence.Stream(3, 1);
        double[][] points = Rows(stream);
        double[] one = new double[4];
        Assert.All([0, 1, 6, 77, 4095], i =>
        {
            double phi = Enumerable.Range(0, 12).Sum(bit => ((i >> bit) & 1) * Math.ScaleB(1, -bit - 1));
            stream.GetPoint(i, one);
            Assert.Equal(points[i], one);
            Assert.All(
                one.Index(), x => Expect.Close((phi * Sequence.Lattice.Z[x.Index] % 1 + stream.Shift[x.Index]) % 1, x.Item, 0, 3e-16));
        });
        Assert.All(
            [2, 64, 4096], n => Assert.Equal(Rows(Sequence.WithPoints(n).Sample(3, 1)).OrderBy(x => x[0]), points[..n].OrderBy(x => x[0])));
    }

    [Fact]
    public void ARunToAToleranceKeepsEveryEvaluation()
    {
        var seen = new HashSet<double>();
        Estimate grown =
            Sequence.Integrate(x => seen.Add(x[0] + Math.PI * x[3]) ? F(x) : double.NaN, Tent with { AbsoluteTolerance = 2e-5 });
        Assert.True(grown is { Converged: true, MaxPoints: > 64, Replications: 32 }, grown.ToString());
        Assert.Equal((32L * grown.MaxPoints, 32 * grown.MaxPoints), (grown.Evaluations, seen.Count));
        Estimate atOnce = Sequence.WithPoints(grown.MaxPoints).Integrate(F, Tent);
        Expect.Close(atOnce.Value, grown.Value, 1e-15);
        Expect.Close(atOnce.StandardError, grown.StandardError, 1e-9);
    }

    [Fact]
    public void PaddingGrowsWithIt()
    {
        var seen = new HashSet<double>();
        Estimate estimate = Sequence.PadTo(5).Integrate(x => seen.Add(x[4]) ? x[4] : double.NaN, Tent with { AbsoluteTolerance = 5e-3 });
        Assert.Equal(32L * estimate.MaxPoints, estimate.Evaluations);
        Expect.Covers(0.5, estimate, 3e-3);
    }

    [Fact]
    public void APublishedVectorNeverGrowsPastItsSize()
    {
        var published = new LatticeSequence(new Lattice(64, [1, 19, 27, 11]), 16);
        Expect.Refusal("made for at most 64 points, and cannot grow to 128", () => published.WithPoints(128));
        Estimate estimate = published.Integrate(F, Tent with { AbsoluteTolerance = 1e-4 });
        Assert.True(estimate is { Converged: true, MaxPoints: 64, Replications: > 32 }, estimate.ToString());
        Assert.Equal(64L * estimate.Replications, estimate.Evaluations);
        Assert.Null(published.WorstErrorRatio);
        Expect.Refusal("power of two", () => _ = new LatticeSequence(new Lattice(101, [1])));
        Expect.Refusal("z[1] is 6", () => _ = new LatticeSequence(new Lattice(64, [1, 6])));
        Assert.Throws<InvalidOperationException>(() => published.Save(PathOf("x")));
    }

    [Fact]
    public void RanksAndAResumeGiveTheSameBits()
    {
        IntegrationOptions options = Tent with { AbsoluteTolerance = 2e-5 }, kept = options with { CheckpointPath = PathOf("run") };
        Estimate whole = Sequence.Integrate(F, options);
        Assert.All(
            ThreadGroup.Run(3, group => $"{Sequence.Integrate(F, options with { Processes = group }) == whole}"),
            same => Assert.Equal("True", same));
        long calls = 0;
        Assert.Throws<TimeoutException>(
            () => Sequence.Integrate(x => ++calls < whole.Evaluations * 3 / 4 ? F(x) : throw new TimeoutException(), kept));
        calls = 0;
        Assert.Equal(whole, Sequence.Integrate(x => F(x) + 0 * calls++, kept));
        Assert.InRange(calls, 1, whole.Evaluations / 3);
    }

    // 400 runs: a true 95% falls below 91% about once in 3,000.
    [Fact]
    public void StoppingAtTheFirstGoodSizeStillCovers()
    {
        bool Covers(int seed) => Sequence.Integrate(F, Tent with { Seed = seed, AbsoluteTolerance = 1e-4 * (1 + seed % 4) }) is var estimate
            && Math.Abs(estimate.Value - ((Math.E - 1) / 2 + 0.25)) <= estimate.HalfWidth;
        Assert.InRange(Enumerable.Range(0, 400).Count(Covers), 364, 400);
    }

    [Fact]
    public void ItReadsBackAndThreadsChangeNothing()
    {
        Sequence.Save(PathOf("s"));
        LatticeSequence loaded = LatticeSequence.Load(PathOf("s"));
        Assert.Equal((Sequence.Lattice, 16, Sequence.WorstErrorRatio), (loaded.Lattice, loaded.MaxPoints, loaded.WorstErrorRatio));
        Assert.Contains("load it as a LatticeSequence", Assert.Throws<InvalidDataException>(() => LatticeTable.Load(PathOf("s"))).Message);
        Assert.Equal(
            LatticeSequence.Construct(Space, 1 << 15, 1 << 18, 1).Lattice, LatticeSequence.Construct(Space, 1 << 15, 1 << 18, 5).Lattice);
    }

    private static double F(ReadOnlySpan<double> x) => Math.Exp(x[0]) * x[1] + x[2] * x[3];

    private static double[][] Rows(PointSet set)
    {
        double[] all = new double[set.N * set.Dimension];
        set.GetPoints(0, all);
        return [.. all.Chunk(set.Dimension)];
    }
}
