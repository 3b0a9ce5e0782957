using System.Text;
using System.Text.RegularExpressions;
using CsCheck;

namespace LatticeGen.Tests;

public class ReaderTests : Scratch
{
    private const string LdData = "# lattice\n# a comment\n3 # dimensions\n64\n1\n19\n27\n";
    private const string LatNet = "# Parameters for a polynomial lattice rule in base 2\n";

    [Theory]
    [InlineData(LdData, null)]
    [InlineData("\n\n" + LdData + "\n\n", null)]
    [InlineData("# Parameters for a lattice rule\n3    # 3 dimensions\n64\n1\n19\n27", null)]
    [InlineData("3\n64\n1\n19\n27", null)]
    [InlineData("# lattice\n3 #DIM\n64\n########\n1\n19\n27", null)]
    [InlineData("########\n1\n19\n27\n", 64)]
    [InlineData("1\n19\n27\n", 64)]
    [InlineData("z\n1\n83\n27\n", 64)]
    [InlineData("  1   1\n  2  19\n  3  27\n", 64)]
    [InlineData("j,z\n1,1\n2,19\n3,27\n,\n", 64)]
    [InlineData("\"j\";\"z\"\n1;1\n2;19\n3;27\n", 64)]
    [InlineData("# lattice rule, embedded\n3\n128\n1\n83\n27", 64)]
    [InlineData("# Lattice by Kuo\n1 1\n2 19\n3 27", 64)]
    [InlineData("\"# lattice, saved by a spreadsheet\",\n\"3 # d, the dimension\",\n64,\n1,\n19,\n27,", null)]
    public void EveryFormatGivesTheLatticeInEveryEncoding(string text, int? n) =>
        Assert.All(Savings(text), path => Assert.Equal(new Lattice(64, [1, 19, 27]), LatticeFile.ReadLattice(path, n)));

    [Theory]
    [InlineData("# plattice\n2\n2\n4\n25\n1\n8\n")]
    [InlineData("# Parameters for a polynomial lattice rule in base 2\n2\n4\n25\n1\n8")]
    [InlineData("2\n4\n25\n1\n8")]
    [InlineData("# plattice in base 2\n2\n2\n4\n25\n1\n8\n")]
    public void PolynomialFormats(string text) =>
        Assert.Equal(new PolynomialLattice(25, [1, 8]), LatticeFile.ReadPolynomialLattice(FileWith(text)));

    [Fact]
    public void AFirstLineThatStartsWithTheKeywordMakesAHeader()
    {
        Assert.Equal(new Lattice(1024, [1]), LatticeFile.Read(FileWith("# lattice rule, embedded\n1\n1024\n1"), 1024));
        Assert.Equal(new Lattice(64, [1, 19, 27, 5]), LatticeFile.Read(FileWith("# lattice of mine\n1\n19\n27\n5"), 64));
    }

    [Fact]
    public void AnEmbeddedPolynomialLatticeIsCutToSomeOfItsOwnPoints()
    {
        string path = FileWith("# plattice\n2\n3\n6\n64\n1\n27\n45");
        string[] Points(PointSet set)
        {
            double[] all = new double[3 * set.N];
            set.GetPoints(0, all);
            return [.. all.Chunk(3).Select(point => string.Join(" ", point))];
        }

        Assert.Equal(8, Points(LatticeFile.Read(path, 8)).Intersect(Points(LatticeFile.Read(path))).Count());
    }

    [Fact]
    public void AnyLabelsThatCsvCanHoldLeaveTheWeightsAlone() =>
        Gen.Select(Gen.String[Gen.Char["ab 1.,;#\"\t\n"], 0, 6].Array[1, 5], Property.AnyOf(',', ';', '\t'), Gen.Bool).Holds(t =>
        {
            (string[] labels, char separator, bool labelFirst) = t;
            string Row(string label, string weight) => labelFirst ? label + separator + weight : weight + separator + label;
            bool NeedsQuotes(string label) =>
                label.AsSpan().ContainsAny($"{separator}\"\n") || Regex.IsMatch(label, @"(^|[,;\t])[\s\d.]*#");
            string Quoted(string label) => NeedsQuotes(label) ? $"\"{label.Replace("\"", "\"\"")}\"" : label;
            string text = string.Join("\n", labels.Select((label, j) => Row(Quoted(label), $"{j}.5")).Prepend(Row("name", "gamma")));
            Assert.Equal(labels.Select((_, j) => j + 0.5), WeightFile.Read(FileWith(text)));
        }, 3000);

    [Fact]
    public void ALatticeCanBeCutInBothDirections() =>
        Assert.Equal(new Lattice(16, [1, 3]), LatticeFile.ReadLattice(FileWith(LdData), n: 16, d: 2));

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
    [InlineData("name,gamma\n\"rate; short\",1\nvol,0.5\ntime,0.25")]
    [InlineData("name,gamma\nrate; short,1\nvol; local,0.5\ntime; long,0.25")]
    [InlineData("name,gamma\ninterest rate,1\nvol,0.5\ntime,0.25")]
    [InlineData("name,gamma\nrate #1,1\nrate # 2,0.5\n\"#3\",0.25 # small, this one")]
    [InlineData("name,gamma\n,1\n,0.5\n,0.25")]
    [InlineData("name,gamma,note\n\"a \"\"long\"\"\nrate, 5\",1,\n5\" pipe,0.5,\n# aside, on 7\n3,0.25,#x")]
    [InlineData("Weights, final\nname;weight\nrate, short;1\nvol;0,5\n\"a;b\";0,25")]
    [InlineData("name\tgamma\ninterest rate, short\t1\n\t0,5\n\"a b\"\t0,25")]
    [InlineData("name   gamma\nrate   1\n\"local vol\"  0.5\ntime   0.25")]
    [InlineData("my weights\n1 0.5 0.25")]
    [InlineData("weights by row\n1 1\n2\t0.5\n3 0.25")]
    [InlineData("1, 0.5 0.25")]
    [InlineData("########\n# WEIGHTS\n########\ngamma\n1\n#small\n0.5\n#\n0.25")]
    [InlineData("name,gamma\n\"# of rooms\",1\n,\n## age,7\nvol,0.5 # a, \"b\ntime,0.25")]
    [InlineData("gamma name\n1 \"a,b\"\n0.5 \"c,d\"\n0.25 \"#e\"")]
    public void WeightsAsPeopleSaveThem(string text) =>
        Assert.All(Savings(text), path => Assert.Equal([1, 0.5, 0.25], WeightFile.Read(path)));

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
    [InlineData("j,gamma\n1,\n2,\n3,", "line 2: the cell under 'gamma' is empty")]
    [InlineData("name,gamma\nrate,\nvol,0.5", "line 2: the cell under 'gamma' is empty")]
    [InlineData("name,gamma\nrate,1\nvol,0.5\nTotal,1.5", "line 4: the row 'Total' looks like a sum")]
    [InlineData("name,gamma\nrate,1\nvol,NaN", "line 3: expected a finite number under 'gamma', but found 'NaN'")]
    [InlineData("name;gamma\nrate;n/a\nvol;0,5", "line 2: expected a finite number under 'gamma', but found 'n/a'")]
    [InlineData("name gamma\nrate NA\nvol 0.5", "line 2: expected a finite number under 'gamma', but found 'NA'")]
    [InlineData("name,gamma\nrate,#N/A", "line 2: the cell holds the spreadsheet error #N/A")]
    [InlineData("name,gamma\nrate,1\nvol,0,5", "line 3: the heading names 2 columns, but this row has 3")]
    [InlineData("name,gamma\n#1,1\nvol,0.5", "line 2: this may be a comment or a row")]
    [InlineData("name,gamma\n\"rate,1\nvol,0.5", "line 2: a quote is never closed")]
    [InlineData("name,gamma\n\"rate\" x,1", "line 2: a quoted cell has more text")]
    [InlineData("name,gamma\nage,1\n# of rooms,0.5\nvol,0.25", "line 3: this may be a comment or a row")]
    [InlineData("j;name;gamma\n1;# of rooms;0,5\n2;vol;1", "line 2: this may be a comment or a row")]
    [InlineData("name gamma\n#rooms 0.5\nvol 1", "line 2: this may be a comment or a row")]
    [InlineData("name gamma\nage 1\n# of rooms 0.5\nvol 1", "line 3: this may be a comment or a row")]
    [InlineData("name,gamma,note\nage,1,\n# of rooms,0.5\nvol,1,", "line 3: this may be a comment or a row")]
    [InlineData("name,gamma\nage,1\n# of rooms,0.5,a guess\nvol,1", "line 3: this may be a comment or a row")]
    [InlineData("name,gamma\nage,1\n# of rooms, in all,0.5\nvol,1", "line 3: this may be a comment or a row")]
    [InlineData("gamma\nn.a.\n0.5", "line 2: expected a finite number under 'gamma', but found 'n.a.'")]
    [InlineData("gamma\nabout 1\n0.5", "line 2: expected a finite number under 'gamma', but found 'about 1'")]
    [InlineData("1,,\n,,\n0.25,,", "line 2: the cell is empty")]
    [InlineData("a,b,c\n,0.5,0.25", "line 2: the first cell is empty")]
    [InlineData("rate,1\nvol,0.5", "line 1: the rows have labels")]
    [InlineData("j\n1\n2\n3", "line 2: the only column counts")]
    [InlineData("gamma^2\n1\n0.25", "line 1: the heading 'gamma^2' says that the weights are squared")]
    public void BrokenWeightsAreNamedByLine(string text, string cause) => Refused(cause, () => WeightFile.Read(FileWith(text)));

    [Theory]
    [InlineData("#SPILL!")]
    [InlineData("#CALC!")]
    [InlineData("#NV")]
    [InlineData("#VALEUR!")]
    [InlineData("#\u00A1VALOR!")]
    [InlineData("#\u041D/\u0414")]
    [InlineData("#\u6EA2\u51FA!")]
    [InlineData("#GETTING_DATA")]
    [InlineData("#DIV/0")]
    [InlineData("#n/a")]
    [InlineData("#Num!")]
    [InlineData("#Error")]
    [InlineData("\"#NV\"")]
    [InlineData("Err:502")]
    [InlineData("########")]
    [InlineData("\"\"")]
    public void ACellThatIsNoNumberNeverLetsLaterValuesMoveUp(string bad)
    {
        string[] layouts =
        [
            "{0}\n{1}\n{2}\n{3}", "gamma\n{0}\n{1}\n{2}\n{3}", "{0},{1},{2},{3}", "{0} {1} {2} {3}", "{0}\t{1}\t{2}\t{3}",
            "name;gamma\na;{0}\nb;{1}\nc;{2}\nd;{3}", "gamma,name\n{0},a\n{1},b\n{2},c\n{3},d", "1,{0}\n2,{1}\n3,{2}\n4,{3}",
        ];
        foreach ((string layout, int place) in layouts.SelectMany(layout => Enumerable.Range(0, 3).Select(place => (layout, place))))
        {
            object[] cells = ["0.75", "0.5", "0.25", "0.125"];
            Assert.Equal([0.75, 0.5, 0.25, 0.125], WeightFile.Read(FileWith(string.Format(null, layout, cells))));
            cells[place] = bad;
            string text = string.Format(null, layout, cells);
            int line = text[..text.IndexOf(bad, StringComparison.Ordinal)].Count(c => c == '\n') + 1;
            Refused($"line {line}:", () => WeightFile.Read(FileWith(text)));
        }

        Refused("line 2:", () => LatticeFile.Read(FileWith($"1\n{bad}\n19\n27"), 64));
    }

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
    [InlineData("# dnet\n2\n2\n2\n3\n4 2\n4 6", null, "line 1: the file holds the generating matrices of a digital net")]
    [InlineData("# Parameters for a digital net in base 2\n1\n1\n31\n4", null, "line 1: the file holds the generating matrices")]
    [InlineData("# sobol, 3 dimensions\n1\n1 3", 8, "line 1: the file holds the direction numbers of Sobol' points")]
    [InlineData("d s a m_i\n2 1 0 1\n3 2 1 1 3", 8, "line 1: the file holds the direction numbers")]
    [InlineData("# dshift\n2\n1\n31\n5", null, "line 1: the file holds a digital shift")]
    [InlineData(
        LatNet + "2\n2 # Interlacing factor\n4\n4\n25\n1\n8\n3\n5", null,
        "line 2: the file holds an interlaced polynomial lattice of factor 2")]
    [InlineData(
        "# Input Command Line: -d 1 -i 3 -f x\n" + LatNet + "1\n4\n25\n1\n8\n3", null, "line 3: the file holds an interlaced polynomial")]
    [InlineData("# plattice\n2\n1\n4\n25\n1", 8, "line 4: this polynomial lattice has 16 points, and cannot be cut to 8")]
    [InlineData("# lattice rule\n1\n1024\n1\n5", 1024, "line 2: the header says 1 dimensions, but 2 values follow")]
    public void BrokenLatticesAreNamedByLine(string text, int? n, string cause) =>
        Refused(cause, () => LatticeFile.Read(FileWith(text), n));

    [Fact]
    public void WhatIsWrittenReadsBack() =>
        Gen.Select(Gen.Int[2, int.MaxValue], Gen.Select(Gen.Int[0, int.MaxValue], Gen.Double.Unit).Array[1, 9]).Holds(input =>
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
        string[] originals =
            [LdData, "# plattice\n2\n2\n4\n25\n1\n8\n", "# shiftmod1\n2\n0.5\n0.25\n", "j,gamma\n1,1\n2,0.5\n", File.ReadAllText(stored)];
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
            Action[] readers =
                [() => LatticeFile.Read(path), () => LatticeFile.Read(path, 16, 2), () => LatticeFile.ReadShift(path), () =>
                    WeightFile.Read(path), () => Assert.Equal(LatticeTable.Load(stored), LatticeTable.Load(path))];
            Assert.All(readers, read => Assert.True(Record.Exception(read) is null or InvalidDataException));
        }, 2000);
    }

    private static void Refused(string cause, Func<object> read) =>
        Assert.Contains("input.txt, " + cause, Assert.Throws<InvalidDataException>(read).Message);

    private IEnumerable<string> Savings(string text)
    {
        Encoding[] encodings =
            [new UTF8Encoding(false), Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, new UnicodeEncoding(false, false),
                Encoding.UTF32];
        foreach ((Encoding encoding, string lineEnd) in from encoding in encodings
                                                        from lineEnd in new[] { "\n", "\r\n", "\r",
            " \t\r\n\r\n" }
                                                        select (encoding, lineEnd))
        {
            File.WriteAllText(PathOf("saved.txt"), text.ReplaceLineEndings(lineEnd), encoding);
            yield return PathOf("saved.txt");
        }
    }
}
