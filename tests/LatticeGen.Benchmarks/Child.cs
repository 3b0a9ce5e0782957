using System.Diagnostics;

namespace LatticeGen.Benchmarks;

internal static class Child
{
    /// <summary>Runs a program to its end and returns what it printed.</summary>
    public static string Run(string program, string[] arguments, string? disabledInstructionSet = null)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true };
        start.Environment["MSBUILDDISABLENODEREUSE"] = "1";
        if (disabledInstructionSet is not null) start.Environment["DOTNET_Enable" + disabledInstructionSet] = "0";
        using Process process = Process.Start(start)!;
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 ? output : throw new InvalidOperationException($"{program} failed:\n{output}");
    }
}
