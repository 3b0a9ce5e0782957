namespace LatticeGen.Benchmarks;

/// <summary>What the integrator adds to a run of 2^18 evaluations: its time, less that of a ready lattice on the same measure.</summary>
internal static class OwnWork
{
    private const int Rounds = 25;
    private const double IntegrandTime = 100;

    public static TestProblem Problem(int d, bool isNormal)
    {
        double[] slopes = [.. Enumerable.Range(1, d).Select(j => 1.0 / j)];
        return new(
            $"{(isNormal ? "normal" : "uniform")}, d = {d}", d, isNormal,
            x => x[1] * x[2] + 1 / (1 + Math.Pow(TestProblem.Dot(slopes, x), 2)));
    }

    public static void Print()
    {
        Markdown.Heading("variables", "a ready lattice", "`Integrator`", "its own work", "share of the run, for a 100 ns integrand");
        foreach (TestProblem problem in new[] { Problem(10, false), Problem(10, true), Problem(100, false), Problem(100, true) })
        {
            var rule = new FixedRule(new CbcRule(new KorobovSpace(problem.Dimension, 1, 1), 1 << 14).Sample(seed: 1, index: 0).Lattice);
            var options = new IntegrationOptions { Seed = 1, Measure = problem.Measure };
            IntegrationOptions plain = options with { Periodization = Periodization.Tent, Replications = League.Budget / rule.MaxPoints };
            double[] times = Stages.Fastest(
                Rounds, () => rule.Integrate(problem.Integrand, plain),
                () => problem.Integrate(options with { MaxEvaluations = League.Budget }));
            double own = times[1] - times[0], whole = times[1] + League.Budget * (IntegrandTime - TimeToAnswer.IntegrandTime(problem));
            Markdown.Row(problem.Name, Ratios.Time(times[0]), Ratios.Time(times[1]), Ratios.Time(own), $"{100 * own / whole:F0}%");
        }
    }
}
