namespace LatticeGen.Benchmarks;

/// <summary>Plays the league, prints its table, and draws its figure. Names pick problems, and then no figure is drawn.</summary>
internal static class LeagueCommand
{
    public static void Run(string[] names)
    {
        if (names.Except(LeagueProblems.All.Select(problem => problem.Name)).FirstOrDefault() is string unknown)
            throw new ArgumentException($"There is no problem named {unknown}.");
        Contestant[] contestants = League.Contestants;
        Standing[] standings =
            [.. LeagueProblems.All.Where(problem => names.Length == 0 || names.Contains(problem.Name)).Select(problem => League.Play(problem, contestants))];
        League.Print(standings, contestants);
        if (names.Length == 0) File.WriteAllText(Path.Combine("docs", "figures", "league.svg"), LeagueFigure.Of(standings, contestants));
    }
}
