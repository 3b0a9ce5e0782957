namespace LatticeGen.Benchmarks;

/// <summary>The commands that measure accuracy. Names pick problems, and then no figure is drawn.</summary>
internal static class LeagueCommand
{
    public static void Run(string[] names)
    {
        Standing[] standings = Play(LeagueProblems.All, names, League.Contestants);
        if (names.Length == 0)
            File.WriteAllText(Path.Combine("docs", "figures", "league.svg"), LeagueFigure.Of(standings, League.Contestants));
    }

    public static void HeldOut(string[] names) => Play(HeldOutProblems.All, names, League.Contestants[1..]);

    /// <summary>Those of some problems that are named, or all where none is.</summary>
    public static TestProblem[] Pick(TestProblem[] problems, string[] names)
    {
        if (names.Except(problems.Select(problem => problem.Name)).FirstOrDefault() is string unknown)
            throw new ArgumentException($"There is no problem named {unknown}.");
        return [.. problems.Where(problem => names.Length == 0 || names.Contains(problem.Name))];
    }

    private static Standing[] Play(TestProblem[] problems, string[] names, Contestant[] contestants)
    {
        Standing[] standings = Array.ConvertAll(Pick(problems, names), problem => League.Play(problem, contestants));
        League.Print(standings, contestants);
        return standings;
    }
}
