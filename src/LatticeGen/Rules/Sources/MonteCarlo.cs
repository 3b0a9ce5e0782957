using LatticeGen.Core;

namespace LatticeGen;

/// <summary>Plain Monte Carlo: every replication has its own independent uniform points.</summary>
/// <param name="d">The dimension, 1 to 1,000,000.</param>
/// <param name="n">The number of points in one replication.</param>
public sealed class MonteCarlo(int d, int n)
    : PointSource(Require.InRange(d, 1, Limits.MaxVariables, nameof(d)), Require.InRange(n, 1, int.MaxValue, nameof(n)))
{
    internal override bool IsUniformUnshifted => true;

    /// <inheritdoc/>
    public override PointSource PadTo(int dimension) => new MonteCarlo(PaddedSource.Check(this, dimension), MaxPoints);

    internal override PointSet Draw(long seed, int index, int? threads, CancellationToken cancellation) =>
        new PaddedPoints(null, MaxPoints, Dimension, seed, index);

    internal override PointSet Randomize(PointSet drawn, long seed, int index, bool shift) => drawn;

    internal override string Describe() => $"Monte Carlo, d = {Dimension}, n = {MaxPoints}";
}
