using CsCheck;
using LatticeGen.TestHost;

namespace LatticeGen.Tests;

public class SensitivityTests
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

    [Fact]
    public void BadInputIsRefusedByName()
    {
        Integrand model = x => x[0];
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
