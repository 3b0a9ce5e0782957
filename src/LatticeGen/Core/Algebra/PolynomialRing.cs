using System.Runtime.CompilerServices;

namespace LatticeGen.Core;

/// <summary>The binary polynomials modulo p. Multiplication by a constant is linear in the bits.</summary>
internal sealed class PolynomialRing(int modulus) : Ring(modulus, 1 << BinaryPolynomial.Degree(modulus), mirrored: false)
{
    public int Degree { get; } = BinaryPolynomial.Degree(modulus);

    public override int Multiply(int a, int b) => BinaryPolynomial.Multiply(a, b, Modulus);

    [MethodImpl(Lanes.Hot)]
    public override void Multiples(int factor, int first, Span<int> destination)
    {
        Span<int> carries = stackalloc int[32];
        for (int bit = 0, image = factor, flipped = 0; bit < Degree; bit++, image = Multiply(2, image)) carries[bit] = flipped ^= image;
        int residue = Multiply(first, factor);
        for (int i = 0; i < destination.Length; i++)
        {
            destination[i] = residue;
            residue ^= carries[BinaryPolynomial.TrailingZeros(first + i + 1)];
        }
    }

    [MethodImpl(Lanes.Hot)]
    public override void Scale(ReadOnlySpan<int> source, int factor, Span<int> destination)
    {
        // The image of every value of each of the four bytes.
        Span<int> images = stackalloc int[4 * 256];
        for (int bit = 0; bit < Degree; bit++, factor = Multiply(2, factor))
        {
            Span<int> table = images.Slice(bit / 8 * 256, 256);
            for (int low = 0, mask = 1 << (bit % 8); low < mask; low++) table[mask + low] = table[low] ^ factor;
        }

        for (int i = 0; i < destination.Length; i++)
        {
            int v = source[i];
            destination[i] = images[v & 255] ^ images[256 + ((v >> 8) & 255)] ^ images[512 + ((v >> 16) & 255)] ^ images[768 + (v >> 24)];
        }
    }
}
