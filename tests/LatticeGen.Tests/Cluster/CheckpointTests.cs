using LatticeGen.TestHost;

namespace LatticeGen.Tests;

public class CheckpointTests : Scratch
{
    private static readonly OnlineRule Rule = new(new(2, 1, 1, 256));

    private string Path => PathOf("run.checkpoint");

    /// <summary>Starts a slow run, and kills it outright once it has made some thousands of evaluations.</summary>
    internal static void KillPartWay(string[] command, params string[] environment)
    {
        using var child = new Child([.. command, "5000"], environment);
        Assert.StartsWith("stalled", child.Process.StandardOutput.ReadLine());
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void AKilledProcessResumesToTheSameBitsOnAnyRanks(int ranks)
    {
        KillPartWay([.. Child.Host, "resumable", Path]);
        CheckResumes(ranks, spared: 3000);
    }

    [Fact]
    public void AVersion1FileStillResumes()
    {
        File.Copy(Repository.Data("version1.checkpoint"), Path);
        CheckResumes(1, spared: 3000);
    }

    [Fact]
    public void WorkFinishedBeforeAnExceptionIsKept()
    {
        int calls = 0;
        Assert.Throws<TimeoutException>(() => Scenarios.Resumable(null, Path, () => _ = ++calls < 6000 ? 0 : throw new TimeoutException()));
        CheckResumes(1, spared: 5900);
    }

    [Fact]
    public void ARunWithNoSeedTakesTheCheckpointsAndAFinishedOneIsNotRepeated()
    {
        var options = new IntegrationOptions { CheckpointPath = Path };
        int calls = 0;
        Estimate first = Rule.Integrate(x => x[0], options);
        Assert.Equal(first, Rule.Integrate(x => x[0] + 0 * calls++, options));
        Assert.Equal(1, calls); // the test point
    }

    [Fact]
    public void AnotherRunsCheckpointOrADamagedOneIsRefusedAndLeftUntouched()
    {
        var options = new IntegrationOptions { Seed = 1, CheckpointPath = Path };
        Rule.Integrate(x => x[0], options);
        byte[] whole = File.ReadAllBytes(Path);
        Refused(whole, "the seed 1, and this run has 2", () => Rule.Integrate(x => x[0], options with { Seed = 2 }));
        Refused(
            whole, "'replications: 32', and this run has 'replications: 8'",
            () => Rule.Integrate(x => x[0], options with { Replications = 8 }));
        Refused(whole, "another integrand", () => Rule.Integrate(x => x[1], options));
        for (int i = 0; i < whole.Length; i += 7)
        {
            Refused(whole[..i], "damaged", () => Rule.Integrate(x => x[0], options));
            Refused([.. whole[..i], (byte)(whole[i] ^ 4), .. whole[(i + 1)..]], "damaged", () => Rule.Integrate(x => x[0], options));
        }
    }

    [Fact]
    public void ABadPathFailsBeforeTheWorkOnEveryRank() => Assert.All(
        ThreadGroup.Run(2, group => Scenarios.Resumable(group, PathOf("missing/run"), () => { })),
        result => Assert.Contains("its folder does not exist", result));

    private void CheckResumes(int ranks, int spared)
    {
        int whole = 0, resumed = 0;
        string expected = Scenarios.Resumable(null, null, () => whole++);
        Assert.All(
            ThreadGroup.Run(ranks, group => Scenarios.Resumable(ranks == 1 ? null : group, Path, () => Interlocked.Increment(ref resumed))),
            result => Assert.Equal(expected, result));
        Assert.InRange(resumed, 2, whole - spared);
    }

    private void Refused(byte[] content, string cause, Func<object> run)
    {
        File.WriteAllBytes(Path, content);
        Assert.Contains(cause, Assert.Throws<InvalidDataException>(run).Message);
        Assert.Equal(content, File.ReadAllBytes(Path));
    }
}
