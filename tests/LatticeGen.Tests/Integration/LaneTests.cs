using CsCheck;
using static System.Math;

namespace LatticeGen.Tests;

/// <summary>Each vector loop against plain scalar code, at every length.</summary>
public class LaneTests
{
    [Fact]
    public void UniformsAreThoseOfEachPointsOwnStream() =>
        Gen.Select(Gen.Long, Gen.Int[1, 7], Gen.Int[1, 100], Gen.Int[0, int.MaxValue - 101]).Holds(t =>
        {
            (long seed, int d, int count, int first) = t;
            PointSet set = new MonteCarlo(d, int.MaxValue).Sample(seed, 5);
            (double[] rows, double[] columns) = (new double[d * count], new double[d * count]);
            set.GetPoints(first, rows);
            set.GetBlock(first, columns);
            for (int i = 0; i < count; i++)
            {
                var random = new RandomStream(seed, Purpose.Uniforms, 5, first + i);
                for (int j = 0; j < d; j++)
                    Assert.Equal(random.NextDouble() is var u ? (u, u) : default, (rows[i * d + j], columns[j * count + i]));
            }
        }, 200);

    [Fact]
    public void AColumnGetsWhatEachOfItsValuesWouldAlone() =>
        Gen.Select(Gen.OneOf(Gen.Double[0, 1], Gen.Double[0, 1e-12]).Array[1, 70], Gen.Int[1, 8]).Holds(t =>
        {
            (double[] u, int order) = t;
            double[] quantiles = new double[u.Length];
            StandardNormal.InverseCdf(u, quantiles);
            Assert.Equal(u.Select(p => StandardNormal.InverseCdf(p)), quantiles);
            foreach (Periodization map in new[] { Periodization.Tent, Periodization.Korobov(order), Periodization.Sidi(order) })
            {
                (double[] mapped, double[] weights) = ([.. u], [.. u.Select(_ => 1.0)]);
                map.Apply(mapped, weights);
                Assert.Equal(u.Select(x => (map.Map(x, out double jacobian), jacobian)), mapped.Zip(weights));
            }
        });

    [Fact]
    public void SidisMapIsTheIntegralOfItsJacobianToRounding() =>
        Gen.Select(Gen.Int[1, 8], Gen.OneOf(Gen.Double[1e-3, 0.5], Gen.Double[1e-20, 1e-3])).Holds(t =>
        {
            (int order, double u) = t;
            double Area(double end) => end * MathNet.Numerics.Integrate.GaussLegendre(v => Pow(Sin(PI * end * v), order), 0, 1, order: 32);
            Expect.Close(Area(u) / (2 * Area(0.5)), Periodization.Sidi(order).Map(u, out double jacobian), 1e-14);
            Expect.Close(Pow(Sin(PI * u), order) / (2 * Area(0.5)), jacobian, 1e-14);
        }, 500);

    [Fact]
    public void ProductsAndTranspositionsOfABlockAreThePlainOnes() =>
        Gen.Select(Gen.Int[1, 11], Property.AnyOf(1, 7, 8, 16, 41, 48), Gen.Bool, Gen.Double[-1, 1].Array[11 * 48]).Holds(t =>
        {
            (int d, int count, bool isTriangular, double[] values) = t;
            double[] block = values[..(d * count)], products = new double[block.Length], turned = new double[block.Length];
            double[][] rows = [.. Enumerable.Range(0, d).Select(k => values.Skip(13 * k).Take(isTriangular ? k + 1 : d).ToArray())];
            BlockProduct.Rows(values, rows, block, products);
            Transposition.Apply(block, d, turned);
            for (int k = 0; k < block.Length; k++)
            {
                (int j, int i) = DivRem(k, count);
                Assert.Equal(
                    rows[j].Index().Aggregate(values[j], (sum, entry) => sum + entry.Item * block[entry.Index * count + i]), products[k]);
                Assert.Equal(block[k], turned[i * d + j]);
            }
        }, 200);

    [Theory]
    [InlineData(1, 3)]
    [InlineData(2, 8)]
    [InlineData(7, 11)]
    [InlineData(52, 16)]
    [InlineData(129, 9)]
    [InlineData(1500, 2)]
    public void TheSineSeriesIsItsPlainSum(int d, int count)
    {
        var random = new Random(d);
        double[] z = [.. Enumerable.Range(0, d * count).Select(_ => random.NextDouble() - 0.5)], path = new double[z.Length];
        Measure.BrownianMotion(d, 3, d > 1024 ? PathConstruction.PrincipalComponents : PathConstruction.SineSeries).Apply(
            [.. z], path, new double[count]);
        double Mode(int k, int step) =>
            Sqrt(3.0 / d / (2 * d + 1)) * Sin((2 * k + 1.0) * step * PI / (2 * d + 1)) / Sin((2 * k + 1) * PI / (4 * d + 2));
        for (int at = 0; at < z.Length; at++)
            Expect.Close(Enumerable.Range(0, d).Sum(k => Mode(k, at / count + 1) * z[k * count + at % count]), path[at], 0, 1e-13);
    }

    [Fact]
    public void TheSineSeriesHasThePrincipalComponentsUpToSignAndNeedsEqualSteps()
    {
        double[] Component(PathConstruction construction, int k)
        {
            double[] path = new double[12];
            Measure.BrownianMotion(12, 2, construction).Map([.. path.Select((_, j) => j == k ? 0.9 : 0.5)], path);
            return Array.ConvertAll(path, w => w * Sign(path[0]));
        }

        for (int k = 0; k < 12; k++)
        {
            foreach ((double old, double fast) in Component(PathConstruction.PrincipalComponents, k).Zip(
                Component(PathConstruction.SineSeries, k)))
            {
                Expect.Close(old, fast, 0, 1e-11);
            }
        }

        Expect.Refusal("equal steps from 0, but times[0] is 1", () => Measure.BrownianMotion([1, 3], PathConstruction.SineSeries));
    }

    [Fact]
    public void EveryPieceOfWorkIsDoneOnceHoweverTheCallsNest()
    {
        int[] done = new int[6];
        for (int round = 0; round < 300; round++)
        {
            Workers.For(
                2, 2, (i, token) => Workers.For(3, 3, (j, _) => Interlocked.Increment(ref done[3 * i + j]), token), CancellationToken.None);
        }

        Assert.All(done, count => Assert.Equal(300, count));
    }
}
