using BenchmarkDotNet.Attributes;

namespace LatticeGen.Benchmarks;

/// <summary>A table of 64 entries, and two replications of an integrand that takes about 10 microseconds.</summary>
public class Threads
{
    private static readonly RuleSpec Spec = new(d: 20, alpha: 2, gammaDecay: 3, M: 65536);
    private static readonly LatticeTable Small = LatticeTable.Create(new(d: 20, alpha: 1, gammaDecay: 2, M: 4096), seed: 1);

    [Benchmark]
    public LatticeTable TableOnOne() => LatticeTable.Create(Spec, 1, maxThreads: 1);

    [Benchmark]
    public LatticeTable TableOnTwo() => LatticeTable.Create(Spec, 1, maxThreads: 2);

    /// <summary>What the machine gives two threads that share nothing.</summary>
    [Benchmark(OperationsPerInvoke = 2)]
    public void TwoTablesAtOnce() => Parallel.Invoke(() => TableOnOne(), () => TableOnOne());

    [Benchmark]
    public Estimate CostlyOnOne() => Integrate(1);

    [Benchmark]
    public Estimate CostlyOnTwo() => Integrate(2);

    internal static Estimate Integrate(int threads, int replications = 2, IProcessGroup? processes = null) => Small.Integrate(x =>
    {
        double y = 0;
        for (int step = 0; step < 500; step++) y = Math.Sin(y + x[step % 20]);
        return y;
    }, new() { Replications = replications, Seed = 1, MaxThreads = threads, Processes = processes });

    [Benchmark]
    public ShiftedLattice CbcOnOne() => Cbc(threads: 1);

    [Benchmark]
    public ShiftedLattice CbcOnTwo() => Cbc(threads: 2);

    private static ShiftedLattice Cbc(int threads)
    {
        var spec = new RuleSpec(d: 100, alpha: 1, gammaDecay: 2, M: 1048573)
        {
            Search = RuleSearch.ComponentByComponent,
            Prime = PrimeChoice.Fixed,
        };
        return new OnlineRule(spec) { MaxThreads = threads }.Sample(seed: 1, index: 0);
    }
}
