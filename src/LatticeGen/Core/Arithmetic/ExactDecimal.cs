using System.Globalization;
using System.Numerics;

namespace LatticeGen.Core;

/// <summary>
/// Correctly rounded conversion between doubles and decimal digits. A compiler on .NET Framework or Mono may host the
/// generator, and there the runtime's own conversions are off in the last place.
/// </summary>
internal static class ExactDecimal
{
    // A tie between two doubles has at most 768 digits, so all beyond these only say whether anything follows.
    private const int MostDigits = 800;

    private static readonly double[] Tens = [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

    /// <summary>The double nearest to digits times 10^exponent.</summary>
    public static double ToDouble(string digits, long exponent)
    {
        string kept = digits.TrimEnd('0');
        exponent += digits.Length - kept.Length;
        kept = kept.TrimStart('0');
        if (kept.Length == 0 || kept.Length + exponent < -330) return 0;
        if (kept.Length + exponent > 310) return double.PositiveInfinity;
        if (kept.Length > MostDigits) (kept, exponent) = (kept.Remove(MostDigits) + "1", exponent + kept.Length - MostDigits - 1);

        // One operation on two exact doubles rounds once.
        if (kept.Length <= 15 && Math.Abs(exponent) < Tens.Length)
        {
            double whole = long.Parse(kept, CultureInfo.InvariantCulture);
            return exponent < 0 ? whole / Tens[-exponent] : whole * Tens[exponent];
        }

        var number = BigInteger.Parse(kept, CultureInfo.InvariantCulture);

        // From a guess that is a little low, the last bit's exponent rises until 53 bits hold the value.
        int power = Math.Max((int)Math.Floor((kept.Length + exponent - 1) * 3.321928094887362) - 53, -1074);
        BigInteger mantissa;
        while ((mantissa = Rounded(number, -power, (int)exponent)) >= 1L << 53) power++;
        if (power > 971) return double.PositiveInfinity;
        return BitConverter.Int64BitsToDouble(((long)(power + 1074) << 52) + (long)mantissa);
    }

    /// <summary>So many leading digits of a positive, finite value, and the power of ten of the first.</summary>
    public static (string Digits, int Exponent) Digits(double value, int count)
    {
        long bits = BitConverter.DoubleToInt64Bits(value), fraction = bits & ((1L << 52) - 1);
        (long mantissa, int power) = bits >> 52 == 0 ? (fraction, -1074) : (fraction + (1L << 52), (int)(bits >> 52) - 1075);
        for (int exponent = (int)Math.Floor(Math.Log10(value) - 1e-9); ; exponent++)
        {
            string digits = Rounded(mantissa, power, count - 1 - exponent).ToString(CultureInfo.InvariantCulture);
            if (digits.Length == count) return (digits, exponent);
        }
    }

    // The whole number nearest to number 2^twos 10^tens; a tie goes to the even one.
    private static BigInteger Rounded(BigInteger number, int twos, int tens)
    {
        BigInteger over = (number << Math.Max(twos, 0)) * BigInteger.Pow(10, Math.Max(tens, 0));
        BigInteger under = BigInteger.Pow(10, Math.Max(-tens, 0)) << Math.Max(-twos, 0);
        BigInteger whole = BigInteger.DivRem(over, under, out BigInteger rest);
        int side = (2 * rest).CompareTo(under);
        return side > 0 || (side == 0 && !whole.IsEven) ? whole + 1 : whole;
    }
}
