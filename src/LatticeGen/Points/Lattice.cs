using System.Collections.Immutable;
using System.Runtime.InteropServices;
using LatticeGen.Core;

namespace LatticeGen;

/// <summary>The rank-1 lattice of the points ({n z_1 / N}, ..., {n z_d / N}) for n = 0 to N - 1.</summary>
/// <remarks>A coordinate is the double nearest to (n z_j mod N) / N, for every N up to 2^31 - 1.</remarks>
public sealed class Lattice : PointSet, IEquatable<Lattice>
{
    private readonly int[] z;

    /// <summary>A lattice with any number of points, prime or not.</summary>
    /// <param name="n">The number of points, at least 2.</param>
    /// <param name="z">The generating vector, each component in [0, N).</param>
    public Lattice(int n, ReadOnlySpan<int> z)
        : this(new(n, CheckComponents(z, Require.InRange(n, 2, int.MaxValue, nameof(n)), nameof(z))))
    {
    }

    internal Lattice(GeneratingVector vector)
        : base(vector.Modulus, vector.Components.Length) => z = vector.Components;

    /// <summary>The generating vector.</summary>
    public ImmutableArray<int> Z => ImmutableCollectionsMarshal.AsImmutableArray(z);

    internal override GeneratingVector Vector => new(N, z);

    /// <summary>Whether N and z are the same.</summary>
    public static bool operator ==(Lattice? left, Lattice? right) => Equals(left, right);

    /// <summary>Whether N or z differs.</summary>
    public static bool operator !=(Lattice? left, Lattice? right) => !Equals(left, right);

    /// <summary>As <see cref="PointSet.GetPoints"/>, under a shift in [0, 1)^d that the caller holds. Allocates nothing.</summary>
    public void GetPoints(int start, Span<double> points, ReadOnlySpan<double> shift) =>
        LatticeWalk.Write(N, z, CheckShift(shift), start, Rows(start, points));

    /// <summary>As <see cref="PointSet.GetBlock"/>, under a shift in [0, 1)^d that the caller holds. Allocates nothing.</summary>
    public void GetBlock(int start, Span<double> block, ReadOnlySpan<double> shift) =>
        LatticeWalk.Write(N, z, CheckShift(shift), start, Columns(start, block));

    /// <summary>The lattice moved by a vector in [0, 1)^d, modulo 1.</summary>
    public ShiftedLattice WithShift(ReadOnlySpan<double> shift) => new(this, CheckShift(shift).ToArray());

    /// <summary>Whether N and z are the same.</summary>
    public bool Equals(Lattice? other) => other?.N == N && z.AsSpan().SequenceEqual(other.z);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Lattice);

    /// <inheritdoc/>
    public override int GetHashCode() => z.Aggregate(N, HashCode.Combine);

    /// <summary>N and the first few components.</summary>
    public override string ToString() => $"N = {N}, z = ({Abridged(z)})";

    internal override void Write(int start, PointLayout layout) => LatticeWalk.Write(N, z, [], start, layout);

    internal override ShiftedLattice ShiftedBy(double[] uniforms) => new(this, uniforms);
}
