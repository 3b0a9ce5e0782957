using System.Collections.Immutable;
using System.Runtime.InteropServices;

namespace LatticeGen;

/// <summary>The points {n z / N + shift}. Under a uniform shift, the mean of f over them is an unbiased estimate.</summary>
/// <remarks>n z mod N is exact, and a coordinate is within 2^-52 of its true value, modulo 1.</remarks>
public sealed class ShiftedLattice : PointSet
{
    internal ShiftedLattice(Lattice lattice, double[] shift)
        : base(lattice.N, lattice.Dimension) => (Lattice, Shift) = (lattice, ImmutableCollectionsMarshal.AsImmutableArray(shift));

    /// <summary>The lattice before the shift.</summary>
    public Lattice Lattice { get; }

    /// <summary>The shift, in [0, 1)^d.</summary>
    public ImmutableArray<double> Shift { get; }

    internal override void Write(int start, PointLayout layout) => LatticeWalk.Write(N, Lattice.Z.AsSpan(), Shift.AsSpan(), start, layout);
}
