using System.Globalization;

namespace LatticeGen.Core;

/// <summary>Numbers as text that is the same in every culture and on every runtime.</summary>
internal static class NumberText
{
    public static string Of(long value) => value.ToString(CultureInfo.InvariantCulture);

    /// <summary>The first of 15, 16 and 17 digits that reads back exactly. The "R" format differs between runtimes.</summary>
    public static string Of(double value)
    {
        string text = "";
        foreach (string format in (ReadOnlySpan<string>)["g15", "g16", "g17"])
        {
            text = value.ToString(format, CultureInfo.InvariantCulture);
            if (TryParse(text, out double parsed) && parsed == value) break;
        }

        return text;
    }

    public static string Join(string separator, IEnumerable<double> values) => string.Join(separator, values.Select(Of));

    public static string Join(string separator, IEnumerable<int> values) => string.Join(separator, values.Select(value => Of(value)));

    public static bool TryParse(string text, out double value) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value);

    public static bool TryParse(string text, out long value) =>
        long.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out value);

    /// <summary>Text from a file, made short and printable enough for a one-line message.</summary>
    public static string Quote(string text) =>
        "'" + string.Concat(text.Take(40).Select(c => char.IsControl(c) ? '?' : c)) + (text.Length > 40 ? "...'" : "'");
}
