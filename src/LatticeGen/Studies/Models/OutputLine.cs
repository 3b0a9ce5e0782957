using System.Text.RegularExpressions;
using LatticeGen.Core;

namespace LatticeGen;

/// <summary>The line in which a program prints its outputs: numbers with spaces, commas or semicolons between them.</summary>
internal static partial class OutputLine
{
    /// <summary>In bytes. It is ample for the most outputs that a model may have.</summary>
    public const int Longest = 1 << 16;

    /// <param name="line">Without its line break.</param>
    /// <param name="outputs">How many are expected, if that is known.</param>
    public static Answer Parse(string line, int? outputs)
    {
        if (line.Length >= Longest) return Answer.Failure($"it printed a line of more than the limit of {Longest} bytes");
        string bare = line.Trim().Trim('\uFEFF') is ['[', .. var list, ']'] ? list : line.Trim() is ['(', .. var tuple, ')'] ? tuple : line;
        string[] words = Gap().Split(bare.Trim().Trim('\uFEFF').TrimEnd(',', ';').TrimEnd());
        double[] values = new double[words.Length];
        for (int k = 0; k < words.Length; k++)
        {
            if (!PrintedNumber.TryParse(words[k], out values[k])) return Answer.Failure($"expected numbers, but it printed {Quoted(line)}");
        }

        bool mayHaveDecimalCommas = !bare.Contains('.') && TightComma().IsMatch(bare);
        return mayHaveDecimalCommas && values.Length != outputs
            ? Answer.Failure($"it printed {Quoted(line)}; print decimals with a point, and put spaces between outputs or name them")
            : new(values);
    }

    private static string Quoted(string line) => NumberText.Quote(line.Trim());

    [GeneratedRegex(@"\s*[,;]\s*|\s+")]
    private static partial Regex Gap();

    [GeneratedRegex(@"\d,\d")]
    private static partial Regex TightComma();
}
