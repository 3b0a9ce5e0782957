using System.Text;
using CsCheck;

namespace LatticeGen.Tests;

public class ReaderTests : Scratch
{
    private const string LdData = "# lattice\n# a comment\n3 # dimensions\n64\n1\n19\n27\n";

    [Theory]
    [InlineData(LdData, null)]
    [InlineData("\n\n" + LdData + "\n\n", null)]
    [InlineData("# Parameters for a lattice rule\n3    # 3 dimensions\n64\n1\n19\n27", null)]
    [InlineData("3\n64\n1\n19\n27", null)]
    [InlineData("1\n19\n27\n", 64)]
    [InlineData("z\n1\n83\n27\n", 64)]
    [InlineData("  1   1\n  2  19\n  3  27\n", 64)]
    [InlineData("j,z\n1,1\n2,19\n3,27\n,\n", 64)]
    [InlineData("\"j\";\"z\"\n1;1\n2;19\n3;27\n", 64)]
    public void EveryFormatGivesTheLatticeInEveryEncoding(string text, int? n) =>
        Assert.All(Savings(text), path => Assert.Equal(new Lattice(64, [1, 19, 27]), LatticeFile.ReadLattice(path, n)));

    [Theory]
    [InlineData("# plattice\n2\n2\n4\n25\n1\n8\n")]
    [InlineData("# Parameters for a polynomial lattice rule in base 2\n2\n4\n25\n1\n8")]
    [InlineData("2\n4\n25\n1\n8")]
    public void PolynomialFormats(string text) => Assert.Equal(new PolynomialLattice(25, [1, 8]), LatticeFile.ReadPolynomialLattice(FileWith(text)));

    [Fact]
    public void ALatticeCanBeCutInBothDirections() => Assert.Equal(new Lattice(16, [1, 3]), LatticeFile.ReadLattice(FileWith(LdData), n: 16, d: 2));

    [Theory]
    [InlineData("1\n0.5\n2.5e-1")]
    [InlineData("1, 0.5, 0.25")]
    [InlineData("1\t0.5\t0.25")]
    [InlineData("Weights of the model\n\ngamma\n1\n0.5\n0.25 # small\n")]
    [InlineData("j,gamma\n1,1\n2,0.5\n3,0.25")]
    [InlineData(",gamma\n0,1\n1,0.5\n2,0.25")]
    [InlineData("sep=;\nj;gamma\n1;1\n2;0,5\n3;0,25")]
    [InlineData("\"gamma\",,\n\"1\",,\n\"0,5\",,\n\"0,25\",,\n,,")]
    [InlineData("Weight,name,j\n1,rate,1\n0.5,spot,2\n0.25,time,3")]
    public void WeightsAsPeopleSaveThem(string text) => Assert.All(Savings(text), path => Assert.Equal([1, 0.5, 0.25], WeightFile.Read(path)));

    [Theory]
    [InlineData("1\n0,5\n0,25", "line 2: '0,5' may be one weight with a decimal comma")]
    [InlineData("1\n\"1,234\"", "line 2: the comma in '1,234' may mark decimals or thousands")]
    [InlineData("1\n#DIV/0!\n0.25", "line 2: the cell holds the spreadsheet error")]
    [InlineData("NaN\n1", "line 1: expected a finite number")]
    [InlineData("O.5\n1", "line 1: expected a finite number")]
    [InlineData("1\n-0.5", "line 2: a weight must be at least 0")]
    [InlineData("1,,0.5", "line 1: a cell between two values is empty")]
    [InlineData("1 0.5\n3 0.2", "line 2: the first of two columns must count the rows")]
    [InlineData("gamma\n", "line 1: the file holds no numbers")]
    [InlineData("gamma\nabout 1.0\n0.5", "line 2: the first of two columns must count the rows")]
    [InlineData("j,gamma\n1,\n2,\n3,", "line 2: the heading names 2 columns")]
    [InlineData("j\n1\n2\n3", "line 2: the only column counts")]
    [InlineData("gamma^2\n1\n0.25", "line 1: the heading 'gamma^2' says that the weights are squared")]
    public void BrokenWeightsAreNamedByLine(string text, string cause) => Refused(cause, () => WeightFile.Read(FileWith(text)));

    [Theory]
    [InlineData("# lattice\n2\n64\n1\n19\n27", null, "line 2: the header says 2 dimensions, but 3 values follow")]
    [InlineData("# lattice\n2000000000\n64\n1", null, "line 2: the header says 2000000000 dimensions")]
    [InlineData("# lattice\n1\n64\n64", null, "line 4: a component must lie in [0, 63]")]
    [InlineData("# lattice\n1\n64\n1.2E+01", null, "line 4: expected a whole number")]
    [InlineData(LdData, 48, "line 4: an embedded rule's number of points must divide")]
    [InlineData("1\n19\n27", null, "line 1: the file lists 3 components but not the number of points")]
    [InlineData("9\n64\n1\n19", 64, "line 1: the first value 9 is neither")]
    [InlineData("# plattice\n3\n1\n2\n10\n1", null, "line 2: only base 2")]
    [InlineData("# plattice\n2\n1\n4\n7\n1", null, "line 5: a modulus of degree 4")]
    [InlineData("# shiftmod1\n1\n0.5", null, "line 1: the file holds a shift")]
    public void BrokenLatticesAreNamedByLine(string text, int? n, string cause) => Refused(cause, () => LatticeFile.Read(FileWith(text), n));

    [Fact]
    public void WhatIsWrittenReadsBack() => Gen.Select(Gen.Int[2, int.MaxValue], Gen.Select(Gen.Int[0, int.MaxValue], Gen.Double.Unit).Array[1, 9]).Holds(input =>
    {
        (int n, (int Z, double Shift)[] items, string path) = (input.Item1, input.Item2, PathOf("file"));
        var lattice = new Lattice(n, [.. items.Select(item => item.Z % n)]);
        LatticeFile.Write(path, lattice);
        Assert.Equal(lattice, LatticeFile.Read(path));
        var polynomial = new PolynomialLattice(n, [.. items.Select(item => item.Z % (1 << int.Log2(n)))]);
        LatticeFile.Write(path, polynomial);
        Assert.Equal(polynomial, LatticeFile.Read(path));
        LatticeFile.WriteShift(path, [.. items.Select(item => item.Shift)]);
        Assert.Equal(items.Select(item => item.Shift), LatticeFile.ReadShift(path));
    }, 50);

    [Fact]
    public void NoMangledInputCrashesAReaderOrChangesATable()
    {
        string stored = Repository.Data("version1.latticetable");
        string[] originals = [LdData, "# plattice\n2\n2\n4\n25\n1\n8\n", "# shiftmod1\n2\n0.5\n0.25\n", "j,gamma\n1,1\n2,0.5\n", File.ReadAllText(stored)];
        Gen<byte> bytes = Gen.OneOf(Gen.Byte, Property.AnyOf("0199999\n\n ,;\"#-e."u8.ToArray()));
        Gen.Select(Property.AnyOf(originals), Gen.Select(Gen.Int[0, 9999], Gen.Int[0, 12], bytes.Array[0, 12]).Array[1, 3]).Holds(input =>
        {
            List<byte> mangled = [.. Encoding.UTF8.GetBytes(input.Item1)];
            foreach ((int place, int removed, byte[] inserted) in input.Item2)
            {
                int at = place % (mangled.Count + 1);
                mangled.RemoveRange(at, Math.Min(removed, mangled.Count - at));
                mangled.InsertRange(at, inserted);
            }

            string path = PathOf("mangled");
            File.WriteAllBytes(path, [.. mangled]);
            Action[] readers = [() => LatticeFile.Read(path), () => LatticeFile.Read(path, 16, 2), () => LatticeFile.ReadShift(path), () => WeightFile.Read(path), () => Assert.Equal(LatticeTable.Load(stored), LatticeTable.Load(path))];
            Assert.All(readers, read => Assert.True(Record.Exception(read) is null or InvalidDataException));
        }, 2000);
    }

    private static void Refused(string cause, Func<object> read) => Assert.Contains("input.txt, " + cause, Assert.Throws<InvalidDataException>(read).Message);

    private IEnumerable<string> Savings(string text)
    {
        Encoding[] encodings = [new UTF8Encoding(false), Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, new UnicodeEncoding(false, false), Encoding.UTF32];
        foreach ((Encoding encoding, string lineEnd) in from encoding in encodings from lineEnd in new[] { "\n", "\r\n", "\r", " \t\r\n\r\n" } select (encoding, lineEnd))
        {
            File.WriteAllText(PathOf("saved.txt"), text.ReplaceLineEndings(lineEnd), encoding);
            yield return PathOf("saved.txt");
        }
    }
}
