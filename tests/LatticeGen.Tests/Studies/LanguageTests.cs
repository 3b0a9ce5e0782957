using System.Text.Json;
using System.Text.RegularExpressions;

namespace LatticeGen.Tests;

/// <summary>The tool's run, on models in C, Fortran and Python.</summary>
public class LanguageTests : Programs
{
    [NeedsFact("gcc")]
    public void ACProgramThatCrashesIsNamedAndThenGivenASubstitute()
    {
        string[] command = [Compiled("gcc", "beam.c"), "{load}", "{length}"];
        Assert.Contains("exit code 139 (signal 11)", Run("--max-evaluations 100 --jobs 4", command).Errors);
        Assert.Equal(Expected(100, FailurePolicy.Substitute(50)), Value(Json("--max-evaluations 100 --jobs 4 --on-failure 50", command)));
    }

    [NeedsFact("gcc")]
    public void ACProgramThatNeverFlushesStillAnswers() =>
        Assert.Equal(Expected(20), Value(Json("--max-evaluations 20 --jobs 2 --timeout 3", Compiled("gcc", "beam.c"))));

    [NeedsFact("gcc")]
    public void AfterKillsAtRandomMomentsNoFinishedCallIsMadeAgain()
    {
        const string Options = "--max-evaluations 420 --jobs 3";
        string[] command = [Compiled("gcc", "beam.c"), "{load}", "{length}", PathOf("log")];
        var random = new Random(1);
        var finished = new List<(string[] Loads, int Logged)>();
        for (int kill = 0, logged = 0; kill < 4; kill++)
        {
            using (var tool = new Child([.. Child.Tool, .. Arguments(Options, command)]))
            {
                int moment = logged + random.Next(1, 80);
                Assert.True(SpinWait.SpinUntil(() => Log().Length >= moment, TimeSpan.FromMinutes(1)));
                tool.Process.Kill();
            }

            logged = Log().Length;
            finished.Add(([.. Rows.Of(Journal)[1..].Select(row => row[Rows.Load])], logged));
        }

        Assert.Equal(Expected(420), Value(Json(Options, command)));

        // The pilot's probes share loads, so calls are counted: each kill may cost the three that were in flight.
        Assert.InRange(Log().Length - (Rows.Of(Journal).Length - 1), 0, 3 * finished.Count);
        string[] single = [.. Rows.Of(Journal).GroupBy(row => row[Rows.Load]).Where(same => same.Count() == 1).Select(same => same.Key)];
        Assert.All(finished, kill => Assert.Empty(Log()[kill.Logged..].Intersect(kill.Loads).Intersect(single)));

        string[] Log() => File.Exists(PathOf("log")) ? File.ReadAllLines(PathOf("log")) : [];
    }

    [NeedsFact("gfortran")]
    public void AFortranProgramReadsATemplateAndPrintsItsOwnExponentsAndNaN()
    {
        string template = FileWith("&case\n load = {load},\n length = {length}\n/\n", "beam.nml");
        string options = $"--max-evaluations 60 --jobs 3 --on-failure skip --outputs y,tiny --template {template}";
        JsonElement report = Json(options, Compiled("gfortran", "beam.f90"));
        Expect.Close(Expected(60, FailurePolicy.Skip), Value(report), 1e-14);
        Expect.Close(1e-200 * Value(report), Value(report, 1), 1e-14);
        Assert.Contains("it gave nan for y", File.ReadAllText(Journal));
    }

    [NeedsFact("python3", "setsid")]
    public void APythonProcessThatCrashesBabblesAndHangsIsReplacedAndLeavesNoOrphan()
    {
        JsonElement report =
            Json("--max-evaluations 150 --jobs 4 --timeout 5 --on-failure skip", "python3", Source("beam.py"), PathOf("ids"));
        Assert.Equal(Expected(150, FailurePolicy.Skip), Value(report));
        string[] notes = ["ValueError: too long", "printed 'no convergence'", "timeout of 5 s"];
        Assert.All(notes, note => Assert.Contains(note, File.ReadAllText(Journal)));
        AssertGone(File.ReadAllText(PathOf("ids")));
    }

    // The page's model and inputs are the sample's, and its first command gives the exact mean sag.
    [NeedsFact("python3")]
    public void TheManualsFirstStudyWorksAsPrinted()
    {
        string page = File.ReadAllText(Path.Combine(Repository.Root, "docs", "studies.md"));
        string Sample(string name) => Path.Combine(Repository.Root, "samples", "Beam", name);
        Assert.All(["beam.py", "inputs.csv"], name => Assert.Contains(File.ReadAllText(Sample(name)), page));
        string[] words = Regex.Match(page, "```sh\nlatticegen (.*?)```", RegexOptions.Singleline).Groups[1].Value
            .Split([' ', '\\', '\n'], StringSplitOptions.RemoveEmptyEntries);

        // A smaller budget keeps the test short.
        string Here(string word) =>
            word switch { "beam.py" or "inputs.csv" => Sample(word), "runs.csv" => Journal, "500" => "30", _ => word };
        using var output = new StringWriter();
        Assert.Equal(0, Cli.Tool.Run([words[0], "--json", .. words[1..].Select(Here)], output, TextWriter.Null, default));
        JsonElement sag = JsonDocument.Parse(output.ToString()).RootElement.GetProperty("outputs")[0];
        Expect.Close(6.70004, sag.GetProperty("value").GetDouble(), 0, Math.Min(1, 5 * sag.GetProperty("standardError").GetDouble()));
    }

    [MpiTheory]
    [MemberData(nameof(MpiTests.Both), MemberType = typeof(MpiTests))]
    public void RanksShareTheCallsAndOneOfThemReports(string mpi)
    {
        string[] run = Arguments("--max-evaluations 60 --mpi --json", Played("good"));
        (int code, string[] lines, string errors) =
            Child.Run(["mpiexec." + mpi, "-n", "2", .. Child.Tool, .. run], [.. MpiTests.Local, "TERM="]);
        Assert.True(code == 0, errors);
        Assert.Equal(Expected(60), Value(JsonDocument.Parse(Assert.Single(lines)).RootElement));
        Assert.Equal(61, Rows.Of(Journal).Length);
    }
}
