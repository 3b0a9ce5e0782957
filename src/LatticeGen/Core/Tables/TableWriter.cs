namespace LatticeGen.Core;

/// <summary>Writes the .latticetable format, which docs/files.md describes.</summary>
internal static class TableWriter
{
    public const string Keyword = "latticetable";
    public const int LatestVersion = 2;

    public static readonly string[] KindNames = ["lattice", "polynomial", "sequence"];
    public static readonly string[] SearchNames = ["best-of-r", "cbc"];
    public static readonly string[] PolicyNames = ["root-mean-square", "mean-absolute", "stable", "fixed"];
    public static readonly string[] PrimeNames = ["per-draw", "per-candidate", "fixed"];

    /// <summary>The oldest version that can express a rule, so that older releases read all that they can use.</summary>
    public static int VersionFor(RuleParameters rule) => rule.ByComponents || rule.Space.Orders is not null ? 2 : 1;

    /// <summary>The lines of the file, the checksum last.</summary>
    public static List<string> Lines(TableData table)
    {
        List<string> lines = [$"{Keyword} {NumberText.Of(VersionFor(table.Parameters.Rule))}", .. Header(table.Parameters)];
        if (table.WorstRatio is double ratio) lines.Add("worst-ratio " + Format(ratio));
        foreach ((GeneratingVector vector, double squaredError) in table.Entries)
            lines.Add($"entry {NumberText.Of(vector.Modulus)} {Format(squaredError)} {NumberText.Join(" ", vector.Components)}");

        return KeyedLines.Sealed(lines);
    }

    public static IEnumerable<string> Header(TableParameters table)
    {
        (RuleParameters rule, SpaceParameters space) = (table.Rule, table.Rule.Space);
        yield return "rule " + KindNames[(int)table.Kind];
        yield return "d " + NumberText.Of(space.Dimension);
        yield return "alpha " + NumberText.Of(space.Alpha);
        yield return space.GammaDecay is double decay
            ? "gamma-decay " + NumberText.Of(decay)
            : "weights " + NumberText.Join(" ", space.Weights!);
        if (space.Orders?.Listed is { } listed) yield return "order-weights " + NumberText.Join(" ", listed);
        if (space.Orders is { FactorialPower: not 0 }) yield return "factorial-power " + NumberText.Of(space.Orders.FactorialPower);
        if (rule.MinPoints is int least) yield return "min-points " + NumberText.Of(least);
        yield return "max-points " + NumberText.Of(rule.MaxPoints);
        if (table.Kind == TableKind.Sequence) yield break;

        yield return "prime " + PrimeNames[(int)rule.Prime];
        if (VersionFor(rule) > 1) yield return "search " + SearchNames[(int)rule.Search];
        if (rule.ByComponents)
        {
            yield return "tau " + NumberText.Of(rule.Tau);
        }
        else
        {
            yield return "eta " + NumberText.Of(rule.Eta);
            yield return "policy " + PolicyNames[(int)rule.EffectivePolicy];
            yield return "candidates " + NumberText.Of((long)rule.CountCandidates());
        }

        yield return "seed " + NumberText.Of(table.Seed);
        yield return "entries " + NumberText.Of(table.Entries);
    }

    /// <summary>A squared error, cut to the six digits that the file holds.</summary>
    public static double Round(double squaredError) =>
        NumberText.TryParse(Format(squaredError), out double rounded) ? rounded : squaredError;

    private static string Format(double squaredError) => NumberText.Scientific(squaredError, decimals: 5, exponentDigits: 2);
}
