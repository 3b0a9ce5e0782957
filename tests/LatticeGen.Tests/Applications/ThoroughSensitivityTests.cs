using CsCheck;

namespace LatticeGen.Tests;

public class ThoroughSensitivityTests : Scratch
{
    private static readonly IntegrationOptions Thorough = new() { Seed = 1, MaxEvaluations = 128, Effort = Effort.Thorough };

    [Fact]
    public void AKinkedModelMeetsAToleranceInAFewHundredCallsThatAreAllCounted()
    {
        // Sobol's g function. A factor has the mean 1 and the variance 1 / (3 (1 + a)^2).
        double[] variances = [1 / 3.0, 1 / 12.0, 1 / 48.0];
        long calls = 0;
        double Model(ReadOnlySpan<double> x) =>
            0 * calls++ + Math.Abs(4 * x[0] - 2) * (Math.Abs(4 * x[1] - 2) + 1) / 2 * (Math.Abs(4 * x[2] - 2) + 3) / 4;
        SobolIndices indices = Sensitivity.Analyze(3, Model, Thorough with { MaxEvaluations = null, AbsoluteTolerance = 0.01 });
        double whole = variances.Aggregate(1.0, (product, variance) => product * (1 + variance));
        Assert.True(indices is { Converged: true, Mean.Evaluations: < 2000 });
        Assert.Equal(calls, indices.Mean.Evaluations);
        Expect.Covers(1, indices.Mean, 0.005);
        Expect.Covers(whole - 1, indices.Variance, 0.005);
        foreach ((int j, double variance) in variances.Index())
        {
            Expect.Covers(variance / (whole - 1), indices.FirstOrder[j], 0.005);
            Expect.Covers(variance * whole / (1 + variance) / (whole - 1), indices.Total[j], 0.005);
        }
    }

    // The emulator has learned another function. The model is a x + b y + c x y of standard normal variables.
    [Fact]
    public void TheCorrectedMeansAreUnbiasedHoweverWrongTheEmulatorIs()
    {
        const int Sets = 150, Pairs = 5, Singles = 10;
        var design = new PickFreeze(Factors.Each(2), 1, FailurePolicy.Stop);
        var (plane, both, unscaled) = (new SourcePoints(2, isNormal: true), new SourcePoints(4, isNormal: true), new OutputScales(1));
        double[] Columns(int count, long seed, int index) =>
            [.. plane.Columns(plane.Independent(count, seed, index), default).SelectMany(column => column)];
        CallSet Calls(Func<double[], double> model, long seed, int index)
        {
            double[][] points = [.. Columns(2 * Pairs + Singles, seed, index).Chunk(2)];
            IEnumerable<double[]> paired = points[Singles..].Chunk(2).SelectMany(pair => design.Factors.PointsOf(pair[0], pair[1]));
            points = [.. paired, .. points[..Singles]];
            return new(index, Pairs, points, [.. points.Select(_ => 1.0)]) { Values = [.. points.Select(x => new[] { model(x) })] };
        }

        IEnumerable<CallSet> lessons = Enumerable.Range(0, 3).Select(s => Calls(x => 1 + Math.Abs(x[0] - x[1]) + x[0], seed: 0, s));
        Emulator emulator = Emulator.Fit(lessons, unscaled, isNormal: true, seed: 0, default)!;
        Gen.Select(Gen.Double[-2, 2].Array[3], Gen.Long).Holds(t =>
        {
            ((double a, double b, double c), long seed) = ((t.Item1[0], t.Item1[1], t.Item1[2]), t.Item2);
            double[][] runs = [.. Enumerable.Range(0, Sets).Select(s =>
            {
                double[] means = new EmulatedMeans(emulator, design.Factors, both, both.Lattice(31, seed, s, default), default).Of(0);
                CallSet set = Calls(x => a * x[0] + b * x[1] + c * x[0] * x[1], seed, s);
                var correction = new Correction(emulator, design, set, unscaled, default);
                correction.AddSingles([Columns(2 * Pairs + Singles, seed, Sets + s)], means, default);
                correction.AddPairs(means);
                return means;
            })];
            foreach ((int k, double truth) in new[] { 0, a * a + b * b + c * c, a * a, b * b, a * a + c * c, b * b + c * c }.Index())
            {
                double[] values = Array.ConvertAll(runs, means => means[k]);
                Expect.Close(truth, values.Average(), 0, 5 * Dense.Deviation(values) / Math.Sqrt(Sets));
            }
        }, 6);
    }

    [Fact]
    public void ThreadsRanksAndACheckpointChangeNoBit()
    {
        using var stop = new CancellationTokenSource();
        (int calls, int failed) = (0, 0);
        double Model(ReadOnlySpan<double> x)
        {
            if (Interlocked.Increment(ref calls) == 70) stop.Cancel();
            if (x[0] < 0.75) return x[0] + x[0] * x[1];
            Interlocked.Increment(ref failed);
            return double.NaN;
        }

        static string Bits(SobolIndices indices) =>
            $"{indices} {string.Join(' ', indices.FirstOrder.Concat(indices.Total).Select(index => (index.Value, index.HalfWidth)))}";
        IntegrationOptions options = Thorough with { OnFailure = FailurePolicy.Substitute(1.5) };
        IntegrationOptions kept = options with { CheckpointPath = PathOf("run") };
        Assert.ThrowsAny<OperationCanceledException>(() => Sensitivity.Analyze(2, Model, kept, stop.Token));
        string[] ranks = ThreadGroup.Run(2, group => Bits(Sensitivity.Analyze(2, Model, kept with { Processes = group, MaxThreads = 2 })));
        Assert.InRange(calls, 128, 128 + 20);
        failed = 0;
        string alone = Bits(Sensitivity.Analyze(2, Model, options));
        Assert.Contains($"; {failed} calls failed", alone);
        Assert.Equal([alone, alone, alone], [.. ranks, Bits(Sensitivity.Analyze(2, Model, kept))]);
        Assert.Throws<InvalidDataException>(() => Sensitivity.Analyze(2, x => x[1], kept));
    }

    [Fact]
    public void SkippedCallsLeaveTheIndicesOfTheRegionThatWorks()
    {
        IntegrationOptions options = Thorough with { MaxEvaluations = 800, OnFailure = FailurePolicy.Skip };
        SobolIndices indices = Sensitivity.Analyze(2, x => x[0] > 0.9 ? double.NaN : x[0] + x[1] / 2, options);
        Expect.Covers(0.81 / 1.06, indices.FirstOrder[0], 0.06);
        Expect.Covers(0.25 / 1.06, indices.Total[1], 0.03);
        Expect.Covers(0.7, indices.Mean, 0.02);
        Assert.True(indices.Warnings.HasFlag(EstimateWarnings.FailedCalls));
    }

    // A constant input moves the others to earlier coordinates.
    [Fact]
    public async Task AStudyLearnsEveryStepOfASeriesByDefault()
    {
        const int Steps = 30;
        var inputs = new Inputs(
            ("gain", InputDistribution.Parse("2")), ("start", InputDistribution.Normal(0, 1)), ("slope", InputDistribution.Uniform(0, 6)));
        Model model = Model.Of(
            [.. Enumerable.Range(0, Steps).Select(t => $"y{t}")],
            (x, _) => Task.FromResult<double[]>([0, .. Enumerable.Range(1, Steps - 1).Select(t => x[0] * (x[1] + t * x[2] / 10))]));
        StudyResult result = await new Study(inputs, model).SensitivityAsync(new() { Seed = 1, MaxEvaluations = 320 });
        Assert.True(result is { Calls: > 280 and <= 320, Evaluations: 320, Sensitivities: [{ IsConstant: true }, ..] });
        foreach (int t in (int[])[1, 10, 29])
        {
            double slope = 0.03 * t * t;
            Expect.Covers(slope / (1 + slope), result.Sensitivities[t]["slope"].FirstOrder, 0.005);
            Expect.Covers(1 / (1 + slope), result.Sensitivities[t]["start"].Total, 0.005);
            Expect.Covers(0, result.Sensitivities[t]["gain"].Total, 0.001);
        }
    }
}
