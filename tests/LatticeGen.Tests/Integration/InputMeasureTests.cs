using CsCheck;
using LatticeGen.TestHost;
using MathNet.Numerics.Distributions;

namespace LatticeGen.Tests;

public class InputMeasureTests
{
    [Fact]
    public void NoQuantileReachesTheIntegrandAsAnInfinity()
    {
        Func<double, double>[] quantiles =
        [
            new Normal().InverseCumulativeDistribution, new Cauchy().InverseCumulativeDistribution,
            new Pareto(1, 0.01 + 1).InverseCumulativeDistribution,
            new StudentT(0, 1, 3).InverseCumulativeDistribution, new Gamma(0.5, 2).InverseCumulativeDistribution,
            new Beta(2, 3).InverseCumulativeDistribution,
            u => Math.Log(u / (1 - u)), u => -MathF.Log(1 - (float)u),
        ];
        double[] point = new double[quantiles.Length];
        foreach (Measure measure in new[] { Measure.Marginals(quantiles),
            Measure.GaussianCopula(Examples.Equal(quantiles.Length, 0.9), quantiles) })
        {
            foreach (double u in new[] { 0, 1e-300, 1e-12, 0.5, 1 - 1e-12, 1 })
            {
                Assert.Equal(1, measure.Map(Examples.Filled(point.Length, u), point));
                Assert.All(point, x => Assert.True(double.IsFinite(x)));
            }
        }
    }

    [Fact]
    public void APointOfTheSimplexIsStrictlyInside() =>
        Gen.OneOf(Gen.Double[0, 1], Property.AnyOf(0.0, 1.0)).Array[1, 30].Holds(unit =>
        {
            double[] point = new double[unit.Length];
            Measure.Simplex(unit.Length).Map(unit, point);
            Assert.True(point.All(x => x > 0) && point.Sum() < 1);
        }, 500);

    [Fact]
    public void AProductMapsAsItsFactorsDo()
    {
        Measure[] all =
            [Measure.Gaussian([1], [2]), Measure.BrownianMotion(3, 1), Measure.Box([0], [double.PositiveInfinity]), Measure.Simplex(2)];
        Gen.Select(Property.AnyOf(all).Array[1, 3], Gen.Double[0.01, 0.99].Array[9]).Holds(t =>
        {
            (Measure[] factors, double[] unit) = t;
            int d = factors.Sum(factor => factor.Dimension), first = 0;
            (double[] whole, double[] parts, double weight) = (new double[d], new double[d], 1);
            foreach (Measure factor in factors)
            {
                weight *= factor.Map(unit.AsSpan(first, factor.Dimension), parts.AsSpan(first, factor.Dimension));
                first += factor.Dimension;
            }

            Expect.Close(weight, Measure.Product(factors).Map(unit.AsSpan(0, d), whole), 1e-15);
            Assert.Equal(parts, whole);
        });
    }

    [Fact]
    public void ATuningOnMarginalsServesAgain()
    {
        var options = new IntegrationOptions { Seed = 1, Measure = Measure.Marginals(u => -Math.Log(1 - u), u => u * u) };
        TunedRule rule = Integrator.Tune(2, x => x[0] * x[1], options with { MaxEvaluations = 8192 });
        Expect.Covers(2.0 / 3, rule.Integrate(x => x[0] * x[0] * x[1], options), 1e-4);
    }

    [Fact]
    public void BadInputIsRefusedByName()
    {
        Expect.Refusal("quantiles[1] must not fall", () => Measure.Marginals(u => u, u => -u));
        Expect.Refusal(
            "quantiles[0] must be finite inside (0, 1), but gives NaN at 0.9",
            () => Measure.Marginals(u => Math.Sqrt(0.8 - u) * -1).Map([0.9], [0]));
        Expect.Refusal("correlation[0, 0] must be 1", () => Measure.GaussianCopula(new double[,] { { 2 } }, u => u));
        Expect.Refusal("correlation must be 1 by 1", () => Measure.GaussianCopula(Examples.Equal(2, 0), u => u));
        Expect.Refusal("factors must have at least one", () => Measure.Product());
        Expect.Refusal("point[0] = NaN at (0.5)", () => Measure.Custom(1, (_, _) => 1).Map([0.5], [0]));
        Expect.Refusal("the weight -1", () => Measure.Custom(1, (_, _) => -1).Map([0.5], [0]));
    }
}
