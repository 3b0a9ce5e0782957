using System.Runtime.InteropServices;
using MathNet.Numerics.Statistics;

namespace LatticeGen.Benchmarks;

/// <summary>What 256 scrambles of 2^14 Sobol' points give on a problem. It is kept beside the build, since it takes seconds.</summary>
internal sealed class PeerRecord
{
    private const int Degree = 14, Scrambles = 256, BlockDegree = 6;

    private readonly double[] blocks;

    private PeerRecord(double[] blocks) => this.blocks = blocks;

    public Truth Truth => new(blocks.Mean(), Variance(League.Replications << Degree) * League.Replications / Scrambles);

    public static PeerRecord Of(TestProblem problem) =>
        new(Kept(problem, "means", () => Peer.Blocks(problem, Degree, Scrambles, BlockDegree)));

    /// <summary>Some figures of a problem, which are computed again only once its integrand has changed.</summary>
    public static double[] Kept(TestProblem problem, string kind, Func<double[]> compute)
    {
        double sum = new MonteCarlo(problem.Dimension, 4096)
            .Integrate(problem.Integrand, new() { Seed = 1, Measure = problem.Measure }).Value;
        string path = Path.Combine(AppContext.BaseDirectory, "peer", $"{problem.Name}-{kind}-{Fingerprint.Of<double>([sum])}");
        if (File.Exists(path)) return MemoryMarshal.Cast<byte, double>(File.ReadAllBytes(path).AsSpan()).ToArray();

        double[] figures = compute();
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.WriteAllBytes(path + ".part", MemoryMarshal.AsBytes(figures.AsSpan()));
        File.Move(path + ".part", path, overwrite: true);
        return figures;
    }

    /// <summary>The variance of the mean of 16 scrambles, for a power of two from 2^10 to 2^18 evaluations in all.</summary>
    public double Variance(int budget) =>
        blocks.Chunk(budget / League.Replications >> BlockDegree).Select(scramble => scramble.Average()).Variance() / League.Replications;
}
