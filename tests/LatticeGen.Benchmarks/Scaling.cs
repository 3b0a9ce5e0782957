using System.Diagnostics;

namespace LatticeGen.Benchmarks;

/// <summary>Time and peak memory at the usual size and at ten times it. Each case has a process of its own, for its peak.</summary>
internal static class Scaling
{
    public static readonly Dictionary<string, Action> Cases = new()
    {
        ["`Integrator`: d = 100, 2^18 evaluations"] = () => Learn(100, 1 << 18),
        ["ten times its d"] = () => Learn(1000, 1 << 18),
        ["ten times its budget"] = () => Learn(100, 10 << 18),
        ["thorough effort: d = 20, 2^16 evaluations"] = () => Learn(20, 1 << 16, Effort.Thorough),
        ["ten times that d"] = () => Learn(200, 1 << 16, Effort.Thorough),
        ["ten times that budget"] = () => Learn(20, 10 << 16, Effort.Thorough),
        ["`Uncertainty.Propagate`: d = 20, 2^16 evaluations"] = () => Propagate(20, 1, 1 << 16),
        ["the same at thorough effort"] = () => Propagate(20, 1, 1 << 16, Effort.Thorough),
        ["1e7 evaluations"] = () => Propagate(20, 1, 10_000_000),
        ["1e8 evaluations"] = () => Propagate(20, 1, 100_000_000),
        ["1,000 outputs, 1e5 evaluations"] = () => Propagate(20, 1000, 100_000),
        ["table: M = 65536, d = 20, 64 entries"] = () => Table(65536, 20, 64),
        ["ten times M"] = () => Table(655360, 20, 64),
        ["ten times d"] = () => Table(65536, 200, 64),
        ["ten times the entries"] = () => Table(65536, 20, 640),
        ["integration: N = 1e6, d = 20"] = () => Integrate(1_000_000),
        ["ten times N"] = () => Integrate(10_000_000),
        ["a hundred times N"] = () => Integrate(100_000_000),
    };

    public static void Print(string name)
    {
        var times = new List<double>();
        for (var total = Stopwatch.StartNew(); total.Elapsed.TotalSeconds < (times.Count < 7 ? 10 : 3);)
        {
            var clock = Stopwatch.StartNew();
            Cases[name]();
            times.Add(clock.Elapsed.TotalNanoseconds);

            // Otherwise the peak would count the garbage of all the repeats.
            GC.Collect();
        }

        using var process = Process.GetCurrentProcess();
        Console.WriteLine($"| {name} | {Ratios.Time(times.Min())} | {process.PeakWorkingSet64 / 1e6:F0} MB |");
    }

    private static void Learn(int d, int budget, Effort effort = Effort.Usual) =>
        OwnWork.Problem(d, isNormal: true).Integrate(new() { Seed = 1, MaxEvaluations = budget, Effort = effort });

    private static void Propagate(int d, int outputs, int budget, Effort effort = Effort.Usual)
    {
        TestProblem problem = OwnWork.Problem(d, isNormal: true);
        var options = new IntegrationOptions { Seed = 1, Measure = problem.Measure, MaxEvaluations = budget, Effort = effort };
        Uncertainty.Propagate(d, outputs, (x, values) => values.Fill(problem.Integrand(x)), options)[0].Quantile(0.95);
    }

    private static void Table(int m, int d, int entries) =>
        LatticeTable.Create(new(d, alpha: 1, gammaDecay: 2, m), seed: 1, entries, maxThreads: 1);

    private static void Integrate(int n) =>
        new FixedRule(new(n, [.. Enumerable.Range(1, 20).Select(j => 7 * j * j + 2)])).Integrate(
            x => x[0] * x[19], new() { Replications = 1, Seed = 1 });
}
