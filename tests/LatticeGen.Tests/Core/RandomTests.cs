namespace LatticeGen.Tests;

public class RandomTests
{
    // The known-answer vectors published with Random123.
    [Theory]
    [InlineData(0u, 0u, 0u, 0u, 0ul, 0xe169c58d_6627e8d5, 0x9b00dbd8_bc57ac4c)]
    [InlineData(~0u, ~0u, ~0u, ~0u, ~0ul, 0x41c83b0e_408f276dul, 0x6d5451fd_a20bc7c6ul)]
    [InlineData(0x243f6a88u, 0x85a308d3u, 0x13198a2eu, 0x03707344u, 0x299f31d0_a4093822ul, 0x94fdcceb_d16cfe09, 0x24126ea1_5001e420ul)]
    public void PhiloxMatchesItsPublishedVectors(uint c0, uint c1, uint c2, uint c3, ulong key, ulong low, ulong high) =>
        Assert.Equal((low, high), RandomStream.Block(c0, c1, c2, c3, key));

    [Theory]
    [InlineData(200)]
    [InlineData(211)]
    [InlineData(13)]
    public void PrimesAreUniformOnTheUpperHalf(int m)
    {
        var rule = new OnlineRule(new(1, 1, 0, m));
        Expect.Uniform(
            Enumerable.Range(2, m - 1).Where(n => n > (m + 1) / 2 && Oracle.IsPrime(n)),
            Enumerable.Range(0, 20_000).Select(i => rule.Select(1, i).N));
    }

    [Theory]
    [InlineData(2, 2)]
    [InlineData(3, 3)]
    [InlineData(4, 3)]
    [InlineData(5, 5)]
    public void TheSmallestSizesHaveOnePrime(int m, int prime) =>
        Assert.All(LatticeTable.Create(new(3, 1, 1, m), 1, 20), lattice => Assert.Equal(prime, lattice.N));

    [Fact]
    public void UnselectedVectorsAreUniform()
    {
        var rule = new OnlineRule(new(3, 1, 0, 7) { Candidates = 1, Prime = PrimeChoice.Fixed });
        Expect.Uniform(
            from a in Enumerable.Range(1, 6) from b in Enumerable.Range(1, 6) select (1, a, b),
            Enumerable.Range(0, 10_000).Select(i => rule.Select(1, i).Z).Select(z => (z[0], z[1], z[2])));
    }

    [Fact]
    public void ModuliAreUniformOnTheIrreduciblePolynomials()
    {
        var rule = new OnlinePolynomialRule(new(1, 1, 0, degree: 6));
        Expect.Uniform([67, 73, 87, 91, 97, 103, 109, 115, 117], Enumerable.Range(0, 5000).Select(i => rule.Select(1, i).Modulus));
    }

    [Fact]
    public void EntriesArePickedUniformly()
    {
        LatticeTable table = LatticeTable.Create(new(8, 1, 1, 500), 1, 10);
        var random = new Random(1);
        List<Lattice> entries = [.. table];
        Expect.Uniform(Enumerable.Range(0, 10), Enumerable.Range(0, 5000).Select(i => entries.IndexOf(table.Sample(1, i).Lattice)));
        Expect.Uniform(Enumerable.Range(0, 10), Enumerable.Range(0, 5000).Select(_ => entries.IndexOf(table.Sample(random).Lattice)));
    }
}
