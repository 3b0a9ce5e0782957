using System.Diagnostics;
using LatticeGen.Mpi;

namespace LatticeGen.Benchmarks;

/// <summary>The costly integrand, with 100 replications, on two MPI ranks against one. Needs Debian's launchers.</summary>
internal static class Ranks
{
    public static void Print()
    {
        Environment.SetEnvironmentVariable("TERM", null);
        foreach (string launcher in ((string[])["mpiexec.mpich", "mpiexec.openmpi"]).Where(name => File.Exists("/usr/bin/" + name)))
        {
            (double One, double Two)[] rounds = [.. Enumerable.Range(0, 3).Select(_ => (Time(launcher, 1), Time(launcher, 2)))];
            (double one, double two) = (rounds.Min(round => round.One), rounds.Min(round => round.Two));
            Console.WriteLine(
                $"| a costly integrand, two ranks against one, `{launcher}` | {Ratios.Time(two)} | {Ratios.Time(one)} | {one / two:F2} x as fast |");
        }
    }

    /// <summary>What each rank runs. The first, short integral warms up the JIT and lines the ranks up.</summary>
    public static void RunOne()
    {
        using MpiWorld world = MpiWorld.Join();
        Threads.Integrate(1, 10, world);
        var clock = Stopwatch.StartNew();
        Threads.Integrate(1, 100, world);
        if (world.Rank == 0) Console.WriteLine(clock.Elapsed.TotalNanoseconds);
    }

    private static double Time(string launcher, int ranks) =>
        double.Parse(Child.Run(launcher, ["-n", $"{ranks}", Environment.ProcessPath!, "one-rank"]), null);
}
