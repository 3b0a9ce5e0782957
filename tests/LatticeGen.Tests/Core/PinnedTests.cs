using LatticeGen.TestHost;

namespace LatticeGen.Tests;

/// <summary>The promise that the same parameters and seed keep giving the same table. These values must never change.</summary>
public class PinnedTests
{
    [Fact]
    public void PinnedDraws()
    {
        string[] draws =
        [
            new OnlineRule(new(20, 2, 3, 16384)).Select(42, 0).ToString(),
            new OnlineRule(new(20, 2, 3, 16384)).Select(42, 63).ToString(),
            new OnlineRule(new(4, 1.5, 2, 1000) { Policy = CandidatePolicy.Stable }).Select(0, 0).ToString(),
            new OnlineRule(new(3, 1, [1, 0, 0.5], 300) { Prime = PrimeChoice.PerCandidate }).Select(-1, 2).ToString(),
            new OnlinePolynomialRule(new(4, 2, 2, 10)).Select(42, 0).ToString(),
        ];
        Assert.Equal(
            """
            N = 10711, z = (1, 445, 10072, 6061, 5167, 3301, 9268, 5319, ...)
            N = 8237, z = (1, 3198, 5638, 7289, 405, 819, 7443, 7142, ...)
            N = 683, z = (1, 281, 493, 429)
            N = 211, z = (1, 73, 57)
            p = 1387, q = (1, 886, 795, 367)
            """,
            string.Join("\n", draws));
    }

    [Fact]
    public void PinnedDigest() => Assert.Equal(File.ReadAllText(Repository.Data("digest.txt")).Trim(), Digest.Compute());

    [Theory]
    [InlineData("DOTNET_EnableAVX512=0")]
    [InlineData("DOTNET_EnableAVX2=0")]
    [InlineData("DOTNET_EnableHWIntrinsic=0")]
    [InlineData("DOTNET_MaxVectorTBitWidth=512")]
    [InlineData("DOTNET_PROCESSOR_COUNT=1")]
    [InlineData("DOTNET_PROCESSOR_COUNT=16")]
    public void EveryInstructionSetAndThreadCountGivesTheSameBits(string setting) =>
        Assert.Equal(File.ReadAllLines(Repository.Data("digest.txt")), Child.Run([.. Child.Host, "digest"], setting).Lines);
}
