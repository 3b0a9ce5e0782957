using System.Diagnostics;
using System.Runtime.InteropServices;

namespace LatticeGen.Benchmarks;

/// <summary>Scrambled Sobol' points, from Debian's python3-scipy, on the same C# integrands.</summary>
internal static class Peer
{
    private const string Python = "/usr/bin/python3";

    /// <summary>The estimate of each of some independent scrambles of 2^degree points.</summary>
    public static double[] Estimates(TestProblem problem, int degree, int scrambles) => Blocks(problem, degree, scrambles, degree);

    /// <summary>The same, for each block of 2^blockDegree consecutive points. A block is itself a scrambled net.</summary>
    public static double[] Blocks(TestProblem problem, int degree, int scrambles, int blockDegree)
    {
        string script = Path.Combine(AppContext.BaseDirectory, "League", "sobol.py");
        if (!File.Exists(Python)) throw Missing();
        var start = new ProcessStartInfo(Python, [script, $"{problem.Dimension}", $"{degree}", $"{scrambles}"])
        {
            RedirectStandardOutput = true,
        };
        using Process python = Process.Start(start)!;
        using var points = new BufferedStream(python.StandardOutput.BaseStream, 1 << 20);
        try
        {
            return [.. Enumerable.Range(0, scrambles << (degree - blockDegree)).Select(_ => Mean(problem, points, 1 << blockDegree))];
        }
        catch (EndOfStreamException)
        {
            throw Missing();
        }
    }

    private static InvalidOperationException Missing() => new("The league needs SciPy: apt install python3-scipy");

    private static double Mean(TestProblem problem, Stream points, int count)
    {
        uint[] digits = new uint[problem.Dimension];
        double[] x = new double[problem.Dimension];
        double sum = 0, first = 0;
        for (int i = 0; i < count; i++)
        {
            // The middle of a cell of 2^-30, which is never 0 and has no bias to speak of.
            points.ReadExactly(MemoryMarshal.AsBytes(digits.AsSpan()));
            for (int j = 0; j < x.Length; j++) x[j] = (digits[j] + 0.5) / (1 << 30);
            if (problem.IsNormal) StandardNormal.InverseCdf(x, x);
            double value = problem.Integrand(x);
            if (i == 0) first = value;
            sum += value - first;
        }

        return first + sum / count;
    }
}
