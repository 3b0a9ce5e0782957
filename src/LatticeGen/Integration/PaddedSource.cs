using LatticeGen.Core;

namespace LatticeGen;

/// <summary>A source of lattices whose points are extended by independent uniforms.</summary>
internal sealed class PaddedSource(PointSource leading, int dimension, int firstPoint = 0)
    : PointSource(Check(leading, dimension), leading.MaxPoints)
{
    internal override int LatticeDimension => leading.LatticeDimension;

    internal override int SetsPerReplication => leading.SetsPerReplication;

    internal override int MaxDrawsInFlight => leading.MaxDrawsInFlight;

    public static int Check(PointSource source, int dimension) =>
        Require.InRange(dimension, source.Dimension, Limits.MaxVariables, nameof(dimension));

    // Padding twice would read the same random streams twice.
    public override PointSource PadTo(int dimension) => leading.PadTo(Check(this, dimension));

    internal override PointSet Draw(long seed, int index, int? threads, CancellationToken cancellation) =>
        leading.Draw(seed, index, threads, cancellation);

    internal override PointSet Restore(GeneratingVector vector) => leading.Restore(vector);

    internal override PointSet Randomize(PointSet drawn, long seed, int index, bool shift) =>
        new PaddedPoints(leading.Randomize(drawn, seed, index, shift), drawn.N, Dimension, seed, index, firstPoint);

    internal override PointSource? Doubled() => leading.Doubled()?.PadTo(Dimension);

    // The new points take the next streams, so that their padding is independent of the old points'.
    internal override PointSource? Complement() => leading.Complement() is { } other ? new PaddedSource(other, Dimension, MaxPoints) : null;

    internal override string Describe() => $"{leading.Describe()}, padded to {Dimension}";
}
