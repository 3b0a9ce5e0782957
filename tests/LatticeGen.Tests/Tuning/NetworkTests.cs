using CsCheck;
using static System.Math;

namespace LatticeGen.Tests;

/// <summary>The arithmetic of a learned model, against plain formulas in double precision.</summary>
public class NetworkTests
{
    [Fact]
    public void AProductIsThePlainSumInEitherLayoutAndWritesNothingElse() =>
        Gen.Select(Gen.Int[1, 20], Gen.Int[1, 40], Gen.Int[1, 5], Gen.Bool, Gen.Int).Holds(t =>
        {
            (int m, int k, int n, var random) = (t.Item1, t.Item2, Singles.Width * t.Item3, new Random(t.Item5));
            (float[] a, float[] b, float[] c) = (Draw(m * k, random), Draw(k * n, random), new float[m * n + 1]);
            Strided left = t.Item4 ? Strided.ByRows(a, m, k) : Strided.ByRows(a, k, m).Transposed;
            Singles.Product(left, b, n, c);
            for (int at = 0; at < m * n; at++)
            {
                double sum =
                    Enumerable.Range(0, k).Sum(l => (double)a[at / n * left.RowStride + l * left.ColumnStride] * b[l * n + at % n]);
                Expect.Close(sum, c[at], 0, 1e-5);
            }

            Assert.Equal(0, c[^1]);
        });

    [Fact]
    public void GradientsAgreeWithFiniteDifferences() => Gen.Select(Gen.Int[1, 3], Gen.Int[1, 9], Gen.Int).Holds(t =>
    {
        (int points, var random) = (t.Item2, new Random(t.Item3));
        int[] widths = [8, .. Enumerable.Repeat(16, t.Item1), 8];
        float[][] weights = [.. widths.Zip(widths.Skip(1), (before, after) => Draw(before * after, random))];
        (float[] inputs, float[] slopes) = (Draw(points * 8, random), Draw(points * 8, random));
        float[][] gradients = Array.ConvertAll(weights, layer => new float[layer.Length]);
        var network = new Network(widths, weights, points);
        float[] outputs = [.. network.Forward(Strided.ByRows(inputs, points, 8), keepsSlopes: true)];
        network.Backward(Strided.ByRows(inputs, points, 8), slopes, gradients);

        double[][] exact = Array.ConvertAll(weights, layer => Array.ConvertAll(layer, weight => (double)weight));
        double[] Outputs() => [.. inputs.Chunk(8).SelectMany(point => Plain(exact, [.. point.Select(x => (double)x)]))];
        Assert.All(Outputs().Zip(outputs), pair => Expect.Close(pair.First, pair.Second, 1e-4, 1e-4));
        for (int probe = 0; probe < 12 * exact.Length; probe++)
        {
            int layer = probe % exact.Length, at = random.Next(exact[layer].Length);
            double LossAfter(double step)
            {
                exact[layer][at] = weights[layer][at] + step;
                return Outputs().Zip(slopes, (output, slope) => output * slope).Sum();
            }

            Expect.Close((LossAfter(1e-5) - LossAfter(-1e-5)) / 2e-5, gradients[layer][at], 1e-3, 1e-3);
            LossAfter(0);
        }
    }, 30);

    [Fact]
    public void TheEigenvectorsBecomeOrthonormalAndDiagonalize()
    {
        const int Size = 16;
        float[] matrix = [.. Draw(40 * Size, new(1)).Select((x, k) => x * MathF.Pow(0.8f, k % Size) + 0.3f * (k / Size % 2))];
        var basis = new Eigenbasis(Size);
        basis.Observe(matrix);
        for (int step = 0; step < 200; step++) basis.Refresh();
        float[][] vectors = [.. basis.Rows.Chunk(Size)];
        double[][] images = Array.ConvertAll(vectors, vector => matrix.Chunk(Size).Select(row => Dot(row, vector)).ToArray());
        for (int i = 0; i < Size; i++)
        {
            for (int j = 0; j <= i; j++) Expect.Close(i == j ? 1 : 0, Dot(vectors[i], vectors[j]), 0, 1e-4);
            for (int j = 0; j < i; j++) Expect.Close(0, Dense.Dot(images[i], images[j]), 0, 1e-3);
        }

        static double Dot(float[] a, float[] b) => a.Zip(b, (x, y) => (double)x * y).Sum();
    }

    private static float[] Draw(int count, Random random) => [.. Enumerable.Range(0, count).Select(_ => random.NextSingle() - 0.5f)];

    private static double[] Plain(double[][] weights, double[] values)
    {
        foreach (double[] layer in weights)
        {
            int width = layer.Length / values.Length;
            double[] sums = [.. Enumerable.Range(0, width).Select(j => values.Select((x, i) => x * layer[i * width + j]).Sum())];
            values = layer == weights[^1] ? sums : [1, .. sums.Skip(1).Select(x => x * (1 + x / Sqrt(1 + x * x)) / 2)];
        }

        return values;
    }
}
