using System.Diagnostics;
using System.Globalization;
using System.Text.Json;

namespace LatticeGen.Tests;

/// <summary>A test that needs these programs on the PATH, and is reported as skipped without them.</summary>
public sealed class NeedsFactAttribute : FactAttribute
{
    public NeedsFactAttribute(params string[] programs)
    {
        string[] folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        Programs = programs;
        Skip = programs.All(program => folders.Any(folder => File.Exists(Path.Combine(folder, program))))
            ? null
            : $"Needs {string.Join(" and ", programs)}.";
    }

    public IReadOnlyList<string> Programs { get; }
}

/// <summary>A base for tests that run the tool on real programs.</summary>
public abstract class Programs : Scratch
{
    protected string Journal => PathOf("runs.csv");

    protected static string[] Played(string manner, params string[] words) => [.. Child.Host, "model", manner, .. words];

    protected static string Source(string name) => Path.Combine(Repository.Root, "tests", "LatticeGen.Tests", "Studies", "Models", name);

    protected static double Value(JsonElement report, int output = 0) =>
        report.GetProperty("outputs")[output].GetProperty("value").GetDouble();

    /// <summary>What the same study gives on a delegate. With a policy, that fails above a length of 2.8.</summary>
    protected static double Expected(int budget, FailurePolicy? policy = null) => new Beam()
        .Study(null, x => policy is not null && x["length"] > 2.8 ? double.NaN : Beam.Of(x))
        .MeansAsync(Beam.Budget(budget) with { OnFailure = policy ?? FailurePolicy.Stop }).Result["y"].Value;

    protected static void AssertGone(string processes) => Assert.All(
        processes.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries),
        id => Assert.True(SpinWait.SpinUntil(() => !IsAlive(id), TimeSpan.FromSeconds(30)), $"Process {id} is still there."));

    protected string[] Arguments(string options, string[] command) =>
    [
        "run", "--inputs", File.Exists(PathOf("inputs.csv")) ? PathOf("inputs.csv") : FileWith(Beam.Sheet, "inputs.csv"),
        "--journal", Journal, "--seed", "1", "--effort", "usual",
        .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries), "--", .. command,
    ];

    protected (int Code, string Output, string Errors) Run(string options, params string[] command)
    {
        using StringWriter output = new(CultureInfo.InvariantCulture), errors = new(CultureInfo.InvariantCulture);
        int code = Cli.Tool.Run(Arguments(options, command), output, errors, default);
        return (code, output.ToString(), errors.ToString());
    }

    protected JsonElement Json(string options, params string[] command)
    {
        (int code, string output, string errors) = Run(options + " --json", command);
        Assert.True(code == 0, errors);
        return JsonDocument.Parse(output).RootElement;
    }

    protected string Compiled(string compiler, string source)
    {
        (int code, _, string errors) = Child.Run([compiler, "-ffp-contract=off", Source(source), "-o", PathOf("beam")]);
        Assert.True(code == 0, errors);
        return PathOf("beam");
    }

    // Where nothing reaps orphans, an ended one stays as a zombie.
    private static bool IsAlive(string id)
    {
        try
        {
            if (OperatingSystem.IsLinux()) return !File.ReadAllText($"/proc/{id}/stat").Contains(") Z ");
            using var process = Process.GetProcessById(int.Parse(id, CultureInfo.InvariantCulture));
            return !process.HasExited;
        }
        catch (Exception exception) when (exception is IOException or ArgumentException)
        {
            return false;
        }
    }
}
