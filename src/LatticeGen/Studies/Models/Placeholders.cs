using System.Text.RegularExpressions;

namespace LatticeGen;

/// <summary>Names in braces. Braces around anything but an input's name are left as they are.</summary>
internal static partial class Placeholders
{
    public static IEnumerable<string> In(string text) => Braced().Matches(text).Select(match => match.Groups[1].Value);

    public static bool LooksLikeName(string word) => Name().IsMatch(word);

    public static string Fill(string text, Func<string, string?> valueOf) =>
        Braced().Replace(text, match => valueOf(match.Groups[1].Value) ?? match.Value);

    [GeneratedRegex(@"\{([^{}\r\n]{1,400})\}")]
    private static partial Regex Braced();

    [GeneratedRegex(@"^ *\p{L}\w* *$")]
    private static partial Regex Name();
}
