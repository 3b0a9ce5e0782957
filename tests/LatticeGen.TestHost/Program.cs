// The scenarios that tests must run in processes of their own: other instruction sets, MPI ranks, a kill, a study's model.
using LatticeGen.TestHost;

// Open MPI gives each rank a terminal, on which .NET would start the output with escape codes.
Environment.SetEnvironmentVariable("TERM", null);

try
{
    if (args[0] == "model") return PlayedModel.Run(args[1], args[2..]);
    if (args[0] == "digest") Console.WriteLine(Digest.Compute());
    else Scenarios.Run(args[0], args[1..]);
    return 0;
}
catch (Exception exception)
{
    Report.Write($"{exception.GetType().Name}: {exception.Message}");
    return 3;
}
