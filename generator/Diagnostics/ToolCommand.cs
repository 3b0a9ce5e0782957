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
            space.Family == Family.Walsh ? "--method polynomial" : rule.Prime == PrimeChoice.PerCandidate ? "--method prime-per-candidate" : null,
            "--d " + NumberText.Of(space.Dimension),
            "--alpha " + NumberText.Of(space.Alpha),
            space.GammaDecay is double decay ? "--gamma-decay " + NumberText.Of(decay) : $"--weights \"{string.Join(",", space.Weights!.Select(NumberText.Of))}\"",
            (rule.Prime == PrimeChoice.Fixed ? "--n " : "--max-points ") + NumberText.Of(rule.MaxPoints),
            rule.Eta == Limits.DefaultEta ? null : "--eta " + NumberText.Of(rule.Eta),
            rule.Candidates is int r ? "--candidates " + NumberText.Of(r) : rule.Policy is { } policy ? "--policy " + TableWriter.PolicyNames[(int)policy] : null,
            "--seed " + NumberText.Of(table.Seed),
            "--entries " + NumberText.Of(table.Entries),
            $"-o {fileName}.latticetable",
        ];
        return string.Join(" ", words.OfType<string>());
    }
}
