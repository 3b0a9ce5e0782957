namespace LatticeGen.Core;

/// <summary>Polynomials over GF(2) of degree at most 30, each written as its value at 2.</summary>
internal static class BinaryPolynomial
{
    /// <summary>The degree, or -1 for zero. It is read from the exponent of the exact double.</summary>
    public static int Degree(int p) => p == 0 ? -1 : (int)(BitConverter.DoubleToInt64Bits(p) >> 52) - 1023;

    /// <summary>a * b mod modulus, for b of lower degree than the modulus.</summary>
    public static int Multiply(int a, int b, int modulus)
    {
        int top = 1 << Degree(modulus), product = 0;
        for (; a != 0; a >>= 1)
        {
            product ^= b & -(a & 1);
            b <<= 1;
            if ((b & top) != 0) b ^= modulus;
        }

        return product;
    }

    public static bool IsIrreducible(int p)
    {
        for (int divisor = 2; 2 * Degree(divisor) <= Degree(p); divisor++)
        {
            if (Multiply(p, 1, divisor) == 0) return false;
        }

        return p >= 2;
    }

    /// <summary>Uniform on the irreducible polynomials of a degree, by rejection.</summary>
    public static int DrawIrreducible(int degree, ref RandomStream random)
    {
        while (true)
        {
            int p = (1 << degree) + random.NextBelow(1 << degree);
            if (IsIrreducible(p)) return p;
        }
    }

    /// <summary>The number of trailing zero bits of n > 0: counting up to n flips one bit more than that.</summary>
    public static int TrailingZeros(int n) => Degree(n & -n);
}
