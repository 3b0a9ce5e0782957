using System.Collections.Immutable;
using System.Runtime.InteropServices;
using LatticeGen.Core;

namespace LatticeGen;

/// <summary>
/// A shifted lattice of 2^m points in radical-inverse order, so that its first 2^k points are a shifted lattice too, for
/// every k. Read as far as needed, and best stop at a power of two.
/// </summary>
/// <remarks>Point i is {phi(i) z + shift}, where phi mirrors the binary digits of i about the point. It is exact.</remarks>
public sealed class ShiftedSequence : PointSet
{
    private const int Digits = 53;
    private const long Fraction = (1L << Digits) - 1;

    internal ShiftedSequence(Lattice lattice, double[] shift)
        : base(lattice.N, lattice.Dimension) => (Lattice, Shift) = (lattice, ImmutableCollectionsMarshal.AsImmutableArray(shift));

    /// <summary>The whole lattice, before the shift.</summary>
    public Lattice Lattice { get; }

    /// <summary>The shift, in [0, 1)^d.</summary>
    public ImmutableArray<double> Shift { get; }

    /// <summary>{shift + z / n} for a power of two n, exactly, where the shift is a multiple of 2^-53.</summary>
    internal static double Moved(double shift, int z, int n) => At(shift, z, (1L << Digits) / n);

    internal override void Write(int start, PointLayout layout)
    {
        ReadOnlySpan<int> z = Lattice.Z.AsSpan();
        long mirrored = 0;
        for (int bit = 0; start >> bit != 0; bit++) mirrored |= (long)((start >> bit) & 1) << (Digits - 1 - bit);
        for (int i = 0; i < layout.Count; i++)
        {
            for (int j = 0; j < z.Length; j++) layout[i, j] = At(Shift[j], z[j], mirrored);

            // Counting flips a run of low bits, which are the high ones here.
            int flipped = 1 + int.TrailingZeroCount(start + i + 1);
            mirrored ^= ((1L << flipped) - 1) << (Digits - flipped);
        }
    }

    // The product may wrap round: only its last 53 bits count.
    private static double At(double shift, int z, long place) =>
        (((long)(shift * (1L << Digits)) + place * z) & Fraction) * DoubleDouble.Roundoff;
}
