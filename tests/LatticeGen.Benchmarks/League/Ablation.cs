using MathNet.Numerics.Statistics;

namespace LatticeGen.Benchmarks;

/// <summary>What each of the tuner's mechanisms is worth: the league and the Genz families, with one left out at a time.</summary>
internal static class Ablation
{
    public static void Print(string[] names)
    {
        TestProblem[] problems = LeagueCommand.Pick([.. LeagueProblems.All, .. TestProblem.Genz], names);
        double[] peers = Array.ConvertAll(problems, problem => League.PeerEstimates(problem).Variance() / League.Replications);
        double[] whole = Gains(Mechanisms.All);
        Markdown.Heading("left out", "overall gain", "loses most", "by a factor of");
        Markdown.Row("nothing", League.Text(League.Overall(whole)), "", "");
        foreach (Mechanisms mechanism in Enum.GetValues<Mechanisms>().Where(mechanism => mechanism != Mechanisms.All))
        {
            double[] gains = Gains(Mechanisms.All & ~mechanism);
            double Loss(int k) => Math.Min(whole[k], League.Cap) / Math.Min(gains[k], League.Cap);
            int worst = Enumerable.Range(0, problems.Length).MaxBy(Loss);
            Markdown.Row($"{mechanism}", League.Text(League.Overall(gains)), problems[worst].Name, League.Text(Loss(worst)));
        }

        // The geometric mean over seeds, which one poor lattice does not decide.
        double[] Gains(Mechanisms allowed) => [.. problems.Select((problem, k) => peers[k] / Math.Exp(problem.ForSeeds(8, options =>
        {
            options = options with { Replications = League.Replications, MaxEvaluations = League.Budget };
            return TunedRun.Open(problem.Dimension, () => BlockIntegrand.Of(problem.Integrand), options, default, allowed: allowed)
                .Integrate()[0];
        }).Average(run => 2 * Math.Log(run.StandardError))))];
    }
}
