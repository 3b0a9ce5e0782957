using LatticeGen.TestHost;

namespace LatticeGen.Benchmarks;

/// <summary>The measures of quantiles and shortfalls. They take the words of <see cref="FieldCommand"/>.</summary>
internal static class DistributionCommand
{
    private const double FarLevel = 0.99999;

    /// <summary>The first word is "field", "practice" or "blind". The blind set shows only the figures of the whole.</summary>
    public static void Quantiles(string[] words)
    {
        TestProblem[] problems = words switch
        {
            ["field", ..] => LeagueCommand.Pick(FieldProblems.All, FieldCommand.Names(words[1..])),
            ["practice", ..] => LeagueCommand.Pick(PracticeProblems.All, FieldCommand.Names(words[1..])),
            ["blind", ..] => BlindProblems.All,
            _ => throw new ArgumentException("Name the set first: field, practice or blind."),
        };
        QuantileGains.Print(problems, EffortOf(words), FieldCommand.Seeds(words) ?? 64, showsRows: words[0] != "blind");
    }

    public static void Coverage(string[] words)
    {
        foreach (int budget in Budgets(words)) LawCoverage.Print(Laws(words), budget, EffortOf(words), FieldCommand.Seeds(words) ?? 200);
    }

    public static void Far(string[] words)
    {
        foreach (int budget in Budgets(words)) FarGains.Print(Laws(words), FarLevel, budget, FieldCommand.Seeds(words) ?? 64);
    }

    private static IEnumerable<int> Budgets(string[] words) => FieldCommand.Budgets(words).Take(2);

    private static Effort EffortOf(string[] words) => words.Contains("thorough") ? Effort.Thorough : Effort.Usual;

    private static IEnumerable<KnownLaw> Laws(string[] words) =>
        FieldCommand.Names(words) is { Length: > 0 } names ? names.Select(KnownLaws.Named) : KnownLaws.All;
}
