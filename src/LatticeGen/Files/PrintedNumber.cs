using System.Globalization;
using System.Text.RegularExpressions;

namespace LatticeGen;

/// <summary>Numbers as other programs print and read them, with a decimal point in every locale.</summary>
internal static partial class PrintedNumber
{
    /// <summary>The shortest text that reads back exactly.</summary>
    public static string Of(double value) => double.IsFinite(value)
        ? value.ToString("R", CultureInfo.InvariantCulture)
        : double.IsNaN(value) ? "nan" : value > 0 ? "inf" : "-inf";

    /// <summary>Also reads Fortran's 1.0D+03 and 1.0+100, and the usual spellings of NaN and infinity.</summary>
    public static bool TryParse(string text, out double value)
    {
        if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value)) return true;
        if (Fortran().Match(text) is { Success: true } parts)
            return TryParse($"{parts.Groups["digits"].Value}e{parts.Groups["power"].Value}", out value);
        bool isInfinite = Infinite().IsMatch(text);
        value = !isInfinite ? double.NaN : text[0] == '-' ? double.NegativeInfinity : double.PositiveInfinity;
        return isInfinite || NotANumber().IsMatch(text);
    }

    // An exponent of three digits takes the letter's place.
    [GeneratedRegex(@"^(?<digits>[-+]?([0-9]+\.?[0-9]*|\.[0-9]+))([dDqQ](?<power>[-+]?[0-9]+)|(?<=\.[0-9]*)(?<power>[-+][0-9]{3}))$")]
    private static partial Regex Fortran();

    [GeneratedRegex(@"^[-+]?(inf|infinity|\u221E|1\.#inf0*)$", RegexOptions.IgnoreCase)]
    private static partial Regex Infinite();

    [GeneratedRegex(@"^[-+]?(nan[qs]?(\(\w*\))?|na|1\.#(ind|[qs]nan)0*)$", RegexOptions.IgnoreCase)]
    private static partial Regex NotANumber();
}
