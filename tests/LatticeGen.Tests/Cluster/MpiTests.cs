using System.Text.RegularExpressions;
using LatticeGen.Mpi;
using LatticeGen.TestHost;

namespace LatticeGen.Tests;

/// <summary>A theory that needs Debian's packages of both MPIs, and is reported as skipped without them.</summary>
public sealed class MpiTheoryAttribute : TheoryAttribute
{
    public MpiTheoryAttribute() =>
        Skip = File.Exists("/usr/bin/mpiexec.mpich") && File.Exists("/usr/bin/mpiexec.openmpi") && MpiTests.Header("mpich") is not null
            && MpiTests.Header("openmpi") is not null
        ? null
        : "Needs the packages mpich, libmpich-dev, openmpi-bin and libopenmpi-dev.";
}

public class MpiTests : Scratch
{
    // Local ranks, over shared memory and loopback only.
    internal static readonly string[] Local =
    [
        "OMPI_ALLOW_RUN_AS_ROOT=1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1", "OMPI_MCA_rmaps_base_oversubscribe=1", "OMPI_MCA_pml=ob1",
        "OMPI_MCA_btl=self,tcp",
        "OMPI_MCA_btl_tcp_if_include=lo", "OMPI_MCA_oob_tcp_if_include=lo", "HYDRA_LAUNCHER=fork", "HYDRA_IFACE=lo", "UCX_TLS=self,sm",
    ];

    public static TheoryData<string> Both => ["mpich", "openmpi"];

    internal static string? Header(string mpi) =>
        (from architecture in new[] { "x86_64", "aarch64" }
         select mpi == "mpich"
             ? $"/usr/include/{architecture}-linux-gnu/mpich/mpi.h"
             : $"/usr/lib/{architecture}-linux-gnu/openmpi/include/mpi.h").FirstOrDefault(File.Exists);

    [MpiTheory]
    [MemberData(nameof(Both))]
    public void TheBindingsMatchTheHeader(string mpi)
    {
        string header = string.Concat(Directory.GetFiles(Path.GetDirectoryName(Header(mpi))!, "mpi*.h").Select(File.ReadAllText));
        string[] constants = mpi == "mpich"
            ? [$@"MPI_COMM_WORLD\s+\(\(MPI_Comm\)0x{MpiLibrary.MpichWorld:x}\)",
                $@"MPI_BYTE\s+\(\(MPI_Datatype\)0x{MpiLibrary.MpichByte:x}\)", $@"MPI_THREAD_SERIALIZED {MpiLibrary.ThreadSerialized}\b",
                "typedef int MPI_Comm;", "typedef int MPI_Datatype;"]
            : [$@"MPI_COMM_WORLD .*\b{MpiLibrary.OpenMpiWorld}\)", $@"MPI_BYTE .*\b{MpiLibrary.OpenMpiByte}\)",
                $@"enum {{(\s*MPI_THREAD_\w+,){{{MpiLibrary.ThreadSerialized}}}\s*MPI_THREAD_SERIALIZED", @"\*MPI_Comm;",
                @"\*MPI_Datatype;"];
        Assert.All(constants, pattern => Assert.Matches(pattern, header));

        // Each bound call's parameters, as pointer, int or handle, against its prototype.
        string source = File.ReadAllText(Path.Combine(Repository.Root, "src", "LatticeGen.Mpi", "MpiLibrary.cs"));
        MatchCollection bindings = Regex.Matches(source, @"unmanaged<(.*?)int>\)Find\(""(\w+)""\)");
        Assert.Equal(10, bindings.Count);
        Assert.All(
            bindings,
            binding => Assert.Equal(
                Kinds(Regex.Match(header, $@"int\s+{binding.Groups[2].Value}\(([^)]*)\)").Groups[1].Value),
                Kinds(binding.Groups[1].Value)));
        Assert.All(["MPI_Initialized", "MPI_Finalized", "MPI_Query_thread", "MPI_Is_thread_main"], name =>
            Assert.Matches($@"int\s+{name}\(int \*\w+\)", header));
        Assert.Matches($@"MPI_ERRORS_RETURN .*(0x{MpiLibrary.MpichErrorsReturn:x}|{MpiLibrary.OpenMpiErrorsReturn})\)", header);

        static string Kinds(string parameters) =>
            string.Concat(parameters.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            .Select(
                p => p == "void" ? "" : p.Contains('*') || p.Contains('[') ? "pointer "
                    : p.StartsWith("int", StringComparison.Ordinal) ? "int " : "handle "));
    }

    [MpiTheory]
    [MemberData(nameof(Both))]
    public void EveryRankGetsTheBitsOfOneProcess(string mpi)
    {
        string expected = Scenarios.Results(null);
        Assert.Equal([expected], Child.Run([.. Child.Host, "results"], [.. Local, $"{MpiLocator.Variable}={Library(mpi)}"]).Lines);
        Assert.All([2, 5], ranks => Assert.Equal(Enumerable.Repeat(expected, ranks), Succeed(mpi, ranks, "results")));
        Assert.Equal(Enumerable.Repeat(Scenarios.Tuned(new(), () => { }), 2), Succeed(mpi, 2, "tuned"));
        Assert.Equal(Enumerable.Repeat(Scenarios.Distribution(null), 2), Succeed(mpi, 2, "distribution"));
    }

    [MpiTheory]
    [MemberData(nameof(Both))]
    public void RanksAgreeOnAFreshSeed(string mpi) =>
        Assert.Equal(3, Assert.Single(Succeed(mpi, 3, "unseeded").CountBy(line => line)).Value);

    [MpiTheory]
    [MemberData(nameof(Both))]
    public void AHostThatStartedMpiAlsoEndsIt(string mpi) =>
        Assert.Equal(Enumerable.Repeat(Scenarios.Results(null), 2), Succeed(mpi, 2, "hosted", Library(mpi)));

    [MpiTheory]
    [MemberData(nameof(Both))]
    public void AWorldCanBeUsedAndEndedAfterAnAwait(string mpi) =>
        Assert.Equal(Enumerable.Repeat(Scenarios.Results(null), 2), Succeed(mpi, 2, "await"));

    [MpiTheory]
    [MemberData(nameof(Both))]
    public void AFailureOnOneRankEndsTheJobWithItsCause(string mpi)
    {
        (string Scenario, string Cause)[] cases =
        [
            ("throw", "solver diverged"), ("nan", "returned NaN at x = ("), ("disagree", "'replications: 3'"), ("leave", "Rank 1 left"),
            ("null", nameof(NullReferenceException)), ("divide", nameof(DivideByZeroException)),
        ];
        Assert.All(cases, c =>
        {
            (int code, string[] lines, _) = RunRanks(Launch(mpi, 2, c.Scenario));
            Assert.NotEqual(0, code);
            Assert.NotEmpty(lines);
            Assert.All(lines, line => Assert.Contains(c.Cause, line));
        });
    }

    [MpiTheory]
    [MemberData(nameof(Both))]
    public void AKilledJobResumesOnAnotherNumberOfRanks(string mpi)
    {
        int whole = 0;
        string expected = Scenarios.Resumable(null, null, () => whole++);
        CheckpointTests.KillPartWay(Launch(mpi, 2, "resumable-mpi", PathOf("run")), Local);
        string[][] resumed = [.. Succeed(mpi, 3, "resumable-mpi", PathOf("run")).Select(line => line.Split(" after "))];
        Assert.Equal([expected, expected, expected], resumed.Select(words => words[0]));
        Assert.InRange(resumed.Sum(words => int.Parse(words[1], null)), 2, whole - 3000);
    }

    [MpiTheory]
    [InlineData("mpich", "openmpi")]
    public void ALibraryThatIsNotTheLaunchersIsNamed(string launcher, string library) =>
        Assert.Contains(
            RunRanks(Launch(launcher, 2, "results"), $"{MpiLocator.Variable}={Library(library)}").Reports,
            line => line.Contains("different MPIs"));

    [UnixFact]
    public void ALibraryThatDoesNotLoadIsNamedWithTheLoadersErrorAndWhatToInstall()
    {
        string message = Assert.Single(Child.Run([.. Child.Host, "results"], $"{MpiLocator.Variable}={PathOf("libmissing.so")}").Lines);
        Assert.Matches("libmissing.so cannot be loaded: .*[Nn]o such file.*Install MPICH or Open MPI", message);
    }

    private static string Library(string mpi) => mpi == "mpich" ? "libmpich.so.12" : "libmpi.so.40";

    private static string[] Launch(string mpi, int ranks, params string[] arguments) =>
        ["mpiexec." + mpi, "-n", $"{ranks}", .. Child.Host, .. arguments];

    private string[] Succeed(string mpi, int ranks, params string[] arguments)
    {
        (int code, string[] reports, string output) = RunRanks(Launch(mpi, ranks, arguments));
        Assert.True(code == 0, string.Join("\n", reports) + output);
        return reports;
    }

    private (int Code, string[] Reports, string Output) RunRanks(string[] command, params string[] environment)
    {
        string folder = Directory.CreateDirectory(PathOf(Path.GetRandomFileName())).FullName;
        (int code, string[] lines, string errors) = Child.Run(command, [.. Local, .. environment, $"{Report.Variable}={folder}"]);
        return (code, Report.ReadAll(folder), string.Join("\n", lines) + errors);
    }
}
