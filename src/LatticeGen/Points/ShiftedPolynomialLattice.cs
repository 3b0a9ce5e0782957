using System.Collections.Immutable;
using System.Runtime.InteropServices;

namespace LatticeGen;

/// <summary>A polynomial lattice whose points have the binary digits of a shift XORed onto theirs.</summary>
public sealed class ShiftedPolynomialLattice : PointSet
{
    internal ShiftedPolynomialLattice(PolynomialLattice lattice, double[] shift)
        : base(lattice.N, lattice.Dimension) => (Lattice, Shift) = (lattice, ImmutableCollectionsMarshal.AsImmutableArray(shift));

    /// <summary>The lattice before the shift.</summary>
    public PolynomialLattice Lattice { get; }

    /// <summary>The digital shift, in [0, 1)^d.</summary>
    public ImmutableArray<double> Shift { get; }

    internal override void Write(int start, PointLayout layout) => Lattice.Write(start, layout, Shift.AsSpan());
}
