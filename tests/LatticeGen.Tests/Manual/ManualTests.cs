using System.Globalization;
using System.Text.RegularExpressions;
using LatticeGen.Generator;
using Microsoft.CodeAnalysis;
using Xunit.Sdk;

namespace LatticeGen.Tests;

/// <summary>
/// Every C# block of the manual is a whole program. Each is compiled, and run unless it needs MPI. Where a text block follows
/// it, the program must print just that.
/// </summary>
[Collection(nameof(ManualTests))]
[CollectionDefinition(nameof(ManualTests), DisableParallelization = true)] // the programs use the current folder and the console
public class ManualTests : Scratch
{
    public static TheoryData<string> Pages =>
        ["README.md",
            .. Directory.GetFiles(Path.Combine(Repository.Root, "docs"), "*.md").Select(path => "docs/" + Path.GetFileName(path))];

    [Theory]
    [MemberData(nameof(Pages))]
    public void TheCodeWorksAndTheLinksLeadSomewhere(string page)
    {
        string path = Path.Combine(Repository.Root, page), text = File.ReadAllText(path);
        Assert.StartsWith("# ", text);
        Assert.All(Regex.Matches(text, @"\]\((?!http)([^)#]*)#?([^)]*)\)"), link =>
        {
            (string file, string section) = (link.Groups[1].Value, link.Groups[2].Value);
            string target = file == "" ? path : Path.Combine(Path.GetDirectoryName(path)!, file);
            Assert.True(Path.Exists(target) && (section == "" || Anchors(target).Contains(section)), link.Value);
        });
        Check(text);
    }

    [Theory]
    [InlineData("\n", true)]
    [InlineData("\n\nIt prints:\n\n", true)]
    [InlineData("\r\n\r\n`Main` prints:\r\n", true)]
    [InlineData("\n\nOne sentence.\n\nAnd another.\n\n", false)]
    [InlineData("\n\n## A heading\n\n", false)]
    [InlineData("\n\n```sh\nls\n```\n\n", false)]
    public void OnlyATextBlockThatFollowsAtOnceIsOutput(string between, bool isOutput) =>
        Assert.Equal(
            [new("first\n", null), new("second\n", isOutput ? "shown\n" : null)],
            Listing.AllIn($"```csharp\nfirst\n```\n\n```csharp\nsecond\n```{between}```text\nshown\n```\n"));

    [Fact]
    public void ANamedFileJoinsTheProgramsAfterIt() =>
        Assert.Equal(
            ["first\n", "second\n// Model.cs\ntypes\n"],
            Listing.AllIn("```csharp\nfirst\n```\n```csharp\n// Model.cs\ntypes\n```\n```csharp\nsecond\n```").Select(one => one.Code));

    [Fact]
    public void WrongOutputFailsAndRightOutputPassesInAnyCulture()
    {
        static string Page(string shown) => $"```csharp\nConsole.WriteLine($\"{{0.25}} \");\n```\n\nIt prints:\n\n```text\n{shown}\n```\n";
        CultureInfo.CurrentCulture = new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = "," } };
        Check(Page("0.25"));
        Assert.Contains("prints\n0.25", Assert.Throws<FailException>(() => Check(Page("0.26"))).Message);
    }

    [Fact]
    public void EveryDiagnosticHasASection()
    {
        IEnumerable<string> ids = typeof(TableGenerator).Assembly.GetType("LatticeGen.Generator.Descriptors")!.GetFields().Select(
            field => ((DiagnosticDescriptor)field.GetValue(null)!).Id);
        string targets = File.ReadAllText(Path.Combine(Repository.Root, "src", "LatticeGen", "build", "LatticeGen.targets"));
        Assert.Equal(
            ids.Concat(Regex.Matches(targets, @"LG\d{4}").Select(match => match.Value)).Order(),
            File.ReadLines(Path.Combine(Repository.Root, "docs", "diagnostics.md"))
                .Where(line => line.StartsWith("## LG", StringComparison.Ordinal)).Select(line => line[3..9]));
    }

    // A heading's anchor is its words in lower case, without punctuation and with hyphens between them.
    private static IEnumerable<string> Anchors(string path) => File.ReadLines(path).Where(line => line.StartsWith('#'))
        .Select(line => Regex.Replace(line.TrimStart('#').Trim().ToLowerInvariant(), @"[^\w -]", "").Replace(' ', '-'));

    private void Check(string page)
    {
        string before = Environment.CurrentDirectory;
        Environment.CurrentDirectory = Folder;
        try
        {
            foreach (Listing listing in Listing.AllIn(page)) listing.Check();
        }
        finally
        {
            Environment.CurrentDirectory = before;
        }
    }
}
