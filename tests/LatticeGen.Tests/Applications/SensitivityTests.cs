using CsCheck;
using LatticeGen.TestHost;

namespace LatticeGen.Tests;

public class SensitivityTests : Scratch
{
    private static readonly IntegrationOptions Seeded = new() { Seed = 1, MaxEvaluations = 20_000 };

    [Fact]
    public void ALinearModelSharesOutItsSquaresAtAnyMeanAndScale() =>
        Gen.Select(Gen.Double[0.1, 3].Array[1, 5], Property.AnyOf(0, 1e9), Property.AnyOf(1e-120, 1, 1e120)).Holds(t =>
        {
            (double[] deviations, double mean, double scale) = t;
            int d = deviations.Length;
            var options = Seeded with { Measure = Measure.Gaussian(new double[d], deviations) };
            SobolIndices indices = Sensitivity.Analyze(d, x => scale * (mean + x.ToArray().Sum()), options);
            double variance = deviations.Sum(s => s * s);
            Expect.Close(variance * scale * scale, indices.Variance.Value, 0.01);
            Expect.Close(mean * scale, indices.Mean.Value, 1e-15, 0.01 * scale);
            for (int j = 0; j < d; j++)
            {
                Assert.All([indices.FirstOrder[j], indices.Total[j]], index =>
                {
                    Assert.InRange(index.HalfWidth, 0, 0.03);
                    Expect.Close(deviations[j] * deviations[j] / variance, index.Value, 0, 3 * index.HalfWidth + 1e-6);
                });
            }
        }, 12);

    [Fact]
    public void AGroupHoldsItsInteractionAndEveryCallIsCounted()
    {
        long calls = 0;
        var options = Seeded with
        {
            Measure = Measure.Uniform([-Math.PI, -Math.PI, -Math.PI, 0], Examples.Filled(4, Math.PI)),
            MaxEvaluations = 100_000,
        };
        SobolIndices indices = Sensitivity.AnalyzeGroups(4, x => 0 * calls++ + Examples.Ishigami(x), [[0, 2], [3]], options);
        Expect.Covers(1 - Examples.IshigamiIndices()[1], indices.FirstOrder[0], 1e-3);
        Expect.Covers(1 - Examples.IshigamiIndices()[1], indices.Total[0], 1e-3);
        Assert.Equal((0, 0, EstimateWarnings.None), (indices.FirstOrder[1].Value, indices.Total[1].Value, indices.Warnings));
        Assert.Equal(calls, indices.Mean.Evaluations);
        Assert.InRange(calls, 90_000, 100_000);
        Assert.Matches(@"^variables +first order +total\r?\nx\[0\], x\[2\] +0\.55\d+ \+/- ", indices.ToString());
    }

    [Fact]
    public void AConstantModelSaysSoEvenWithRounding()
    {
        SobolIndices indices = Sensitivity.Analyze(
            2, x => 7 * (Math.Pow(Math.Sin(x[0]), 2) + Math.Pow(Math.Cos(x[0]), 2)), new() { AbsoluteTolerance = 0.01 });
        Assert.True(indices is { IsConstant: true, Variance.Value: 0, Total: [{ Value: 0 }, { Value: 0 }], Mean.Evaluations: <= 65536 });
        Assert.Contains("no variance", indices.ToString());
    }

    // More components than one set of functions of means may have, at sizes from 1e-100 to 1e100.
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void EachStepOfASeriesHasItsOwnIndicesFromOneSetOfCalls(bool skips)
    {
        const int Steps = 701;
        long calls = 0;
        void Series(ReadOnlySpan<double> x, Span<double> y)
        {
            calls++;
            for (int t = 1; t < Steps; t++) y[t] = Math.Pow(10, (t - 350) / 3.5) * (x[0] + t / 350.0 * x[1]);
            y[0] = skips && x[1] > 0.9 ? double.NaN : 7 * (Math.Pow(Math.Sin(x[0]), 2) + Math.Pow(Math.Cos(x[0]), 2));
        }

        var options = Seeded with { MaxEvaluations = 1400, OnFailure = skips ? FailurePolicy.Skip : FailurePolicy.Stop };
        SobolIndices[] all = Sensitivity.Analyze(["start", "slope"], Steps, Series, options);
        Assert.True(all[0] is { IsConstant: true, Converged: true, Total: [{ Value: 0 }, { Value: 0 }] });
        Expect.Close(7, all[0].Mean.Value, 1e-14);
        Assert.Equal(calls, all[^1].Mean.Evaluations);
        foreach (int t in (int[])[1, 350, 700])
        {
            double slope = Math.Pow(t / 350.0 * (skips ? 0.9 : 1), 2);
            Expect.Covers(slope / (1 + slope), all[t]["slope"].Total, 0.05);
            Expect.Covers(1 / (1 + slope), all[t]["Start"].FirstOrder, 0.05);
        }
    }

    [Fact]
    public void AConstantOutputDoesNotHoldUpATolerance()
    {
        SobolIndices[] all = Sensitivity.AnalyzeGroups(
            ["r", "R", "h"], 2, (x, y) => y[1] = x[0] + x[1] + x[2], [("inner", ["r"]), ("outer", ["R", "h"])],
            new() { Seed = 1, AbsoluteTolerance = 0.02 });
        Assert.True(all is [{ IsConstant: true }, { Converged: true, Names: ["inner", "outer"], Mean.Evaluations: < 20_000 }]);
        Expect.Covers(2 / 3.0, all[1]["outer"].Total, 0.01);
        Assert.Matches(@"\nouter +0\.6\d+ ", all[1].ToString());
    }

    // The second output differs from 0 at one call alone, which is a C and so adds nothing to the variance.
    [Fact]
    public void AnOutputThatShowsNoVarianceGetsNoInterval()
    {
        (int calls, int rare) = (0, 0);
        double[] before = new double[4];
        void Model(ReadOnlySpan<double> x, Span<double> y)
        {
            bool isMixed = x[0] == before[2] && x[1] == before[1];
            (y[0], y[1]) = (x[0], ++calls > 100 && isMixed && rare++ == 0 ? 1 : 0);
            before = [before[2], before[3], .. x];
        }

        SobolIndices indices = Sensitivity.Analyze(2, 2, Model, Seeded with { MaxEvaluations = 400 })[1];
        Assert.True(indices is { IsConstant: false, Converged: false });
        Assert.All(indices.FirstOrder.Concat(indices.Total), index => Assert.True(index is { Value: 0, HasErrorEstimate: false }));
    }

    [Fact]
    public void TheLeastEvaluationsCountCalls()
    {
        var options = new IntegrationOptions { Seed = 1, AbsoluteTolerance = 0.1, MinEvaluations = 5000, MaxEvaluations = 8000 };
        Assert.InRange(Sensitivity.Analyze(2, x => x[0] + x[1], options).Mean.Evaluations, 5000, 8000);
    }

    [Theory]
    [InlineData("usual")]
    [InlineData("thorough")]
    [InlineData("least")]
    public void ACheckpointOfAnEarlierReleaseResumes(string kind)
    {
        File.Copy(Repository.Data($"version4-indices-{kind}.checkpoint"), PathOf("run"));
        IntegrationOptions options = kind switch
        {
            "usual" => new() { MaxEvaluations = 1200, OnFailure = FailurePolicy.Skip },
            "thorough" => new() { MaxEvaluations = 400, Effort = Effort.Thorough },
            _ => new() { AbsoluteTolerance = 0.1, MinEvaluations = 1000 },
        };
        long calls = 0;
        options = options with { CheckpointPath = PathOf("run") };
        SobolIndices indices = Sensitivity.Analyze(2, x => 0 * calls++ + x[0] + x[0] * x[1], options);
        Expect.Covers(4 / 31.0, indices.Total[1], 0.05);
        Assert.InRange(calls, 1, indices.Mean.Evaluations - 100);
    }

    [Fact]
    public void BadInputIsRefusedByName()
    {
        Integrand model = x => x[0];
        Expect.Refusal("'a' is used twice", () => Sensitivity.Analyze(["a", "a"], model));
        Expect.Refusal("names[1] has no name", () => Sensitivity.Analyze(["a", " "], model));
        Expect.Refusal("no 'c'. There are a, b", () => Sensitivity.AnalyzeGroups(["a", "b"], model, [("all", ["a", "c"])]));
        Expect.Refusal("1 to 4999 outputs", () => Sensitivity.Analyze(9, 5000, (_, _) => { }));
        Assert.Equal(1, Assert.Throws<NonFiniteIntegrandException>(() => Sensitivity.Analyze(1, 2, (_, y) => y[1] = double.NaN)).Component);
        Expect.Refusal("independent variables", () => Sensitivity.Analyze(2, model, new() { Measure = Measure.BrownianMotion(2, 1) }));
        Expect.Refusal("groups[1] has no variables", () => Sensitivity.AnalyzeGroups(2, model, [[0], []]));
        Expect.Refusal("groups[0]", () => Sensitivity.AnalyzeGroups(2, model, [[2]]));
        Expect.Refusal("MaxEvaluations is 10", () => Sensitivity.Analyze(2, model, new() { MaxEvaluations = 10 }));
        Assert.Equal(
            2,
            Assert.Throws<NonFiniteIntegrandException>(
                () => Sensitivity.Analyze(2, x => x[0] > 0.999 ? double.NaN : x[0], Seeded)).Point.Length);
    }
}
