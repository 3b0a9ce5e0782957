using System.Diagnostics;
using LatticeGen.TestHost;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace LatticeGen.Benchmarks;

/// <summary>Normal probabilities beside R's mvtnorm, to the same absolute tolerance at 99%, each on one thread.</summary>
internal static class Probabilities
{
    private const int Matrices = 5;

    public static void Print()
    {
        (string Name, Case[] Cases)[] rows =
        [
            ("the orthant with correlations 1/2, d = 10", [new(new double[10], Examples.Equal(10, 0.5), 1e-6)]),
            ("random, d = 5", RandomCases(5, 1e-6)),
            ("random, d = 20", RandomCases(20, 1e-5)),
            ("random, d = 100", RandomCases(100, 1e-5)),
        ];
        foreach (Case warmUp in rows.Select(row => row.Cases[0]))
        {
            for (int seed = 0; seed < 50; seed++) Ours(warmUp with { Tolerance = 30 * warmUp.Tolerance }, seed);
        }

        Markdown.Heading("case", "tolerance", "mvtnorm", "ours", "times as fast", "the least of these");
        foreach ((string name, Case[] cases) in rows)
        {
            (double Value, double Error, double Time)[] theirs = Mvtnorm(cases);
            double[] ours =
                [.. cases.Zip(
                    theirs, (one, peer) => Enumerable.Range(1, 3).Select(seed => Checked(one, seed, peer.Value, peer.Error)).Median())];
            double[] ratios = [.. theirs.Zip(ours, (peer, time) => peer.Time / time)];
            string peerTime = Ratios.Time(theirs.Select(peer => peer.Time).GeometricMean());
            Markdown.Row(
                name, $"{cases[0].Tolerance:0e+0}", peerTime, Ratios.Time(ours.GeometricMean()), $"{ratios.GeometricMean():F0}",
                $"{ratios.Min():F0}");
        }

        Case small = RandomCases(4, 1e-3)[0];
        double call = Stages.Fastest(5000, () => MultivariateNormal.Probability(small.Lower, small.Upper, small.Correlation))[0];
        Console.WriteLine($"\nA call with d = 4 and the default tolerance takes {Ratios.Time(call)}.");
    }

    // Each variable is a random direction in 2d dimensions, and has an upper bound that is uniform between 0 and sqrt d.
    private static Case[] RandomCases(int d, double tolerance) => [.. Enumerable.Range(1, Matrices).Select(seed =>
    {
        var random = new Random(seed);
        double[][] directions = [.. Enumerable.Range(0, d).Select(_ => Dense.Normalized([.. Normal.Samples(random, 0, 1).Take(2 * d)]))];
        double[,] correlation = new double[d, d];
        for (int k = 0; k < d * d; k++) correlation[k / d, k % d] = k / d == k % d ? 1 : Dense.Dot(directions[k / d], directions[k % d]);
        return new Case([.. directions.Select(_ => random.NextDouble() * Math.Sqrt(d))], correlation, tolerance);
    })];

    private static Estimate Ours(Case one, int seed) => MultivariateNormal.Probability(
        one.Lower, one.Upper, one.Correlation, new() { Seed = seed, AbsoluteTolerance = one.Tolerance, ConfidenceLevel = 0.99 });

    private static double Checked(Case one, int seed, double peerValue, double peerError)
    {
        long start = Stopwatch.GetTimestamp();
        Estimate estimate = Ours(one, seed);
        double time = Stopwatch.GetElapsedTime(start).TotalNanoseconds;
        bool agrees = estimate.Converged && Math.Abs(estimate.Value - peerValue) <= 2 * (estimate.HalfWidth + peerError);
        return agrees ? time : throw new InvalidOperationException($"mvtnorm gives {peerValue} +/- {peerError}, and we {estimate}.");
    }

    private static (double, double, double)[] Mvtnorm(Case[] cases)
    {
        var start = new ProcessStartInfo("Rscript", [Path.Combine(AppContext.BaseDirectory, "Applications", "mvtnorm.R")])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
        };
        using Process r = Process.Start(start)!;
        foreach (Case one in cases)
        {
            double[] numbers = [one.Upper.Length, one.Tolerance, .. one.Lower, .. one.Upper, .. one.Correlation.Cast<double>()];
            r.StandardInput.WriteLine(string.Join(' ', numbers));
        }

        r.StandardInput.Close();
        return Array.ConvertAll(cases, _ => r.StandardOutput.ReadLine()?.Split(' ') is [var value, var error, var seconds]
            ? (double.Parse(value, null), double.Parse(error, null), 1e9 * double.Parse(seconds, null))
            : throw new InvalidOperationException("This benchmark needs R's mvtnorm: apt install r-cran-mvtnorm"));
    }

    private sealed record Case(double[] Upper, double[,] Correlation, double Tolerance)
    {
        public double[] Lower { get; } = Examples.Filled(Upper.Length, double.NegativeInfinity);
    }
}
