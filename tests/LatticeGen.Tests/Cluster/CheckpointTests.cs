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

    // Both were cut short after 3,000 calls. The first knows its measure only by a hash.
    [Theory]
    [InlineData("version2-marginals.checkpoint")]
    [InlineData("version3.checkpoint")]
    public void AStoredFileWithAMeasureStillResumes(string name)
    {
        (int whole, int resumed) = (0, 0);
        File.Copy(Repository.Data(name), Path);
        Assert.Equal(Stored(null, () => whole++), Stored(Path, () => resumed++));
        Assert.InRange(resumed, 100, whole - 2900);
    }

    [Theory]
    [InlineData("version2-marginals.checkpoint")]
    [InlineData("version3.checkpoint")]
    public void DamageUnderAValidChecksumIsRefusedOrStillGivesANumber(string name) =>
        Damage.OfCheckpoint(File.ReadAllBytes(Repository.Data(name))).Holds(file =>
        {
            File.WriteAllBytes(Path, file);
            Exception? refusal = Record.Exception(() => Assert.True(double.IsFinite(Stored(Path, () => { }).Value)));
            if (refusal is not (null or InvalidDataException or OverflowException)) throw refusal;
        }, 600);

    [Fact]
    public void ACutFileOrAHugeCountIsRefusedThoughItsChecksumIsValid()
    {
        const int Header = 26;
        byte[] body = File.ReadAllBytes(Repository.Data("version3.checkpoint"))[..^32], huge = BitConverter.GetBytes(2_000_000_000);
        byte[][] bodies =
        [
            .. Enumerable.Range(0, body.Length / 37).Select(k => body[..(37 * k)]), [.. body, 0], [.. body[..Header], .. huge],
            [.. body[..Header], 1, 0, 0, 0, 0xFF, 0xFF, 0xFF, 0xFF, 7], [.. body[..Header], .. new byte[12], .. huge],
        ];
        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.All(bodies, cut => Refused(Damage.Sealed(cut), "damaged", () => Stored(Path, () => { })));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 100_000_000);
    }

    [Theory]
    [InlineData("", "is not a LatticeGen checkpoint")]
    [InlineData("LatticeGen checkpoint\n", "checksum does not match")]
    public void ALargeFileIsRefusedWithoutBeingLoaded(string start, string cause)
    {
        File.WriteAllText(Path, start);
        using (FileStream file = File.OpenWrite(Path)) file.SetLength(50_000_000);
        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Contains(cause, Assert.Throws<InvalidDataException>(() => Stored(Path, () => { })).Message);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 5_000_000);
    }

    // The heap has 32 MiB. The first file fits, but its 5 million empty strings do not.
    [Theory]
    [InlineData(5_000_000)]
    [InlineData(20_000_000)]
    public void AValidChecksumOverMoreThanTheHeapHoldsIsRefusedByName(int count)
    {
        byte[] body = [.. "LatticeGen checkpoint\n"u8, 3, 0, 0, 0, .. BitConverter.GetBytes(count), .. new byte[count]];
        File.WriteAllBytes(Path, Damage.Sealed(body));
        string said = Assert.Single(Child.Run([.. Child.Host, "resumable", Path, "5000"], "DOTNET_GCHeapHardLimit=0x2000000").Lines);
        Assert.Contains($"The checkpoint {Path} is damaged, or too large for this process's memory", said);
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
        Assert.InRange(calls, 2, 13); // the test points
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

    private static Estimate Stored(string? path, Action onEvaluation) => Rule.Integrate(x =>
    {
        onEvaluation();
        return x[0] * x[1];
    }, new()
    {
        Seed = 1,
        Replications = 4,
        Measure = Measure.Marginals(u => u * u, u => 1 + u),
        AbsoluteTolerance = 1e-9,
        MaxEvaluations = 8000,
        CheckpointPath = path,
    });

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
