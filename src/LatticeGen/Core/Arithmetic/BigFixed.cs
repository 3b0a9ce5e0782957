using System.Numerics;

namespace LatticeGen.Core;

/// <summary>
/// A fixed-point number with 704 binary places, for the constants of a kernel. They are computed once per
/// smoothness, from series that cancel by several hundred bits.
/// </summary>
internal readonly struct BigFixed(BigInteger scaled)
{
    private const int Places = 704;

    private readonly BigInteger scaled = scaled;

    public static BigFixed Pi => 16 * OddSeries(5, -1) - 4 * OddSeries(239, -1);

    public static implicit operator BigFixed(int value) => new(new BigInteger(value) << Places);

    public static BigFixed operator +(BigFixed a, BigFixed b) => new(a.scaled + b.scaled);

    public static BigFixed operator -(BigFixed a, BigFixed b) => new(a.scaled - b.scaled);

    public static BigFixed operator -(BigFixed a) => new(-a.scaled);

    public static BigFixed operator *(BigFixed a, BigFixed b) => new((a.scaled * b.scaled) >> Places);

    public static BigFixed operator *(int a, BigFixed b) => new(a * b.scaled);

    public static BigFixed operator /(BigFixed a, BigFixed b) => new((a.scaled << Places) / b.scaled);

    public static BigFixed operator /(BigFixed a, int b) => new(a.scaled / b);

    public static BigFixed operator >>(BigFixed a, int places) => new(a.scaled >> places);

    /// <summary>Exact for a value of at least 2^-12.</summary>
    public static BigFixed From(double value) => new(new BigInteger(value * DoubleDouble.PowerOfTwo(64)) << (Places - 64));

    /// <summary>ln(k / (k - 1)) for k >= 2.</summary>
    public static BigFixed LogStep(int k) => 2 * OddSeries(2 * k - 1, 1);

    /// <summary>e^x for x in [0, 256].</summary>
    public static BigFixed Exp(BigFixed x)
    {
        const int Halvings = 24;
        BigFixed small = x >> Halvings, term = 1, sum = 1;
        for (int k = 1; !term.scaled.IsZero; k++) sum += term = term * small / k;
        for (int k = 0; k < Halvings; k++) sum *= sum;
        return sum;
    }

    public BigFixed Times(BigInteger factor) => new(scaled * factor);

    /// <summary>Rounds a value below 2^800 to within 2^-104 of itself, or 2^-200 if that is more.</summary>
    public DoubleDouble ToDoubleDouble()
    {
        // In exact 40-bit pieces, because runtimes round BigInteger to double differently.
        var pieces = new List<double>();
        BigInteger rest = BigInteger.Abs(scaled) >> (Places - 200);
        for (int exponent = -200; !rest.IsZero; exponent += 40, rest >>= 40)
            pieces.Add((long)(rest & ((1L << 40) - 1)) * DoubleDouble.PowerOfTwo(exponent));
        DoubleDouble sum = 0;
        foreach (double piece in pieces) sum += piece;
        return scaled.Sign < 0 ? -sum : sum;
    }

    // atanh(1/q) for sign 1, atan(1/q) for sign -1.
    private static BigFixed OddSeries(int q, int sign)
    {
        BigFixed power = (BigFixed)1 / q, sum = 0;
        for (int k = 1; !power.scaled.IsZero; k += 2, power /= sign * q * q) sum += power / k;
        return sum;
    }
}
