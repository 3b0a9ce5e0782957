using System.Runtime.CompilerServices;

namespace LatticeGen.Core;

/// <summary>The integers modulo N &lt; 2^31, so that a sum of two residues fits a uint and a product a long.</summary>
internal sealed class IntegerRing(int n) : Ring(n, n, mirrored: true)
{
    [MethodImpl(Lanes.Hot)]
    public override int Multiply(int a, int b) => (int)((long)a * b % Modulus);

    [MethodImpl(Lanes.Hot)]
    public override void Multiples(int factor, int first, Span<int> destination)
    {
        int residue = Multiply(factor, first), n = Modulus;
        for (int i = 0; i < destination.Length; i++)
        {
            destination[i] = residue;
            residue = Reduce(residue + (factor - n), n);
        }
    }

    // Shoup's method: with factor / N in 32-bit fixed point, the quotient is short by at most one.
    [MethodImpl(Lanes.Hot)]
    public override void Scale(ReadOnlySpan<int> source, int factor, Span<int> destination)
    {
        int n = Modulus;
        ulong ratio = ((ulong)factor << 32) / (ulong)n;
        for (int i = 0; i < destination.Length; i++)
        {
            int value = source[i];
            destination[i] = Reduce(value * factor - (int)(((uint)value * ratio) >> 32) * n - n, n);
        }
    }

    /// <summary>Brings a value in [-n, n) into [0, n) without a branch.</summary>
    [MethodImpl(Lanes.Inline)]
    public static int Reduce(int value, int n) => value + (n & (value >> 31));
}
