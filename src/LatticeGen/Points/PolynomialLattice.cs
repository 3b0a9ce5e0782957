using System.Collections.Immutable;
using System.Runtime.InteropServices;
using LatticeGen.Core;

namespace LatticeGen;

/// <summary>
/// A polynomial lattice in base 2: point n has the coordinates n(x) q_j(x) / p(x), expanded to 53 binary digits.
/// A polynomial is written as its value at 2, so x^4 + x^3 + 1 is 25.
/// </summary>
public sealed class PolynomialLattice : PointSet, IEquatable<PolynomialLattice>
{
    private const int Digits = 53;

    private readonly int[] q;
    private long[]? carries;

    /// <summary>A lattice of 2^m points, for any modulus of degree m in [1, 30], irreducible or not.</summary>
    /// <param name="modulus">The polynomial p.</param>
    /// <param name="q">The generating polynomials, each of degree below m.</param>
    public PolynomialLattice(int modulus, ReadOnlySpan<int> q)
        : this(
            new(modulus,
                CheckComponents(q, 1 << BinaryPolynomial.Degree(Require.InRange(modulus, 2, int.MaxValue, nameof(modulus))), nameof(q))))
    {
    }

    internal PolynomialLattice(GeneratingVector vector)
        : base(1 << BinaryPolynomial.Degree(vector.Modulus), vector.Components.Length) => (Modulus, q) = vector;

    /// <summary>The polynomial p.</summary>
    public int Modulus { get; }

    /// <summary>The degree m of the modulus.</summary>
    public int Degree => BinaryPolynomial.Degree(Modulus);

    /// <summary>The generating polynomials.</summary>
    public ImmutableArray<int> Q => ImmutableCollectionsMarshal.AsImmutableArray(q);

    internal override GeneratingVector Vector => new(Modulus, q);

    /// <summary>Whether p and q are the same.</summary>
    public static bool operator ==(PolynomialLattice? left, PolynomialLattice? right) => Equals(left, right);

    /// <summary>Whether p or q differs.</summary>
    public static bool operator !=(PolynomialLattice? left, PolynomialLattice? right) => !Equals(left, right);

    /// <summary>The lattice under a digital shift: the first 53 digits of a vector in [0, 1)^d are XORed onto every point.</summary>
    public ShiftedPolynomialLattice WithShift(ReadOnlySpan<double> shift) => new(this, CheckShift(shift).ToArray());

    /// <summary>Whether p and q are the same.</summary>
    public bool Equals(PolynomialLattice? other) => other?.Modulus == Modulus && q.AsSpan().SequenceEqual(other.q);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as PolynomialLattice);

    /// <inheritdoc/>
    public override int GetHashCode() => q.Aggregate(Modulus, HashCode.Combine);

    /// <summary>The modulus and the first few polynomials.</summary>
    public override string ToString() => $"p = {Modulus}, q = ({Abridged(q)})";

    internal override void Write(int start, PointLayout layout) => Write(start, layout, []);

    internal override ShiftedPolynomialLattice ShiftedBy(double[] uniforms) => new(this, uniforms);

    // The digits are linear in the bits of n, and counting flips a run of low bits: one XOR a coordinate.
    internal void Write(int start, PointLayout layout, ReadOnlySpan<double> shift)
    {
        long[] all = carries ??= ComputeCarries();
        int stride = Degree + 1;
        for (int j = 0; j < q.Length; j++)
        {
            ReadOnlySpan<long> flips = all.AsSpan(j * stride, stride);
            long digits = shift.IsEmpty ? 0 : (long)(shift[j] * (1L << Digits));
            for (int gray = start ^ (start >> 1); gray != 0; gray &= gray - 1) digits ^= flips[int.TrailingZeroCount(gray)];
            for (int i = 0; i < layout.Count; i++)
            {
                layout[i, j] = digits * DoubleDouble.Roundoff;
                digits ^= flips[int.TrailingZeroCount(start + i + 1)];
            }
        }
    }

    // [j, b] holds the digits of (1 + x + ... + x^b) q_j / p.
    private long[] ComputeCarries()
    {
        int degree = Degree;
        long[] result = new long[q.Length * (degree + 1)];
        for (int j = 0; j < q.Length; j++)
        {
            long window = 0, flipped = 0;
            for (int place = 1, remainder = q[j]; place < Digits + degree; place++)
            {
                int digit = (remainder <<= 1) >> degree;
                remainder ^= Modulus & -digit;
                window = (2 * window + digit) & ((1L << Digits) - 1);
                if (place >= Digits) result[j * (degree + 1) + place - Digits] = flipped ^= window;
            }
        }

        return result;
    }
}
