using LatticeGen.TestHost;

namespace LatticeGen.Tests;

/// <summary>
/// What a site's MPI may do that Debian's do not, on a mock that lies on LD_LIBRARY_PATH. The MPI packages bring a C compiler.
/// </summary>
public class SiteMpiTests : Scratch
{
    private const string Site = "libmpi.so.12", Started = "mock: started";

    [MpiTheory]
    [InlineData(Site)]
    [InlineData("libmpi_cray.so.12")]
    [InlineData("libmpi_gnu.so")]
    public void ASitesLibraryWinsOverTheSystems(string name) => Assert.Equal([Started, Scenarios.Results(null)], Run(name, ["results"]));

    [MpiTheory]
    [InlineData(Site)]
    public void ASitesLibraryThatDoesNotLoadIsNotPassedOver(string name)
    {
        FileWith("not a library", name);
        Assert.Contains(
            "cannot be loaded: " + PathOf(name), Assert.Single(Child.Run([.. Child.Host, "results"], "LD_LIBRARY_PATH=" + Folder).Lines));
    }

    [MpiTheory]
    [InlineData("null", nameof(NullReferenceException))]
    [InlineData("divide", nameof(DivideByZeroException))]
    public void TheRuntimeKeepsItsSignalHandlers(string scenario, string exception) =>
        Assert.StartsWith(exception, Run(Site, [scenario])[^1]);

    [MpiTheory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void AnyThreadLevelWorksAfterAnAwait(int level) =>
        Assert.Equal([Started, Scenarios.Results(null)], Run(Site, ["await"], $"MOCK_LEVEL={level}"));

    [MpiTheory]
    [InlineData("hosted-await", "MOCK_LEVEL=1", "for its main thread alone")]
    [InlineData("results", "MOCK_FAIL=1", "error code 15 in AllGather: the cable is cut")]
    [InlineData("results", "SLURM_STEP_NUM_TASKS=4", "srun --mpi=pmix")]
    public void AMistakeGetsAnExceptionWithItsCause(string scenario, string setting, string cause) =>
        Assert.Matches($"^{nameof(ProcessGroupException)}: .*{cause}", Run(Site, [scenario, PathOf(Site)], setting)[^1]);

    private string[] Run(string name, string[] arguments, params string[] environment)
    {
        string source = Path.Combine(Repository.Root, "tests", "LatticeGen.Tests", "Cluster", "mock-mpi.c");
        Assert.Equal(0, Child.Run(["gcc", "-shared", "-fPIC", "-o", PathOf(name), source, "-ldl"]).Code);
        return Child.Run([.. Child.Host, .. arguments], ["LD_LIBRARY_PATH=" + Folder, .. environment]).Lines;
    }
}
