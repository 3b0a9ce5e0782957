using MathNet.Numerics.Statistics;

namespace LatticeGen.Benchmarks;

/// <summary>
/// True errors on the field, the practice set and the blind set. A word is a problem's name, a budget's exponent (10, 14 or 18),
/// "plain" for the lattice that looks at nothing, "thorough" for that effort, or "seeds=N" for another number of seeds.
/// </summary>
internal static class FieldCommand
{
    public static void Run(TestProblem[] problems, string[] words) => Print(problems, words, showsRows: true);

    /// <summary>Only the figures of the whole set, so that nobody learns what suits a single problem.</summary>
    public static void Blind(string[] words)
    {
        if (Names(words).Length > 0) throw new ArgumentException("The blind set runs only as a whole.");
        Print(BlindProblems.All, words, showsRows: false);
    }

    public static int[] Budgets(string[] words)
    {
        int[] named = [.. FieldScore.SeedsByBudget.Keys.Where(budget => words.Contains($"{int.Log2(budget)}"))];
        return named.Length > 0 ? named : [.. FieldScore.SeedsByBudget.Keys];
    }

    public static string[] Names(string[] words) =>
        [.. words.Where(word => word is not ("10" or "14" or "18" or "plain" or "thorough") && !IsSeeds(word))];

    public static int? Seeds(string[] words) =>
        words.LastOrDefault(IsSeeds) is string given ? int.Parse(given["seeds=".Length..], null) : null;

    private static bool IsSeeds(string word) => word.StartsWith("seeds=", StringComparison.Ordinal);

    private static void Print(TestProblem[] problems, string[] words, bool showsRows)
    {
        int[] budgets = Budgets(words);
        Contestant contestant = words.Contains("plain") ? FieldScore.PlainLattice
            : words.Contains("thorough") ? FieldScore.Thorough
            : League.Contestants[^1];
        int? seeds = Seeds(words);
        Markdown.Heading(["problem", "d", .. budgets.Select(budget => $"2^{int.Log2(budget)}"), "silent misses", "warned"]);
        var rows = new List<FieldScore[]>();
        foreach (TestProblem problem in LeagueCommand.Pick(problems, Names(words)))
        {
            FieldScore[] row = FieldScore.Of(problem, contestant, budgets, seeds);
            rows.Add(row);
            if (!showsRows) continue;
            Markdown.Row(
                [problem.Name, $"{problem.Dimension}", .. row.Select(score => League.Text(score.Gain)),
                    Percent(row, score => score.SilentMisses), Percent(row, score => score.Warned)]);
        }

        Summary("**overall**", scores => League.Text(League.Overall(scores.Select(score => score.Gain))));
        Summary("median", scores => League.Text(scores.Select(score => score.Gain).Median()));
        Summary("worst", scores => League.Text(scores.Min(score => score.Gain)));
        Summary("silent misses", scores => Percent(scores, score => score.SilentMisses));
        Summary("beyond five half-widths", scores => Percent(scores, score => score.GrossMisses, "F2"));
        Summary("warned", scores => Percent(scores, score => score.Warned));

        void Summary(string name, Func<FieldScore[], string> figure) =>
            Markdown.Row([name, "", .. budgets.Select((_, b) => figure([.. rows.Select(row => row[b])])), "", ""]);
    }

    private static string Percent(FieldScore[] scores, Func<FieldScore, int> count, string format = "F1") =>
        (100.0 * scores.Sum(count) / scores.Sum(score => score.Runs)).ToString(format, null) + "%";
}
