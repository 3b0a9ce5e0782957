namespace LatticeGen.Core;

/// <summary>
/// The unevaluated sum Hi + Lo, about 106 bits. Only IEEE +, -, * and / are used, so that results have the same
/// bits on every platform, which Math.Exp and Math.Log do not promise.
/// </summary>
internal readonly record struct DoubleDouble(double Hi, double Lo)
{
    /// <summary>The unit roundoff of a double, 2^-53.</summary>
    public const double Roundoff = 1.0 / (1L << 53);

    /// <summary>2^27 + 1, which splits a double into halves whose products are exact (Dekker).</summary>
    public const double Splitter = 134217729.0;

    private static readonly DoubleDouble Ln2 = 2 * Atanh((DoubleDouble)1 / 3);

    public static implicit operator DoubleDouble(double value) => new(value, 0);

    public static DoubleDouble operator -(DoubleDouble a) => new(-a.Hi, -a.Lo);

    public static DoubleDouble operator -(DoubleDouble a, DoubleDouble b) => a + -b;

    public static DoubleDouble operator +(DoubleDouble a, DoubleDouble b)
    {
        DoubleDouble high = Sum(a.Hi, b.Hi);
        return Sum(high.Hi, high.Lo + (a.Lo + b.Lo));
    }

    public static DoubleDouble operator *(DoubleDouble a, DoubleDouble b)
    {
        DoubleDouble high = Product(a.Hi, b.Hi);
        return Sum(high.Hi, high.Lo + (a.Hi * b.Lo + a.Lo * b.Hi));
    }

    public static DoubleDouble operator /(DoubleDouble a, DoubleDouble b)
    {
        double first = a.Hi / b.Hi;
        return Sum(first, (a - b * first).Hi / b.Hi);
    }

    /// <summary>The natural logarithm of a positive, finite x.</summary>
    public static DoubleDouble Log(DoubleDouble x)
    {
        int exponent = 0;
        for (; x.Hi > 1.5; exponent++) x = new(x.Hi / 2, x.Lo / 2);
        for (; x.Hi < 0.75; exponent--) x = new(x.Hi * 2, x.Lo * 2);
        return Ln2 * exponent + 2 * Atanh((x - 1) / (x + 1));
    }

    /// <summary>e^x: zero below e^-600 and infinite above e^600.</summary>
    public static DoubleDouble Exp(DoubleDouble x)
    {
        if (Math.Abs(x.Hi) > 600) return x.Hi < 0 ? 0 : double.PositiveInfinity;
        int exponent = (int)Math.Round(x.Hi / Ln2.Hi);
        DoubleDouble rest = x - Ln2 * exponent, sum = 1;
        for (int k = 24; k >= 1; k--) sum = 1 + sum * rest / k;
        return sum * PowerOfTwo(exponent);
    }

    /// <summary>2^exponent, for an exponent in [-1022, 1023].</summary>
    public static double PowerOfTwo(int exponent) => BitConverter.Int64BitsToDouble((long)(exponent + 1023) << 52);

    /// <summary>Sums by halving, so that rounding grows with the logarithm of the length.</summary>
    public static DoubleDouble PairwiseSum(ReadOnlySpan<DoubleDouble> terms) => terms.Length switch
    {
        0 => 0,
        1 => terms[0],
        int n => PairwiseSum(terms.Slice(0, n / 2)) + PairwiseSum(terms.Slice(n / 2)),
    };

    private static DoubleDouble Sum(double a, double b)
    {
        double sum = a + b, fromB = sum - a;
        return new(sum, (a - (sum - fromB)) + (b - fromB));
    }

    // Exact while both factors are below 1e300.
    private static DoubleDouble Product(double a, double b)
    {
        double product = a * b, aScaled = Splitter * a, bScaled = Splitter * b;
        double aHigh = aScaled - (aScaled - a), aLow = a - aHigh;
        double bHigh = bScaled - (bScaled - b), bLow = b - bHigh;
        return new(product, aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow);
    }

    // For |x| <= 1/3.
    private static DoubleDouble Atanh(DoubleDouble x)
    {
        DoubleDouble square = x * x, sum = 0;
        for (int k = 69; k >= 1; k -= 2) sum = sum * square + (DoubleDouble)1 / k;
        return sum * x;
    }
}
