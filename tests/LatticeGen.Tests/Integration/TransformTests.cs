using CsCheck;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Integration;

namespace LatticeGen.Tests;

public class TransformTests
{
    private const double Inf = double.PositiveInfinity;

    private static readonly OnlineRule Plane = new(new(d: 2, alpha: 2, gammaDecay: 0, M: 4096));
    private static readonly Periodization[] Smooth =
        [.. Enumerable.Range(1, 8).SelectMany(order => new[] { Periodization.Korobov(order), Periodization.Sidi(order) })];

    // Quantiles from mpmath.
    [Theory]
    [InlineData(5e-324, -38.4674056171443463)]
    [InlineData(1e-300, -37.0470962993611992)]
    [InlineData(1e-100, -21.2734535609653243)]
    [InlineData(1e-20, -9.26234008979840758)]
    [InlineData(1.3887943864964021e-11, -6.65790464350110358)]
    [InlineData(1e-08, -5.61200124417478873)]
    [InlineData(0.001, -3.09023230616781354)]
    [InlineData(0.0749, -1.44023826752796366)]
    [InlineData(0.0751, -1.43882539275253998)]
    [InlineData(0.3, -0.524400512708040816)]
    [InlineData(0.4999999999, -2.5066284820303539e-10)]
    [InlineData(0.5, 0)]
    [InlineData(0.925, 1.43953147093845623)]
    [InlineData(0.9999999999999999, 8.20953615160138686)]
    public void NormalQuantilesMatchReferenceValues(double p, double expected) =>
        Expect.Close(expected, StandardNormal.InverseCdf(p), 1e-15);

    [Fact]
    public void BatchesOfEveryLengthMatchSingleQuantilesAndMathNet() =>
        Gen.OneOf(Gen.Double[1e-9, 1 - 1e-9],
            Gen.Double[1, 300].Select(e => Math.Pow(10, -e))).Array[Gen.OneOf(Gen.Int[0, 40], Gen.Int[500, 1100])].Holds(p =>
        {
            double[] quantiles = new double[p.Length];
            StandardNormal.InverseCdf(p, quantiles);
            Assert.Equal(p.Select(StandardNormal.InverseCdf), quantiles);
            Assert.All(p.Zip(quantiles), pair => Expect.Close(Normal.InvCDF(0, 1, pair.First), pair.Second, 3e-15));
        }, 300);

    [Fact]
    public void EachPeriodizationIsTheIntegralOfItsJacobian() => Assert.All(Smooth, map => Assert.All([1e-6, 0.1, 0.5, 0.77, 1], u =>
        Expect.Close(GaussLegendreRule.Integrate(t => Jacobian(map, t), 0, u, 32), map.Map(u, out _), 1e-13)));

    [Fact]
    public void PeriodizationsHaveTheirTextbookForms()
    {
        Assert.Equal([0, 0.5, 1, 0.5, 0], new[] { 0, 0.25, 0.5, 0.75, 1 }.Select(u => Periodization.Tent.Map(u, out _)));
        Expect.Close(3 * 0.09 - 2 * 0.027, Periodization.Korobov(1).Map(0.3, out _), 1e-15);
        Expect.Close(0.3 - Math.Sin(0.6 * Math.PI) / (2 * Math.PI), Periodization.Sidi(2).Map(0.3, out _), 1e-15);
    }

    [Fact]
    public void PeriodizationRestoresTheFastRate()
    {
        Estimate With(Periodization? map) => Plane.Integrate(x => Math.Exp(x[0] + x[1]), new() { Seed = 1, Periodization = map });
        double exact = (Math.E - 1) * (Math.E - 1);
        Assert.InRange(With(null).StandardError, 1e-5, 1e-2);
        Expect.Covers(exact, With(Periodization.Tent), 1e-5);
        Expect.Covers(exact, With(Periodization.Korobov(3)), 1e-9);
        Expect.Covers(exact, With(Periodization.Sidi(4)), 1e-10);
    }

    [Fact]
    public void ASmoothPeriodizationKeepsWeightOffASingularBoundary() => Expect.Close(
        4,
        Plane.Integrate(x => 1 / Math.Sqrt(x[0] * (1 - x[1])),
            new() { Seed = 1, RandomShift = false, Periodization = Periodization.Korobov(6) }).Value, 1e-6);

    [Fact]
    public void NoMeasureMakesAnInfinityOrANaN()
    {
        const int D = 40;
        double[] Same(double value) => [.. Enumerable.Repeat(value, D)];
        Measure[] measures =
        [
            Measure.Box(Same(-Inf), Same(Inf)), Measure.Box(Same(1), Same(Inf)), Measure.Box(Same(-Inf), Same(1)),
            Measure.Uniform(Same(-1), Same(3)),
            Measure.Gaussian(D), .. Enum.GetValues<PathConstruction>().Select(construction => Measure.BrownianMotion(D, 2, construction)),
        ];
        Periodization[] maps = [Periodization.Tent, .. Smooth];
        foreach (double u in new[] { 0, 1e-300, 1e-15, 0.5, 1 - 1e-16, 1 }.SelectMany(u => maps.Select(map => map.Map(u, out _)).Append(u)))
        {
            double[] x = new double[D];
            Assert.All(measures, measure => Assert.True(double.IsFinite(measure.Map(Same(u), x)) && x.All(double.IsFinite)));
        }
    }

    [Theory]
    [InlineData(-Inf, Inf, 1)]
    [InlineData(0, Inf, 0.5)]
    [InlineData(-Inf, 1, 0.8413447460685429)]
    [InlineData(-1, 1, 0.6826894921370859)]
    [InlineData(2, 2, 0)]
    public void BoxesGiveTheIntegral(double lower, double upper, double mass) => Expect.Covers(
        3 * mass,
        Plane.Integrate(x => Normal.PDF(0, 1, x[0]),
            new() { Seed = 1, Periodization = Periodization.Tent, Measure = Measure.Box([lower, 4], [upper, 7]) }), 1e-5);

    [Fact]
    public void UniformAndIndependentGaussiansGiveMeans()
    {
        IntegrationOptions options = new() { Seed = 1, Periodization = Periodization.Tent };
        Expect.Covers(11, Plane.Integrate(x => x[0] * x[1], options with { Measure = Measure.Uniform([1, 4], [3, 7]) }), 1e-4);
        Expect.Covers(
            5 * -3, Plane.Integrate(x => x[0] * x[0] * x[1], options with { Measure = Measure.Gaussian([1, -3], [2, 0.5]) }), 1e-2);
    }

    [Theory]
    [InlineData(PathConstruction.Steps)]
    [InlineData(PathConstruction.Bridge)]
    [InlineData(PathConstruction.PrincipalComponents)]
    public void PathsHaveBrownianCovariance(PathConstruction construction) => Gen.Double[0.01, 2].Array[1, 13].Holds(steps =>
    {
        double[] times = [.. steps.Select((_, i) => steps[..(i + 1)].Sum())];
        CheckCovariance(Measure.BrownianMotion(times, construction), (i, j) => Math.Min(times[i], times[j]));
    }, 30);

    [Theory]
    [InlineData(Factorization.PrincipalComponents)]
    [InlineData(Factorization.Cholesky)]
    public void SingularAndBadlyScaledCovariancesAreKept(Factorization factorization) =>
        Gen.Select(Gen.Int[1, 7], Gen.Int[1, 8], Gen.Int).Holds(input =>
    {
        (int d, int rank, var random) = (input.Item1, input.Item2, new Random(input.Item3));
        double[][] rows =
            [.. Enumerable.Range(0, d).Select(_ => random.Next(9) == 0 ? 0 : Math.Pow(10, random.Next(-8, 9))).Select(
                scale => Enumerable.Range(0, rank).Select(_ => scale * (random.NextDouble() - 0.5)).ToArray())];
        double[,] covariance = new double[d, d];
        for (int k = 0; k < d * d; k++) covariance[k / d, k % d] = rows[k / d].Zip(rows[k % d], (a, b) => a * b).Sum();
        CheckCovariance(Measure.Gaussian(new double[d], covariance, factorization), (i, j) => covariance[i, j]);
    }, 200);

    [Fact]
    public void TheFirstCoordinatesCarryWhatEachConstructionSays()
    {
        Assert.Equal([0.25, 0.5, 0.75, 1], Factor(Measure.BrownianMotion(4, 1))[0].Select(x => Math.Round(x, 12)));
        double[] lengths =
            [.. Factor(Measure.BrownianMotion(9, 1, PathConstruction.PrincipalComponents)).Select(column => column.Sum(x => x * x))];
        Assert.Equal(lengths.OrderDescending(), lengths);
        Assert.Equal(
            [2, 1, 0, 3],
            Factor(Measure.Gaussian([0, 0], new double[,] { { 4, 2 }, { 2, 10 } }, Factorization.Cholesky)).SelectMany(c => c).Select(
                x => Math.Round(x, 12)));
    }

    [Fact]
    public void BlocksAreMappedLikeSinglePoints()
    {
        var rule = new OnlineRule(new(5, 1, 1, 30_000));
        Measure measure = Measure.BrownianMotion(5, 1, PathConstruction.PrincipalComponents);
        Estimate oneByOne = rule.Integrate(u =>
        {
            Span<double> x = stackalloc double[5];
            return measure.Map(u, x) * x[1] * x[4];
        }, new() { Seed = 1, Replications = 2 });
        Assert.Equal(oneByOne, rule.Integrate(x => x[1] * x[4], new() { Seed = 1, Replications = 2, Measure = measure }));
    }

    [Fact]
    public void BadDomainsAreRefusedByName()
    {
        Expect.Refusal("swapped: lower[1]", () => Measure.Box([0, 2], [1, 1]));
        Expect.Refusal("upper[0]", () => Measure.Box([0], [double.NaN]));
        Expect.Refusal("volume", () => Measure.Box([0, 0], [1e200, 1e200]));
        Expect.Refusal("not symmetric", () => Measure.Gaussian([0, 0], new double[,] { { 1, 0.5 }, { 0.4, 1 } }));
        Expect.Refusal("not positive semi-definite", () => Measure.Gaussian([0, 0], new double[,] { { 1, 2 }, { 2, 1 } }));
        Expect.Refusal(
            "not positive semi-definite",
            () => Measure.Gaussian([0, 0, 0], new double[,] { { 1, 0.9, -0.9 }, { 0.9, 1, 0.9 }, { -0.9, 0.9, 1 } }));
        Expect.Refusal("covariance[0, 0]", () => Measure.Gaussian([0], new[,] { { double.NaN } }));
        Expect.Refusal("times[1]", () => Measure.BrownianMotion([1, 1]));
        Expect.Refusal("p[0]", () => StandardNormal.InverseCdf(double.NaN));
    }

    private static double Jacobian(Periodization map, double u)
    {
        map.Map(u, out double jacobian);
        return jacobian;
    }

    // The map is linear in the normal variables, so column k is the image of one deviation in variable k.
    private static double[][] Factor(Measure measure) => [.. Enumerable.Range(0, measure.Dimension).Select(k =>
    {
        double[] x = new double[measure.Dimension];
        measure.Map([.. x.Select((_, j) => j == k ? 0.8413447460685429 : 0.5)], x);
        return x;
    })];

    private static void CheckCovariance(Measure measure, Func<int, int, double> expected)
    {
        double[][] columns = Factor(measure);
        for (int k = 0, d = measure.Dimension; k < d * d; k++)
        {
            Expect.Close(
                expected(k / d, k % d), columns.Sum(column => column[k / d] * column[k % d]), 0,
                1e-12 * Math.Sqrt(expected(k / d, k / d) * expected(k % d, k % d)));
        }
    }
}
