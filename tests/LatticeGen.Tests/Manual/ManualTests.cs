using System.Reflection;
using System.Text.RegularExpressions;
using LatticeGen.Generator;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace LatticeGen.Tests;

/// <summary>Every C# block of the manual is a whole program. Each is compiled, and run unless it needs MPI.</summary>
[Collection(nameof(ManualTests))]
[CollectionDefinition(nameof(ManualTests), DisableParallelization = true)] // the programs use the current folder
public class ManualTests : Scratch
{
    public static TheoryData<string> Pages =>
        ["README.md",
            .. Directory.GetFiles(Path.Combine(Repository.Root, "docs"), "*.md").Select(path => "docs/" + Path.GetFileName(path))];

    [Theory]
    [MemberData(nameof(Pages))]
    public void TheCodeWorksAndTheLinksLeadSomewhere(string page)
    {
        string path = Path.Combine(Repository.Root, page), text = File.ReadAllText(path), before = Environment.CurrentDirectory;
        Assert.StartsWith("# ", text);
        Assert.All(
            Regex.Matches(text, @"\]\((?!http|#)([^)#]+)"),
            link => Assert.True(Path.Exists(Path.Combine(Path.GetDirectoryName(path)!, link.Groups[1].Value)), link.Value));
        Environment.CurrentDirectory = Folder;
        try
        {
            foreach (string code in Regex.Matches(text, "```csharp\n(.*?)```", RegexOptions.Singleline).Select(
                block => block.Groups[1].Value))
            {
                // A block may embed the tuning that an earlier one saved.
                (string, string)[] tunings =
                    [.. Directory.GetFiles(Folder, "*.latticetuning").Select(file => (file, File.ReadAllText(file)))];
                var build = new Build(code, files: tunings, language: LanguageVersion.CSharp12, kind: OutputKind.ConsoleApplication);
                Assert.Empty(build.Diagnostics);
                MethodInfo main = build.Load().EntryPoint!;
                if (!code.Contains("MpiWorld")) main.Invoke(null, [Array.Empty<string>()]);
            }
        }
        finally
        {
            Environment.CurrentDirectory = before;
        }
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
}
