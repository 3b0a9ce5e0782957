using System.Globalization;
using LatticeGen.Core;
using static System.FormattableString;

namespace LatticeGen.Generator;

/// <summary>The XML documentation of a generated table.</summary>
internal static class TableDocs
{
    public static IEnumerable<string> Lines(TableResult? result)
    {
        if (result is null)
        {
            yield return "<summary>There is no table until the attribute's error is fixed.</summary>";
            yield break;
        }

        (RuleParameters rule, long seed, int count) = result.Plan.Table;
        SpaceParameters space = rule.Space;
        string weights = space.GammaDecay is double decay ? "gammaDecay = " + NumberText.Of(decay) : "listed weights";
        yield return "<summary>";
        yield return Invariant($"{count} randomized {(space.Family == Family.Walsh ? "polynomial " : "")}lattice rules for d = {space.Dimension}, alpha = {NumberText.Of(space.Alpha)}, {weights}, M = {rule.MaxPoints}, seed = {seed};");
        yield return Invariant($"each is the best of {rule.CountCandidates()} candidates.");
        yield return "</summary>";
        yield return "<remarks>";
        yield return result.Entries is { } entries
            ? $"The worst-case errors e range from {Error(entries.Min(entry => entry.SquaredError))} to {Error(entries.Max(entry => entry.SquaredError))}."
            : "This build did not search: the same table is computed on first use.";
        if (result.LeastMaxPoints is double least)
            yield return $"M {(rule.MaxPoints >= least ? "meets" : "does not meet")} the condition of the paper's theorems, which is M &gt;= {least.ToString("g10", CultureInfo.InvariantCulture)}.";
        yield return "</remarks>";
    }

    public static string Error(double squaredError) => Math.Sqrt(squaredError).ToString("0.00e+0", CultureInfo.InvariantCulture);
}
