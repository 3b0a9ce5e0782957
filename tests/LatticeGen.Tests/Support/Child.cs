using System.Diagnostics;

namespace LatticeGen.Tests;

/// <summary>Another process, which is killed if it outlives its test.</summary>
internal sealed class Child : IDisposable
{
    public static readonly string Dotnet = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
    public static readonly string[] Host = [Dotnet, Path.Combine(AppContext.BaseDirectory, "LatticeGen.TestHost.dll")];
    public static readonly string[] Tool = [Dotnet, Path.Combine(AppContext.BaseDirectory, "LatticeGen.Cli.dll")];

    private readonly CancellationTokenSource watchdog = new(TimeSpan.FromMinutes(2));
    private readonly Task<string> errors;

    public Child(string[] command, params string[] environment)
    {
        var start = new ProcessStartInfo(command[0], command[1..])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            RedirectStandardInput = true,
        };
        foreach (string[] pair in environment.Select(setting => setting.Split('=', 2))) start.Environment[pair[0]] = pair[1];
        Process = Process.Start(start)!;
        errors = Process.StandardError.ReadToEndAsync();
        watchdog.Token.Register(() => Process.Kill(entireProcessTree: true));
    }

    public Process Process { get; }

    public static (int Code, string[] Lines, string Errors) Run(string[] command, params string[] environment)
    {
        using var child = new Child(command, environment);
        string output = child.Process.StandardOutput.ReadToEnd();
        (int code, string errors) = child.Wait();
        return (code, output.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries), errors);
    }

    public (int Code, string Errors) Wait()
    {
        Process.WaitForExit();
        Assert.False(watchdog.IsCancellationRequested, "The process hung.");
        return (Process.ExitCode, errors.GetAwaiter().GetResult());
    }

    public void Dispose()
    {
        watchdog.Dispose();
        Process.Kill(entireProcessTree: true);
        Process.WaitForExit();
        Process.Dispose();
    }
}
