// One costly integral on any number of MPI ranks, to the same digits:
//   dotnet Cluster.dll
//   mpiexec -n 4 dotnet Cluster.dll [checkpoint-file]
using System.Diagnostics;
using LatticeGen;
using LatticeGen.Mpi;

// Open MPI gives each rank a terminal, on which .NET would start the output with escape codes.
Environment.SetEnvironmentVariable("TERM", null);

try
{
    using MpiWorld world = MpiWorld.Join();
    var clock = Stopwatch.StartNew();
    Estimate estimate = new OnlineRule(new RuleSpec(d: 16, alpha: 1, gammaDecay: 2, M: 2048)).Integrate(HeatLeft, new IntegrationOptions
    {
        Periodization = Periodization.Tent,
        Replications = 16,
        Seed = 1,
        Processes = world, // the one line that differs from a run without MPI
        CheckpointPath = args.FirstOrDefault(),
        CheckpointInterval = TimeSpan.FromSeconds(1),
    });
    if (world.Rank != 0) return 0;
    Console.WriteLine($"estimate: {estimate.Value:R}");
    Console.Error.WriteLine($"{estimate} on {world.Size} rank(s) in {clock.Elapsed.TotalSeconds:F2} s");
    return 0;
}
catch (Exception exception) when (exception is ProcessGroupException or InvalidDataException or IOException)
{
    Console.Error.WriteLine(exception.Message);
    return 1;
}

// The heat left at time 0.1 in a rod with cold ends and a random conductivity, by explicit time steps.
static double HeatLeft(ReadOnlySpan<double> y)
{
    const int Cells = 48, Steps = 1200;
    Span<double> rate = stackalloc double[Cells + 1], u = stackalloc double[Cells + 2];
    for (int i = 0; i <= Cells; i++)
    {
        double conductivity = 1;
        for (int j = 1; j <= y.Length; j++) conductivity += (y[j - 1] - 0.5) * Math.Sin(j * Math.PI * i / Cells) / (j * j);
        rate[i] = conductivity * 0.1 / Steps * Cells * Cells;
    }

    u[1..^1].Fill(1);
    for (int step = 0; step < Steps; step++)
    {
        double inflow = -rate[0] * u[1];
        for (int i = 1; i <= Cells; i++)
        {
            double outflow = rate[i] * (u[i] - u[i + 1]);
            u[i] += inflow - outflow;
            inflow = outflow;
        }
    }

    double heat = 0;
    foreach (double temperature in u) heat += temperature / Cells;
    return heat;
}
