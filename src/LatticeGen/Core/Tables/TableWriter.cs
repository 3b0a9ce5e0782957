using System.Globalization;
using System.Security.Cryptography;
using System.Text;

namespace LatticeGen.Core;

/// <summary>Writes the .latticetable format, which docs/files.md describes.</summary>
internal static class TableWriter
{
    public const string Keyword = "latticetable";
    public const int Version = 1;

    public static readonly string[] FamilyNames = ["lattice", "polynomial"];
    public static readonly string[] PolicyNames = ["root-mean-square", "mean-absolute", "stable", "fixed"];
    public static readonly string[] PrimeNames = ["per-draw", "per-candidate", "fixed"];

    /// <summary>The lines of the file, the checksum last.</summary>
    public static List<string> Lines(TableData table)
    {
        List<string> lines = [$"{Keyword} {NumberText.Of(Version)}", .. Header(table.Parameters)];
        foreach ((GeneratingVector vector, double squaredError) in table.Entries)
            lines.Add($"entry {NumberText.Of(vector.Modulus)} {Format(squaredError)} {string.Join(" ", vector.Components.Select(z => NumberText.Of(z)))}");

        lines.Add("sha256 " + Checksum(lines));
        return lines;
    }

    public static IEnumerable<string> Header(TableParameters table)
    {
        (RuleParameters rule, SpaceParameters space) = (table.Rule, table.Rule.Space);
        yield return "rule " + FamilyNames[(int)space.Family];
        yield return "d " + NumberText.Of(space.Dimension);
        yield return "alpha " + NumberText.Of(space.Alpha);
        yield return space.GammaDecay is double decay ? "gamma-decay " + NumberText.Of(decay) : "weights " + string.Join(" ", space.Weights!.Select(NumberText.Of));
        yield return "max-points " + NumberText.Of(rule.MaxPoints);
        yield return "prime " + PrimeNames[(int)rule.Prime];
        yield return "eta " + NumberText.Of(rule.Eta);
        yield return "policy " + PolicyNames[(int)rule.EffectivePolicy];
        yield return "candidates " + NumberText.Of((long)rule.CountCandidates());
        yield return "seed " + NumberText.Of(table.Seed);
        yield return "entries " + NumberText.Of(table.Entries);
    }

    /// <summary>SHA-256 of the lines in UTF-8, each followed by a line feed.</summary>
    public static string Checksum(IEnumerable<string> lines)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (string line in lines) hash.AppendData(Encoding.UTF8.GetBytes(line + "\n"));
        return string.Concat(hash.GetHashAndReset().Select(b => b.ToString("x2", CultureInfo.InvariantCulture)));
    }

    /// <summary>A squared error, cut to the six digits that the file holds.</summary>
    public static double Round(double squaredError) => double.Parse(Format(squaredError), CultureInfo.InvariantCulture);

    private static string Format(double squaredError) => squaredError.ToString("0.00000e+00", CultureInfo.InvariantCulture);
}
