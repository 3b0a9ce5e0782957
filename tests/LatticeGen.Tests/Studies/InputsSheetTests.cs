using System.Text;

namespace LatticeGen.Tests;

public class InputsSheetTests : Scratch
{
    private const string Three = "name,distribution\na,normal(0, 1)\nb,normal(0, 1)\nc,normal(0, 1)\n";

    [Theory]
    [InlineData(Beam.Sheet)]
    [InlineData("name,distribution\nload,normal(10, 2)\nlength,uniform(1,3)")]
    [InlineData("\uFEFFName , Distribution\r\n\r\n load , normal(10, 2)  # in kN\r\n,\r\nlength,uniform(1, 3),\r\n")]
    [InlineData("sep=;\nname;distribution\nload;normal(10, 2)\nlength;\"uniform(1,0; 3,0)\"\n")]
    [InlineData("name;distribution;unit\nload;normal(10; 2);kN\nlength;uniform(1; 3);m\n")]
    [InlineData("Beam study (draft),,\n\nunit\tdistribution\tname\nkN\tnormal(10, 2)\tload\nm\tuniform(1, 3)\tlength\n")]
    [InlineData(",name,distribution,remark\n,load,normal(10, 2),\"two\nlines\"\n# old,normal(0, 1)\n,length,uniform(1, 3),\n")]
    [InlineData("load,\"normal(10, 2)\"\nname,distribution\nlength,\"uniform(1, 3)\"\n")]
    public void ASheetIsReadHoweverItWasSaved(string text)
    {
        foreach (Encoding encoding in new[] { new UTF8Encoding(false), Encoding.Unicode })
        {
            File.WriteAllText(PathOf("inputs.csv"), text, encoding);
            Inputs inputs = Inputs.Load(PathOf("inputs.csv"));
            Assert.Equal(["load", "length"], inputs.Names);
            Assert.Equal(["normal(10, 2)", "uniform(1, 3)"], inputs.Distributions.Select(distribution => distribution.ToString()));
        }
    }

    [Theory]
    [InlineData("load,normal(10, 2)\n", "line 1: expected a heading")]
    [InlineData("name,distribution\n", "no input under the heading")]
    [InlineData("name,distribution\nload,\n", "line 2: for 'load', expected a distribution")]
    [InlineData("name,distribution\n,normal(1, 2)\n", "line 2: a name is missing")]
    [InlineData("name,distribution\na,1\nA,2\n", "line 3: the name 'A' is used twice")]
    [InlineData("name,distribution\ng,9,81\n", "line 2: the cell '81' is under no heading")]
    [InlineData("name,distribution\nstate,1\n", "a column of the journal")]
    [InlineData("name,distribution\n{a},1\n", "no brace")]
    [InlineData("name,distribution\na,1\n#NAME?,normal(0, 1)\n", "line 3: the row starts with a spreadsheet's error")]
    [InlineData("name,distribution\na,#REF!\n", "found '#REF!'")]
    [InlineData("name,distribution\na,\"normal(0, 1)\nb,1\n", "line 2: a quote is never closed")]
    [InlineData("# latticegen inputs 2\nname,distribution\na,1\n", "format version 2")]
    public void ABrokenSheetIsRefusedWithItsLine(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InvalidDataException>(() => Inputs.Load(FileWith(text))).Message);

    [Theory]
    [InlineData(",a,b,c\na,1,0,0.5\nb,0,1,0\nc,0.5,0,1\n")]
    [InlineData("c,a,name,remark\n0.5,1,a,measured\n1,0.5,c,\n")]
    [InlineData("Correlations\nname;c;a\nc;1;\na;0,5;1\n")]
    [InlineData("\"a\",\"c\"\n\"a\",1,0.5\n\"c\",0.5,1\n")]
    public void ACorrelationSheetMayBeATriangleOfSomeInputsInAnyOrder(string text)
    {
        Inputs read = Inputs.Load(FileWith(Three), FileWith(text, "correlation.csv"));
        Inputs given = Inputs.Load(FileWith(Three)).WithCorrelation(new[,] { { 1, 0, 0.5 }, { 0, 1, 0 }, { 0.5, 0, 1 } });
        Assert.Equal(given.Measure.Describe(), read.Measure.Describe());
    }

    [Theory]
    [InlineData(",a,b\na,1,0.5\nb,0.4,1\n", "line 3: the correlation of 'b' with 'a' is 0.4 here, but must be 0.5")]
    [InlineData(",a,b\na,0.9,0.5\n", "but must be 1")]
    [InlineData(",a,b\na,1,1.5\n", "between -1 and 1")]
    [InlineData(",a,b,d\na,1,0,0.5\n", "found 'd'")]
    [InlineData(",a,b\nd,1,0.5\n", "found 'd'")]
    [InlineData(",a,b,c\na,1,0.1,0.1\n", "'b' with 'c' is missing")]
    [InlineData(",a,b,c\na,1,0.9,0.9\nb,,1,-0.9\n", "negative eigenvalue")]
    [InlineData("1,0.5\n0.5,1\n", "names at least two")]
    public void ABrokenCorrelationSheetIsRefused(string text, string cause) => Assert.Contains(
        cause, Assert.Throws<InvalidDataException>(() => Inputs.Load(FileWith(Three), FileWith(text, "correlation.csv"))).Message);

    [Fact]
    public void TheSheetOfVersion1KeepsItsMeaningAndItsHash()
    {
        Inputs inputs = Inputs.Load(Repository.Data("version1-inputs.csv"), Repository.Data("version1-correlation.csv"));
        string[] expected =
        [
            "uniform(1, 3)", "loguniform(0.01, 100)", "normal(10, 2)", "truncatednormal(1, 2, 0, Infinity)", "lognormal(1, 0.5)",
            "triangular(1, 2, 5)", "beta(2, 3, 0, 1)", "gamma(2, 0.25)", "weibull(1.5, 2)", "exponential(4)", "gumbel(1, 2)",
            "discrete(1: 0.25, 2: 0.75)", "constant(9.81)",
        ];
        Assert.Equal(expected, inputs.Distributions.Select(distribution => distribution.ToString()));
        Assert.Equal("A88DF0BF5B0457E4", JournalIdentity.HashOf(inputs));
    }
}
