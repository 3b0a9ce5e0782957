using LatticeGen.Core;

namespace LatticeGen;

/// <summary>
/// The median rule of Goda and L'Ecuyer, which needs no smoothness and no weights. One replication is the median
/// of the estimates of an odd number of unselected lattices, each with its own random prime, vector and shift.
/// </summary>
/// <remarks>
/// A median is not exactly unbiased, and the error bar measures only its spread. <c>Sample</c> gives one of the
/// unselected lattices; replication i uses those of the indices i * lattices onward.
/// </remarks>
public sealed class MedianRule : RuleSource
{
    /// <summary>The rule for a dimension and a size.</summary>
    /// <param name="d">The dimension, 1 to 100,000.</param>
    /// <param name="M">The most points in one lattice, 2 to 2^28.</param>
    /// <param name="lattices">The odd number of lattices under one median, at most 255.</param>
    public MedianRule(int d, int M, int lattices = 11)
        : base(Require.That(d, Checks.Dimension(d)), Require.That(M, Checks.MaxPoints(M)))
    {
        Lattices = Require.InRange(lattices, 1, 255, nameof(lattices));
        if (lattices % 2 == 0) throw Require.OutOfRange(nameof(lattices), $"lattices must be odd, but is {lattices}.");
    }

    /// <summary>The number of lattices under one median.</summary>
    public int Lattices { get; }

    internal override int SetsPerReplication => Lattices;

    internal override PointSet Draw(long seed, int index, int? threads, CancellationToken cancellation)
    {
        RandomStream primes = new(seed, Purpose.Modulus, index), components = new(seed, Purpose.Candidate, index);
        int n = Primes.Draw(MaxPoints, ref primes);
        int[] z = new int[Dimension];
        for (int j = 0; j < z.Length; j++) z[j] = j == 0 ? 1 : 1 + components.NextBelow(n - 1);
        return new Lattice(new GeneratingVector(n, z));
    }

    internal override PointSource? Doubled() =>
        2 * MaxPoints <= Limits.MaxPoints ? new MedianRule(Dimension, 2 * MaxPoints, Lattices) : null;

    internal override string Describe() => $"medians of {Lattices} lattices, d = {Dimension}, M = {MaxPoints}";
}
