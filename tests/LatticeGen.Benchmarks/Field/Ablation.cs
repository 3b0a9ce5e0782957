namespace LatticeGen.Benchmarks;

/// <summary>What each mechanism is worth on the field and the practice set: true errors, with one left out at a time.</summary>
internal static class Ablation
{
    private const int Budget = 1 << 14, Seeds = 16;

    public static void Print(string[] names)
    {
        TestProblem[] problems = LeagueCommand.Pick([.. FieldProblems.All, .. PracticeProblems.All], names);
        double[] whole = Gains(MechanismTable.All);
        Markdown.Heading("left out", "overall gain", "loses most", "by a factor of");
        Markdown.Row("nothing", League.Text(League.Overall(whole)), "", "");
        foreach (IGrouping<string, Mechanism> turns in MechanismTable.All.Where(Acts).GroupBy(mechanism => mechanism.GetType().Name))
        {
            double[] gains = Gains([.. MechanismTable.All.Except(turns)]);
            double Loss(int k) => Math.Min(whole[k], League.Cap) / Math.Min(gains[k], League.Cap);
            int worst = Enumerable.Range(0, problems.Length).MaxBy(Loss);
            Markdown.Row(turns.Key, League.Text(League.Overall(gains)), problems[worst].Name, League.Text(Loss(worst)));
        }

        double[] Gains(IReadOnlyList<Mechanism> mechanisms)
        {
            var contestant = new Contestant("", (problem, options) => TunedRun
                .Open(problem.Dimension, () => BlockIntegrand.Of(problem.Integrand), options, default, mechanisms: mechanisms)
                .Integrate()[0]);
            return Array.ConvertAll(problems, problem => FieldScore.Of(problem, contestant, [Budget], Seeds)[0].Gain);
        }
    }

    // The others only have a stage, which another mechanism or a stored tuning asks for, or wait for thorough effort.
    private static bool Acts(Mechanism mechanism) => mechanism is not (Stretch or Tilt or Rehearsal or LearnedModel);
}
