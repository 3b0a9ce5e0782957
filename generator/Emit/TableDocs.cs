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

        yield return "<summary>";
        foreach (string line in Summary(result.Plan.Table)) yield return line;
        yield return "</summary>";
        yield return "<remarks>";
        yield return result.Data switch
        {
            null => "This build did not search: the same table is computed on first use.",
            { WorstRatio: double ratio } =>
                Invariant($"At its worst size its error e is {ratio:0.00} times that of a CBC rule for that size alone."),
            { Entries: var entries } =>
                $"The worst-case errors e range from {Error(entries.Min(entry => entry.SquaredError))} to {Error(entries.Max(entry => entry.SquaredError))}.",
        };
        if (result.LeastMaxPoints is double least)
            yield return $"M {(result.Plan.Table.Rule.MaxPoints >= least ? "meets" : "does not meet")} the condition of the paper's theorems, which is M &gt;= {least.ToString("g10", CultureInfo.InvariantCulture)}.";
        yield return "</remarks>";
    }

    public static string Error(double squaredError) => NumberText.Scientific(Math.Sqrt(squaredError), decimals: 2, exponentDigits: 1);

    private static string[] Summary(TableParameters table)
    {
        (RuleParameters rule, SpaceParameters space) = (table.Rule, table.Rule.Space);
        string weights = space.GammaDecay is double decay ? "gammaDecay = " + NumberText.Of(decay) : "listed weights";
        string orders = space.Orders is null ? "" : ", order weights " + space.Orders;
        string where = Invariant($"d = {space.Dimension}, alpha = {NumberText.Of(space.Alpha)}, {weights}{orders}");
        if (rule.MinPoints is int least)
            return [Invariant($"A base-2 lattice sequence for {where}, from {least} to {rule.MaxPoints} points.")];
        string kind = table.Kind == TableKind.Polynomial ? "polynomial lattice" : "lattice";
        return
        [
            Invariant($"{table.Entries} randomized {kind} rules for {where}, M = {rule.MaxPoints}, seed = {table.Seed};"),
            rule.ByComponents
                ? $"each is built component by component, with tau = {NumberText.Of(rule.Tau)}."
                : Invariant($"each is the best of {rule.CountCandidates()} candidates."),
        ];
    }
}
