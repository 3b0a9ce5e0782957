using BenchmarkDotNet.Attributes;
using MathNet.Numerics.Distributions;

namespace LatticeGen.Benchmarks;

/// <summary>Sampling, blocks of 1,024 points at d = 20, and 4,096 normal quantiles.</summary>
public class Points
{
    private static readonly RuleSpec Spec = new(d: 20, alpha: 1, gammaDecay: 2, M: 65536);
    private static readonly LatticeTable Table = LatticeTable.Create(Spec, seed: 1);
    private static readonly OnlineRule Online = new(Spec) { MaxThreads = 1 };

    private readonly Random random = new();
    private readonly ShiftedLattice points = Table.Sample(seed: 1, index: 0);
    private readonly double[] buffer = GC.AllocateArray<double>(20 * 1024, pinned: true), shift = new double[20];
    private readonly double[] quantiles = new double[4096];
    private readonly double[] probabilities = Uniforms(4096);

    [Benchmark]
    public void Fill() => buffer.AsSpan().Fill(0.5);

    [Benchmark]
    public void Block() => points.GetBlock(1000, buffer);

    [Benchmark]
    public void Rows() => points.GetPoints(1000, buffer);

    [Benchmark]
    public ShiftedLattice SampleOnline() => Online.Sample(random);

    [Benchmark]
    public ShiftedLattice SampleTable() => Table.Sample(random);

    [Benchmark]
    public Lattice SampleTableIntoSpan() => Table.Sample(random, shift);

    [Benchmark]
    public void MathNetQuantiles()
    {
        for (int i = 0; i < quantiles.Length; i++) quantiles[i] = Normal.InvCDF(0, 1, probabilities[i]);
    }

    [Benchmark]
    public void Quantiles() => StandardNormal.InverseCdf(probabilities, quantiles);

    private static double[] Uniforms(int count)
    {
        var random = new Random(1);
        return [.. Enumerable.Range(0, count).Select(_ => random.NextDouble())];
    }
}
