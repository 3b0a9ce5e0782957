using System.Globalization;

namespace LatticeGen.Core;

/// <summary>Numbers as text that is the same in every culture and on every runtime.</summary>
internal static class NumberText
{
    public static string Of(long value) => value.ToString(CultureInfo.InvariantCulture);

    /// <summary>The first of 15, 16 and 17 digits that reads back exactly, laid out as .NET's "g" format does.</summary>
    public static string Of(double value)
    {
        if (double.IsNaN(value)) return "NaN";
        if (BitConverter.DoubleToInt64Bits(value) < 0) return "-" + Of(Math.Abs(value));
        if (value is 0 or double.PositiveInfinity) return value == 0 ? "0" : "Infinity";
        for (int count = 15; ; count++)
        {
            (string digits, int exponent) = ExactDecimal.Digits(value, count);
            if (count < 17 && ExactDecimal.ToDouble(digits, exponent + 1 - count) != value) continue;
            digits = digits.TrimEnd('0');
            if (exponent < -4 || exponent >= count) return WithPoint(digits, 1) + Power(exponent, 2);
            return exponent < 0
                ? "0." + new string('0', -exponent - 1) + digits
                : WithPoint(digits.PadRight(exponent + 1, '0'), exponent + 1);
        }
    }

    /// <summary>A finite value that is not negative, as "0.00e+0" and its like give it: to 15 digits first, then half up.</summary>
    public static string Scientific(double value, int decimals, int exponentDigits)
    {
        (string digits, int exponent) = value > 0 ? ExactDecimal.Digits(value, 15) : (new string('0', 15), 0);
        long leading = digits.Take(decimals + 2).Aggregate(0L, (sum, digit) => 10 * sum + digit - '0');
        string kept = Of((leading + 5) / 10).PadLeft(decimals + 1, '0');
        return WithPoint(kept.Substring(0, decimals + 1), 1) + Power(exponent + kept.Length - decimals - 1, exponentDigits);
    }

    public static string Join(string separator, IEnumerable<double> values) => string.Join(separator, values.Select(Of));

    public static string Join(string separator, IEnumerable<int> values) => string.Join(separator, values.Select(value => Of(value)));

    /// <summary>Reads what .NET's NumberStyles.Float does, correctly rounded.</summary>
    public static bool TryParse(string text, out double value)
    {
        text = text.Trim();
        double size = Unsigned(WithoutSign(text)) ?? -1;
        value = size < 0 ? 0 : text[0] == '-' ? -size : size;
        return !(size < 0);
    }

    public static bool TryParse(string text, out long value) =>
        long.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out value);

    /// <summary>Text from a file, made short and printable enough for a one-line message.</summary>
    public static string Quote(string text) =>
        "'" + string.Concat(text.Take(40).Select(c => char.IsControl(c) ? '?' : c)) + (text.Length > 40 ? "...'" : "'");

    private static string WithPoint(string digits, int before) => digits.Length > before ? digits.Insert(before, ".") : digits;

    private static string Power(int exponent, int least) => (exponent < 0 ? "e-" : "e+") + Of(Math.Abs(exponent)).PadLeft(least, '0');

    private static string WithoutSign(string text) => text.Length > 0 && text[0] is '-' or '+' ? text.Substring(1) : text;

    private static bool AreDigits(string text) => text.Length > 0 && text.All(c => c is >= '0' and <= '9');

    private static double? Unsigned(string text)
    {
        if (text.Equals("NaN", StringComparison.OrdinalIgnoreCase)) return double.NaN;
        if (text.Equals("Infinity", StringComparison.OrdinalIgnoreCase)) return double.PositiveInfinity;
        string[] halves = text.Split(['e', 'E'], 2), parts = halves[0].Split(['.'], 2);
        string digits = string.Concat(parts), power = halves.Length == 2 ? WithoutSign(halves[1]) : "0";
        if (!AreDigits(digits) || !AreDigits(power)) return null;
        long exponent = power.Aggregate(0L, (sum, digit) => Math.Min(10 * sum + digit - '0', int.MaxValue));
        if (halves.Length == 2 && halves[1][0] == '-') exponent = -exponent;
        return ExactDecimal.ToDouble(digits, exponent - (digits.Length - parts[0].Length));
    }
}
