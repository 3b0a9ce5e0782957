using System.Globalization;
using System.Text;

namespace LatticeGen.Reports;

/// <summary>Makes names, causes and commands fit to be shown, whatever they hold.</summary>
internal static class UserText
{
    /// <summary>A study's own limit on a name, so that none of its names is cut.</summary>
    public const int LongestName = 100;

    private const int ControlPictures = 0x2400;
    private const string Ellipsis = "\u2026", LeftToRightMark = "\u200E";

    // In ems, and on the wide side, since the viewer chooses the font.
    private const double Narrow = 0.36, Usual = 0.6, Capital = 0.76, Wide = 1.05, Pictograph = 1.3;

    /// <summary>Puts a visible sign for each character that XML forbids, or that would reorder the text after it.</summary>
    public static string Printable(string text) => string.Concat(text.EnumerateRunes().Select(Printable));

    /// <summary>For use within a sentence. After a name that reads from the right, a mark keeps the next number in its place.</summary>
    public static string Name(string name, int longest = LongestName)
    {
        string shown = Shortened(name, longest, _ => 1);
        return shown.EnumerateRunes().Any(ReadsFromTheRight) ? shown + LeftToRightMark : shown;
    }

    /// <summary>A name that takes at most about so many ems.</summary>
    public static string Fitted(string name, double ems) => Name(Shortened(Printable(name), ems, Width), int.MaxValue);

    public static double Width(string text) => text.EnumerateRunes().Sum(Width);

    // The middle goes, since long names are apt to differ at an end.
    private static string Shortened(string text, double room, Func<Rune, double> size)
    {
        Rune[] runes = [.. text.EnumerateRunes()];
        if (runes.Sum(size) <= room) return text;
        double half = (room - size(new(Ellipsis[0]))) / 2;
        return string.Concat(runes[..Fitting(runes)]) + Ellipsis + string.Concat(runes[^Fitting(Enumerable.Reverse(runes))..]);

        int Fitting(IEnumerable<Rune> from)
        {
            double used = 0;
            return from.TakeWhile(rune => (used += size(rune)) <= half).Count();
        }
    }

    private static Rune Printable(Rune rune) => rune.Value switch
    {
        '\t' or '\n' or '\r' or 0x2028 or 0x2029 => new(' '),
        < ' ' => new(ControlPictures + rune.Value),
        (>= 0x7F and <= 0x9F) or (>= 0x202A and <= 0x202E) or (>= 0x2066 and <= 0x2069) or 0xFFFE or 0xFFFF => Rune.ReplacementChar,
        _ => rune,
    };

    private static bool ReadsFromTheRight(Rune rune) =>
        rune.Value is (>= 0x590 and <= 0x8FF) or 0x200F or (>= 0xFB1D and <= 0xFEFC) or (>= 0x10800 and <= 0x10FFF);

    private static double Width(Rune rune) => rune.Value switch
    {
        ' ' or '.' or ',' or ':' or '(' or ')' or 'i' or 'j' or 'l' or 't' or 'f' => Narrow,
        'm' or 'w' or 'M' or 'W' or '@' or '%' => Wide,
        < 0x80 => Rune.IsUpper(rune) || !Rune.IsLetterOrDigit(rune) ? Capital : Usual,
        _ when Rune.GetUnicodeCategory(rune) == UnicodeCategory.OtherSymbol => Pictograph,
        _ => rune.Value >= 0x900 || Rune.IsUpper(rune) ? Wide : Capital,
    };
}
