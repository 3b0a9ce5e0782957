extern alias generator;

using BenchmarkDotNet.Attributes;
using InCompiler = generator::LatticeGen.Core;

namespace LatticeGen.Benchmarks;

/// <summary>
/// One draw with r = 100 on one thread, kernel table included. How much is dropped varies, so a time is the mean of 16 draws.
/// </summary>
public class Selection
{
    private const int Draws = 16;

    private readonly OnlineRule first = Rule(65521, 20, 1, 2), wide = Rule(65521, 100, 1, 2), large = Rule(1048573, 20, 1, 2);
    private readonly OnlineRule smooth = Rule(65521, 20, 2, 3), fractional = Rule(65521, 20, 1.5, 3), equal = Rule(65521, 20, 1, 0);
    private readonly InCompiler.RuleModel inCompiler;

    public Selection()
    {
        var space = new InCompiler.SpaceParameters(InCompiler.Family.Korobov, 20, 1, 2, null);
        inCompiler = new(new(space, 65521, 0.5, null, 100, generator::LatticeGen.PrimeChoice.Fixed), new(space));
    }

    [Benchmark]
    public double FirstPlain() => Plain.Select(65521, 20, 1, 2, 100);

    [Benchmark(OperationsPerInvoke = Draws)]
    public int First() => Select(first);

    [Benchmark(OperationsPerInvoke = Draws)]
    public int InGenerator() => Enumerable.Range(0, Draws).Sum(i => inCompiler.Select(1, i, 1, default).Components[1]);

    [Benchmark(OperationsPerInvoke = Draws)]
    public int EqualWeights() => Select(equal);

    [Benchmark]
    public double WidePlain() => Plain.Select(65521, 100, 1, 2, 100);

    [Benchmark(OperationsPerInvoke = Draws)]
    public int Wide() => Select(wide);

    [Benchmark]
    public double LargePlain() => Plain.Select(1048573, 20, 1, 2, 100);

    [Benchmark(OperationsPerInvoke = Draws)]
    public int Large() => Select(large);

    [Benchmark]
    public double SmoothPlain() => Plain.Select(65521, 20, 2, 3, 100);

    [Benchmark(OperationsPerInvoke = Draws)]
    public int Smooth() => Select(smooth);

    [Benchmark(OperationsPerInvoke = Draws)]
    public int Fractional() => Select(fractional);

    private static OnlineRule Rule(int n, int d, double alpha, double decay) =>
        new(new(d, alpha, decay, n) { Candidates = 100, Prime = PrimeChoice.Fixed }) { MaxThreads = 1 };

    private static int Select(OnlineRule rule) => Enumerable.Range(0, Draws).Sum(i => rule.Select(1, i).Z[1]);
}
