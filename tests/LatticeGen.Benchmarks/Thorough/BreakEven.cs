using System.Diagnostics;
using MathNet.Numerics.Statistics;

namespace LatticeGen.Benchmarks;

/// <summary>
/// The cost of a call above which thorough effort saves time: its extra work, over the calls that usual effort needs beyond it for
/// the same standard error.
/// </summary>
internal static class BreakEven
{
    private const int MostDoublings = 8;

    public static void Print(string[] words)
    {
        Markdown.Heading(
            "budget", "thorough effort's own work", "problems that gain", "the median cost of a call to break even", "the most");
        foreach (int budget in new[] { 1 << 10, 1 << 14 })
        {
            (double Work, double Cost)[] rows = [.. LeagueCommand.Pick(FieldProblems.All, words).Select(problem => Of(problem, budget))];
            double[] costs = [.. rows.Select(row => row.Cost).Where(double.IsFinite)];
            Markdown.Row(
                $"{budget:N0}", Ratios.Time(rows.Select(row => row.Work).Median()), $"{costs.Length} of {rows.Length}",
                Ratios.Time(costs.Median()), Ratios.Time(costs.Max()));
        }
    }

    // The cost is infinite where twice the budget is enough at usual effort, since one seed cannot tell less from chance.
    private static (double Work, double Cost) Of(TestProblem problem, int budget)
    {
        double call = TimeToAnswer.IntegrandTime(problem);
        (Estimate thorough, double work) = Run(budget, Effort.Thorough);
        for (int doublings = 1; ; doublings++)
        {
            (Estimate usual, double own) = Run(budget << doublings, Effort.Usual);
            if (usual.StandardError > thorough.StandardError && doublings < MostDoublings) continue;
            return (work, doublings == 1 ? double.PositiveInfinity : Math.Max(0, work - own) / (usual.Evaluations - thorough.Evaluations));
        }

        (Estimate Result, double Work) Run(int evaluations, Effort effort)
        {
            long start = Stopwatch.GetTimestamp();
            Estimate result = problem.Integrate(new() { Seed = 1, MaxEvaluations = evaluations, Effort = effort });
            return (result, Stopwatch.GetElapsedTime(start).TotalNanoseconds - call * result.Evaluations);
        }
    }
}
