using System.Diagnostics;

namespace LatticeGen.Benchmarks;

/// <summary>What a coordinate costs in a whole run through each stage, on one thread, with an integrand that only copies.</summary>
internal static class Stages
{
    private const int Rounds = 15, Coordinates = 1 << 24;

    public static void Print()
    {
        IntegrationOptions tent = new() { Periodization = Periodization.Tent };
        IntegrationOptions Path(int d, PathConstruction construction) => tent with { Measure = Measure.BrownianMotion(d, 1, construction) };
        double[,] covariance = new double[256, 256];
        for (int i = 0; i < covariance.Length; i++) covariance[i / 256, i % 256] = Math.Pow(0.9, Math.Abs(i / 256 - i % 256));
        Row[] rows =
        [
            new("lattice and tent", Rule(20), tent, Against: 0),
            new("Korobov(3)", Rule(20), new() { Periodization = Periodization.Korobov(3) }, 0),
            new("Sidi(2)", Rule(20), new() { Periodization = Periodization.Sidi(2) }, 0),
            new("independent uniforms", new MonteCarlo(20, Coordinates / 20), new(), 0),
            new("normals", Rule(20), tent with { Measure = Measure.Gaussian(20) }, 0),
            new("bridge, d = 256", Rule(256), Path(256, PathConstruction.Bridge), 0),
            new("the same, point by point", Rule(256), Path(256, PathConstruction.Bridge), 5, IsBatch: false),
            new("a general covariance, d = 256", Rule(256), tent with { Measure = Measure.Gaussian(new double[256], covariance) }, 5),
            new("bridge, d = 1,024", Rule(1024), Path(1024, PathConstruction.Bridge), 0),
            new("sine series, d = 1,024", Rule(1024), Path(1024, PathConstruction.SineSeries), 8),
        ];
        double[] times = Fastest(Rounds, [.. rows.Select(row => (Action)row.Run), () => Path(1024, PathConstruction.SineSeries)]);
        Markdown.Heading("stage", "ns a coordinate", "ratio");
        foreach ((Row row, double time) in rows.Zip(times))
            Markdown.Row(row.Name, $"{time / Coordinates:F2}", $"{time / times[row.Against]:F2} x {rows[row.Against].Name}");
        Console.WriteLine($"\nThe sine series takes {Ratios.Time(times[^1])} to set up.");
    }

    /// <summary>Each job's least time in nanoseconds. They take turns, so that a disturbance falls on all alike.</summary>
    public static double[] Fastest(int rounds, params Action[] jobs)
    {
        double[] least = Array.ConvertAll(jobs, _ => double.PositiveInfinity);
        for (int turn = 0; turn < rounds * jobs.Length; turn++)
        {
            long start = Stopwatch.GetTimestamp();
            jobs[turn % jobs.Length]();
            least[turn % jobs.Length] = Math.Min(least[turn % jobs.Length], Stopwatch.GetElapsedTime(start).TotalNanoseconds);
        }

        return least;
    }

    private static FixedRule Rule(int d) =>
        new(new(Coordinates / d, [.. Enumerable.Range(1, d).Select(j => ((int)(7919L * j * j % (Coordinates / d - 1))) | 1)]));

    private sealed record Row(string Name, PointSource Source, IntegrationOptions Options, int Against, bool IsBatch = true)
    {
        public void Run()
        {
            IntegrationOptions once = Options with { Replications = 1, Seed = 1 };
            _ = IsBatch ? Source.IntegrateBatch((x, values) => x[0].CopyTo(values), once) : Source.Integrate(x => x[0], once);
        }
    }
}
