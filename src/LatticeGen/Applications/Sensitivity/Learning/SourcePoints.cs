using System.Collections.Concurrent;
using LatticeGen.Core;

namespace LatticeGen;

/// <summary>Random points in a measure's own uniform or normal variables. Safe to share between threads.</summary>
/// <remarks>A study's journal holds calls at its lattices' points, so their weights and their map must never change.</remarks>
internal sealed class SourcePoints(int d, bool isNormal)
{
    // The weight of a variable is this over the root of its place. Later ones are not searched for, as that would take too long.
    private const double FirstWeight = 0.3;
    private const int MostSearched = 512;

    private readonly ConcurrentDictionary<int, Lazy<TunedRule>> rules = [];

    private readonly TuningData plain = new(isNormal, new(isNormal), [.. Enumerable.Repeat(TuningData.Tent, d)])
    {
        Weights = [.. Enumerable.Range(1, d).Select(j => j <= MostSearched ? Dense.Round(FirstWeight / Math.Sqrt(j), 2) : 0)],
    };

    /// <summary>A shifted lattice, of the least prime size that is at least this.</summary>
    public PointSet Lattice(int points, long seed, int index, CancellationToken cancellation)
    {
        int size = Math.Max(points, 2);
        while (!Primes.IsPrime(size)) size++;
        TunedRule Select() => TunedRule.Select(plain with { Points = size }, threads: 1, cancellation);
        return rules.GetOrAdd(size, _ => new(Select)).Value.Sample(seed, index, cancellation);
    }

    /// <summary>Independent points.</summary>
    public PointSet Independent(int points, long seed, int index) => new PaddedPoints(null, points, d, seed, index);

    public void Visit(PointSet set, BlockVisitor visitor, CancellationToken cancellation) =>
        TunedPipeline.Visit(set, TunedPipeline.Front(plain), visitor, cancellation);

    /// <summary>A column for each variable.</summary>
    public double[][] Columns(PointSet set, CancellationToken cancellation) =>
        TunedPipeline.Variables(set, TunedPipeline.Front(plain), [.. Enumerable.Range(0, d)], cancellation);
}
