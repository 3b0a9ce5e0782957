using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using BenchmarkDotNet.Attributes;

namespace LatticeGen.Benchmarks;

/// <summary>One replication of prod_j (1 + (x_j^2 - x_j + 1/6) / j^2) at d = 20, N = 1048573.</summary>
public class Integration
{
    private static readonly double[] Weights = [.. Enumerable.Range(1, 20).Select(j => 1.0 / (j * j))];
    private static readonly FixedRule Rule = new(new OnlineRule(new(20, 1, 2, 1048573) { Prime = PrimeChoice.Fixed }).Select(1, 0));
    private static readonly IntegrationOptions Once = new() { Replications = 1, Seed = 1 };
    private static readonly Integrand Function = Product;
    private static readonly double[] Ready = [.. Enumerable.Range(0, 128 * 20).Select(i => i * 0.618 % 1)];

    [Benchmark]
    public double PlainLoop() => Plain.Integrate(Rule.Lattice.N, [.. Rule.Lattice.Z], [.. Rule.Sample(1, 0).Shift], Function);

    [Benchmark]
    public double PointByPoint() => Rule.Integrate(Function, Once).Value;

    [Benchmark]
    public double Batches() => Rule.IntegrateBatch(Product, Once).Value;

    /// <summary>The limit of any point-by-point method: as many calls, on points that already exist.</summary>
    [Benchmark]
    public double IntegrandAlone()
    {
        double sum = 0;
        for (int i = 0; i < Rule.Lattice.N; i++) sum += Function(Ready.AsSpan(i % 128 * 20, 20));
        return sum;
    }

    private static double Product(ReadOnlySpan<double> x)
    {
        double product = 1;
        for (int j = 0; j < x.Length; j++) product *= 1 + (x[j] * x[j] - x[j] + 1.0 / 6) * Weights[j];
        return product;
    }

    private static void Product(PointBlock block, Span<double> values)
    {
        values.Fill(1);
        Span<Vector512<double>> products = MemoryMarshal.Cast<double, Vector512<double>>(values);
        for (int j = 0; j < block.Dimension; j++)
        {
            ReadOnlySpan<double> x = block[j];
            ReadOnlySpan<Vector512<double>> vectors = MemoryMarshal.Cast<double, Vector512<double>>(x)[..products.Length];
            Vector512<double> weight = Vector512.Create(Weights[j]), offset = Vector512.Create(1 + Weights[j] / 6);
            for (int i = 0; i < products.Length; i++) products[i] *= (vectors[i] * vectors[i] - vectors[i]) * weight + offset;
            for (int i = products.Length * Vector512<double>.Count; i < x.Length; i++)
                values[i] *= 1 + (x[i] * x[i] - x[i] + 1.0 / 6) * Weights[j];
        }
    }
}
