using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace LatticeGen.Tests;

/// <summary>The library's folders form one line, and each uses only those before it.</summary>
public class LayerTests
{
    // A file belongs to the longest of these that its path starts with.
    private static readonly string[] Layers =
    [
        "Core/", "Core/Arithmetic/", "Core/Random/", "Core/Algebra/", "Core/Parameters/", "Core/Kernel/", "Core/Correlation/",
        "Core/Tables/",
        "Core/Tunings/", "Core/Selection/", "", "Simd/", "Points/", "Spaces/", "Transforms/", "Files/", "Jobs/",
        "Integration/", "Attributes/", "Rules/", "Tuning/", "Distributions/", "Applications/",
        "Studies/Inputs/", "Studies/Models/", "Studies/Journals/", "Studies/Calls/", "Studies/Questions/", "Studies/Running/", "Studies/",
        "Reports/",
    ];

    private static readonly string Library = Path.Combine(Repository.Root, "src", "LatticeGen");

    [Fact]
    public void EachFolderUsesOnlyThoseBeforeIt() => Assert.Empty(WrongWayUses(Sources()));

    [Fact]
    public void AUseInTheWrongDirectionIsFound()
    {
        (string, string)[] sources = [("Points/A.cs", "class A { object o = new B(); }"), ("Rules/B.cs", "class B : A { }")];
        Assert.Equal(["Points/A.cs uses Rules/B.cs"], WrongWayUses(sources));
    }

    [Fact]
    public void EveryFolderHasItsPlace() =>
        Assert.DoesNotContain(
            Sources(), file => Layers[LayerOf(file.Path)] is "" or "Core/" && file.Path[Layers[LayerOf(file.Path)].Length..].Contains('/'));

    private static IEnumerable<(string Path, string Text)> Sources() =>
        from file in Directory.EnumerateFiles(Library, "*.cs", SearchOption.AllDirectories)
        let path = Path.GetRelativePath(Library, file).Replace('\\', '/')
        where path.Split('/')[0] is not ("obj" or "bin")
        select (path, File.ReadAllText(file));

    private static int LayerOf(string path) =>
        Array.IndexOf(Layers, Layers.Where(layer => path.StartsWith(layer, StringComparison.Ordinal)).MaxBy(layer => layer.Length));

    private static IEnumerable<string> WrongWayUses(IEnumerable<(string Path, string Text)> files)
    {
        const string Usings = "global using System; global using System.Collections.Generic; global using System.Linq;";
        var options = new CSharpParseOptions(LanguageVersion.Preview, preprocessorSymbols: ["NET"]);
        SyntaxTree[] trees = [.. files.Select(file => CSharpSyntaxTree.ParseText(file.Text, options, file.Path))];
        var compilation = CSharpCompilation.Create(
            "Layers",
            [.. trees, CSharpSyntaxTree.ParseText(Usings, options)],
            [MetadataReference.CreateFromFile(typeof(object).Assembly.Location)]);
        return (
            from tree in trees
            let model = compilation.GetSemanticModel(tree)
            from name in tree.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>()
            let symbol = model.GetSymbolInfo(name).Symbol
            where symbol is not (null or INamespaceSymbol)
            let declared = symbol.DeclaringSyntaxReferences.Select(part => part.SyntaxTree.FilePath).MinBy(LayerOf)
            where declared is not null && LayerOf(declared) > LayerOf(tree.FilePath)
            select $"{tree.FilePath} uses {declared}").Distinct();
    }
}
