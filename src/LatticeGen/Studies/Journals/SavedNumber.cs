using System.Text.RegularExpressions;

namespace LatticeGen;

/// <summary>A number in a cell that a spreadsheet has saved: perhaps rounded, with a decimal comma, or with thousands marked.</summary>
internal static partial class SavedNumber
{
    // Of the last digit that is shown. It is a little over a half, for a number that was rounded twice.
    private const double Rounding = 0.56;

    // A spreadsheet keeps 15 digits, and may pad them with zeros.
    private const double Kept = 1e-14;

    /// <summary>Whether the cell could be this number, as rounded to the digits that it shows.</summary>
    public static bool Shows(string cell, double exact) =>
        (PrintedNumber.TryParse(cell, out double value) && value.Equals(exact))
        || IsRounded(Plain(cell, decimalComma: false), exact) || IsRounded(Plain(cell, decimalComma: true), exact);

    /// <summary>Whether the cell is this number only if its comma marks decimals.</summary>
    public static bool HasDecimalComma(string cell, double exact) => cell.Contains(',') && !IsRounded(Plain(cell, false), exact);

    /// <summary>A number that a person has entered, or null. Where its one mark could be either kind, it must be the sheet's own.</summary>
    public static double? Entered(string cell, bool decimalComma)
    {
        if (SpreadsheetError().IsMatch(cell)) return double.NaN;
        bool endsInComma = cell.LastIndexOf(',') > cell.LastIndexOf('.');
        if (OneGroup().IsMatch(cell) && endsInComma != decimalComma) return null;
        bool hasOneMark = cell.Count(c => c is '.' or ',') <= 1;
        bool isComma = hasOneMark || (cell.Contains('.') && cell.Contains(',')) ? endsInComma : !endsInComma;
        if (!hasOneMark && !Grouped().IsMatch(cell)) return null;
        return PrintedNumber.TryParse(Plain(cell, isComma), out double value) ? value : null;
    }

    private static string Plain(string cell, bool decimalComma)
    {
        string bare = Spacing().Replace(cell, "");
        return decimalComma ? bare.Replace(".", "").Replace(',', '.') : bare.Replace(",", "");
    }

    private static bool IsRounded(string text, double exact)
    {
        if (!PrintedNumber.TryParse(text, out double value)) return false;
        if (Parts().Match(text) is not { Success: true, Groups: [_, var whole, var decimals, var power] }) return value.Equals(exact);

        // The zeros at the end of 123000 may be there for the size alone.
        int zeros = decimals.Length == 0 && whole.Value.TrimEnd('0').Length is >= 3 and int digits ? whole.Length - digits : 0;
        double unit = Math.Pow(10, (PrintedNumber.TryParse(power.Value, out double exponent) ? exponent : 0) - decimals.Length + zeros);
        return Math.Abs(value - exact) <= Rounding * unit + Kept * Math.Abs(exact);
    }

    [GeneratedRegex(@"^[-+]?([0-9]*)\.?([0-9]*)(?:[eE]([-+]?[0-9]+))?$")]
    private static partial Regex Parts();

    [GeneratedRegex(@"^[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex OneGroup();

    [GeneratedRegex(@"^[-+]?[0-9]{1,3}((,[0-9]{3})+(\.[0-9]*)?|(\.[0-9]{3})+(,[0-9]*)?)$")]
    private static partial Regex Grouped();

    // Between groups of three digits, and the apostrophe that marks text.
    [GeneratedRegex(@"(?<=[0-9])[\s'\u2019](?=[0-9]{3}(?![0-9]))|^'")]
    private static partial Regex Spacing();

    [GeneratedRegex(@"^(#[\p{Lu}/\d]+[!?]?|failed|n/a)$", RegexOptions.IgnoreCase)]
    private static partial Regex SpreadsheetError();
}
