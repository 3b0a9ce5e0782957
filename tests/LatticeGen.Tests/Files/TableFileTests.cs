using CsCheck;

namespace LatticeGen.Tests;

public class TableFileTests : Scratch
{
    private static readonly string Version1 = Repository.Data("version1.latticetable");

    [Fact]
    public void AVersion1FileStillLoadsAndIsWhatItsParametersGive()
    {
        LatticeTable fresh = LatticeTable.Create(new(4, 1.5, 2, 1000), seed: 42, entries: 3), loaded = LatticeTable.Load(Version1);
        Assert.Equal(fresh, loaded);
        Assert.Equal((fresh.Spec, 42L), (loaded.Spec, loaded.Seed));
        fresh.Save(PathOf("fresh"));
        Assert.Equal(File.ReadAllText(Version1), File.ReadAllText(PathOf("fresh")));
    }

    [Fact]
    public void Version2FilesStillLoadAndAreWhatTheirParametersGive()
    {
        var space = new KorobovSpace(4, 1, 2, new([1, 0.5, 0.25], 1));
        LatticeTable table =
            LatticeTable.Create(new(space, 1000) { Search = RuleSearch.ComponentByComponent, Tau = 0.1 }, seed: 42, entries: 3);
        LatticeSequence sequence = LatticeSequence.Construct(space, 16, 1024);
        (string tableFile, string sequenceFile) =
            (Repository.Data("version2.latticetable"), Repository.Data("version2-sequence.latticetable"));
        Assert.Equal(table, LatticeTable.Load(tableFile));
        Assert.Equal(table.Spec, LatticeTable.Load(tableFile).Spec);
        Assert.Equal(sequence.Lattice, LatticeSequence.Load(sequenceFile).Lattice);
        table.Save(PathOf("table"));
        sequence.Save(PathOf("sequence"));
        Assert.Equal(
            [File.ReadAllText(tableFile), File.ReadAllText(sequenceFile)],
            [File.ReadAllText(PathOf("table")), File.ReadAllText(PathOf("sequence"))]);
    }

    [Fact]
    public void TablesReadBack() => Gen.Select(Gen.Double[0, 1].Array[1, 5], Gen.Int[1, 13], Gen.Double[0.1, 0.9], Gen.Long).Holds(input =>
    {
        (double[] weights, int degree, double eta, long seed) = input;
        LatticeTable table = LatticeTable.Create(new(weights.Length, 2, weights, (1 << degree) + degree % 2) { Eta = eta }, seed, 3);
        table.Save(PathOf("t"));
        LatticeTable loaded = LatticeTable.Load(PathOf("t"));
        Assert.Equal(table, loaded);
        Assert.Equal((table.Spec, seed), (loaded.Spec, loaded.Seed));
        Expect.Close(table.Spec.Space.AssessError(table[0]).SquaredError, FirstStoredError(), 1e-5, 1e-27);
        PolynomialLatticeTable polynomial =
            PolynomialLatticeTable.Create(new(weights.Length, 1, weights, degree) { Candidates = 3 }, seed, 2);
        polynomial.Save(PathOf("t"));
        Assert.Equal(polynomial, PolynomialLatticeTable.Load(PathOf("t")));
        Expect.Close(polynomial.Spec.Space.AssessError(polynomial[0]).SquaredError, FirstStoredError(), 1e-5, 1e-27);
    }, 30);

    [Theory]
    [InlineData("seed 42", "seed 43", "checksum does not match")]
    [InlineData("sha256", "# sha256", "checksum is missing")]
    [InlineData("latticetable 1", "latticetable 3", "format version 3")]
    public void DamageIsNamed(string before, string after, string cause) =>
        Assert.Contains(
            cause,
            Assert.Throws<InvalidDataException>(
                () => LatticeTable.Load(FileWith(File.ReadAllText(Version1).Replace(before, after)))).Message);

    [Theory]
    [InlineData("entries 3", "entries 60000", "expected 'entry'")]
    [InlineData("6.34797e-07", "-1", "squared error must be finite")]
    [InlineData("d 4", "d 2000000000", "d must be at most")]
    [InlineData("max-points 1000", "max-points 999999", "does not follow")]
    [InlineData("entry 883 6.34797e-07 1 755 303 786", "entry 884 6.34797e-07 1 755 303 786", "has a factor")]
    public void AValidChecksumDoesNotExcuseNonsense(string before, string after, string cause)
    {
        string path = FileWith(Damage.Resealed(File.ReadAllText(Version1).Replace(before, after)));
        Assert.Contains(cause, Assert.Throws<InvalidDataException>(() => LatticeTable.Load(path)).Message);
    }

    // A lattice whose components are coprime to N has the N points k / N in every coordinate, whatever else is wrong with it.
    [Theory]
    [InlineData("version1.latticetable")]
    [InlineData("version2.latticetable")]
    [InlineData("version2-sequence.latticetable")]
    [InlineData("polynomial")]
    public void DamageUnderAValidChecksumIsRefusedOrLeavesASoundRule(string name)
    {
        PolynomialLatticeTable.Create(new(3, 1, 2, 8), seed: 1, entries: 2).Save(PathOf("polynomial"));
        Damage.OfKeyedLines(File.ReadAllText(name == "polynomial" ? PathOf(name) : Repository.Data(name))).Holds(text =>
        {
            PointSource source;
            try
            {
                string path = FileWith(text);
                source = name == "polynomial" ? PolynomialLatticeTable.Load(path)
                    : name.Contains("sequence") ? LatticeSequence.Load(path) : LatticeTable.Load(path);
            }
            catch (InvalidDataException refusal)
            {
                Assert.Contains("input.txt, line ", refusal.Message);
                return;
            }

            Estimate mean = source.Integrate(x => x[^1], new() { Seed = 1, Replications = 2 });
            Expect.Close(0.5, mean.Value, 0, 1.0 / source.MaxPoints);
            Assert.True(source is not LatticeSequence { WorstErrorRatio: double ratio } || double.IsFinite(ratio));
        }, 1000);
    }

    [Fact]
    public void AFailedWriteLeavesTheOldFileAndNothingElse()
    {
        string path = FileWith("old");
        Assert.Throws<TimeoutException>(
            () => TextFile.Write(path, Enumerable.Range(0, 100_000).Select(i => i < 90_000 ? "new" : throw new TimeoutException())));
        Assert.Equal([path], Directory.GetFiles(Folder));
        Assert.Equal("old", File.ReadAllText(path));
    }

    private double FirstStoredError() => TableReader.Read(File.ReadLines(PathOf("t"))).Entries[0].SquaredError;
}
