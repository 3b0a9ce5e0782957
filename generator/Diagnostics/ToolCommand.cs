using LatticeGen.Core;

namespace LatticeGen.Generator;

/// <summary>The command line that writes a table's file.</summary>
internal static class ToolCommand
{
    public static string For(TableParameters table, string fileName)
    {
        (RuleParameters rule, SpaceParameters space) = (table.Rule, table.Rule.Space);
        string?[] words =
        [
            "latticegen table",
            Method(table) is string method ? "--method " + method : null,
            "--d " + NumberText.Of(space.Dimension),
            "--alpha " + NumberText.Of(space.Alpha),
            space.GammaDecay is double decay
                ? "--gamma-decay " + NumberText.Of(decay)
                : $"--weights \"{NumberText.Join(",", space.Weights!)}\"",
            space.Orders?.Listed is { } listed ? $"--order-weights \"{NumberText.Join(",", listed)}\"" : null,
            space.Orders is { FactorialPower: not 0 } ? "--factorial-power " + NumberText.Of(space.Orders.FactorialPower) : null,
            rule.MinPoints is int least ? "--min-points " + NumberText.Of(least) : null,
            (rule.Prime == PrimeChoice.Fixed ? "--n " : "--max-points ") + NumberText.Of(rule.MaxPoints),
            rule.Tau == 0 ? null : "--tau " + NumberText.Of(rule.Tau),
            rule.Eta == Limits.DefaultEta ? null : "--eta " + NumberText.Of(rule.Eta),
            rule.Candidates is int r ? "--candidates " + NumberText.Of(r)
                : rule.Policy is { } policy ? "--policy " + TableWriter.PolicyNames[(int)policy] : null,
            table.Kind == TableKind.Sequence ? null : $"--seed {NumberText.Of(table.Seed)} --entries {NumberText.Of(table.Entries)}",
            $"-o {fileName}.latticetable",
        ];
        return string.Join(" ", words.OfType<string>());
    }

    private static string? Method(TableParameters table) => table switch
    {
        { Kind: TableKind.Polynomial } => "polynomial",
        { Kind: TableKind.Sequence } => "sequence",
        { Rule.ByComponents: true } => "cbc",
        { Rule.Prime: PrimeChoice.PerCandidate } => "prime-per-candidate",
        _ => null,
    };
}
