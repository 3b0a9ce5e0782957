using System.Globalization;
using static System.FormattableString;

namespace LatticeGen.Reports;

/// <summary>Numbers as a report shows them, the same in every culture.</summary>
internal static class Shown
{
    // An error below this share of its value is only rounding, and would ask for digits that mean nothing.
    private const double Rounding = 1e-14;

    // A smaller share is easier to read as a power of ten.
    private const double LeastPercentage = 1e-4;

    // Below this, 250000 is easier to read than 2.5e+5.
    private const double WrittenOut = 1e7;

    private const int Digits = 6, MostDigits = 15;

    /// <summary>Down to the second digit of an error. With no error, a few digits.</summary>
    public static string Number(double value, double error = double.PositiveInfinity)
    {
        if (!double.IsFinite(value)) return double.IsNaN(value) ? "undefined" : PrintedNumber.Of(value);
        if (!double.IsFinite(error)) return Significant(value, Digits);
        if (error <= Rounding * Math.Abs(value)) return Exact(value);
        string digits = EstimateText.Digits(value + 0.0, error);
        if (Read(digits) == 0) return digits.Contains('e') ? "0" : digits.TrimStart('-');
        return digits.Contains("e+", StringComparison.Ordinal) && Math.Abs(value) < WrittenOut ? Exact(Read(digits)) : digits;
    }

    /// <summary>The same without zeros at the end, for a value that is known exactly.</summary>
    public static string Trimmed(double value, double error) =>
        double.IsFinite(value) ? Exact(Read(Number(value, error))) : Number(value);

    public static string Exact(double value)
    {
        if (!double.IsFinite(value)) return Number(value);
        (string plain, string scientific) = (Significant(value, MostDigits), Invariant($"{value:0.##############e+0}"));
        return Math.Abs(value) >= WrittenOut && scientific.Length < plain.Length ? scientific : plain;
    }

    /// <summary>To all its digits, so that no two numbers look alike.</summary>
    public static string InFull(double value) => Power(PrintedNumber.Of(value + 0.0));

    public static string Count(long count) => count.ToString("N0", CultureInfo.InvariantCulture);

    public static string Count(long count, string noun) => $"{Count(count)} {noun}{(count == 1 ? "" : "s")}";

    public static string Confidence(Estimate estimate) => EstimateText.Confidence(estimate);

    /// <summary>A probability to two digits, or to as many as tell it from 100%.</summary>
    public static string Share(double share) => share switch
    {
        <= 0 => "0%",
        < LeastPercentage => Significant(share, 2),
        < 0.99 => Significant(100 * share, 2) + "%",
        < 1 - Rounding => EstimateText.Digits(100 * share, 100 * (1 - share)).TrimEnd('0').TrimEnd('.') + "%",
        _ => "100%",
    };

    private static double Read(string number) => double.Parse(number, CultureInfo.InvariantCulture);

    private static string Significant(double value, int digits) =>
        Power((value + 0.0).ToString("g" + Core.NumberText.Of(digits), CultureInfo.InvariantCulture));

    // As an estimate's own text has it: 1e-5, and not 1E-05.
    private static string Power(string number) => number.Replace('E', 'e').Replace("e-0", "e-").Replace("e+0", "e+");
}
