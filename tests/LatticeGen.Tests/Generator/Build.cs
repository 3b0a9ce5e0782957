using System.Collections.Immutable;
using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.CompilerServices;
using LatticeGen.Generator;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Text;

namespace LatticeGen.Tests;

/// <summary>A strict in-memory project, run through the generator.</summary>
internal sealed class Build
{
    private static readonly MetadataReference[] References =
    [
        .. from path in ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator)
           let name = Path.GetFileNameWithoutExtension(path)
           where name is "LatticeGen" or "LatticeGen.Mpi" or "MathNet.Numerics" or "netstandard"
               || name.StartsWith("System.", StringComparison.Ordinal)
           select MetadataReference.CreateFromFile(path),
    ];

    private readonly string path;
    private readonly CSharpParseOptions parsing;
    private readonly CSharpCompilation input;
    private Compilation output;

    public Build(
        string source, string[]? settings = null, (string Path, string Text)[]? files = null, Build? reference = null, string? name = null,
        LanguageVersion language = LanguageVersion.CSharp11, OutputKind kind = OutputKind.DynamicallyLinkedLibrary,
        string path = "Test.cs", CancellationToken cancellation = default)
    {
        this.path = path;
        parsing = new(language, DocumentationMode.Diagnose);
        input = CSharpCompilation.Create(
            name ?? "Test" + Guid.NewGuid().ToString("N"),
            [CSharpSyntaxTree.ParseText("global using LatticeGen; global using System;", parsing, cancellationToken: cancellation)],
            reference is null ? References : [.. References, MetadataReference.CreateFromImage(reference.Image())],
            new(kind, nullableContextOptions: NullableContextOptions.Enable, warningLevel: 9999, checkOverflow: true));
        Driver = CSharpGeneratorDriver.Create(
            [new TableGenerator().AsSourceGenerator()], [.. (files ?? []).Select(file => new Text(file.Path, file.Text))], parsing,
            new Settings(settings ?? []), new(default, trackIncrementalGeneratorSteps: true));
        Edit(source, cancellation);
    }

    public GeneratorDriver Driver { get; private set; }

    public ImmutableArray<Diagnostic> Diagnostics { get; private set; }

    public GeneratorRunResult Result => Driver.GetRunResult().Results[0];

    public string Generated => string.Concat(Result.GeneratedSources.Select(source => source.SourceText));

    /// <summary>The compiler's own errors and warnings, leaving out missing docs on the test's source.</summary>
    public IEnumerable<Diagnostic> CompilerDiagnostics =>
        output.GetDiagnostics().Where(
            d => d.Severity >= DiagnosticSeverity.Warning && !(d.Id == "CS1591" && d.Location.SourceTree?.FilePath == path));

    [ModuleInitializer]
    public static void InitializeVerify()
    {
        VerifySourceGenerators.Initialize();
        DiffEngine.DiffRunner.Disabled = true;
    }

    public static LatticeTable TableOf(Type type) => (LatticeTable)SourceOf(type);

    public static PointSource SourceOf(Type type) =>
        type.GetMethod(
            "get_Table", BindingFlags.Public | BindingFlags.Static | BindingFlags.DeclaredOnly)!.CreateDelegate<Func<PointSource>>()();

    [MemberNotNull(nameof(output))]
    public void Edit(string source, CancellationToken cancellation = default)
    {
        SyntaxTree tree = CSharpSyntaxTree.ParseText(source, parsing, path, cancellationToken: cancellation);
        Driver = Driver.RunGeneratorsAndUpdateCompilation(
            input.AddSyntaxTrees(tree), out output, out ImmutableArray<Diagnostic> diagnostics, cancellation);
        Diagnostics = diagnostics;
        Assert.Null(Result.Exception);
    }

    public Assembly Load() => Assembly.Load(Image());

    public byte[] Image()
    {
        Assert.Empty(CompilerDiagnostics);
        using var stream = new MemoryStream();
        Assert.True(output.Emit(stream).Success);
        return stream.ToArray();
    }

    private sealed class Text(string path, string text) : AdditionalText
    {
        public override string Path => path;

        public override SourceText GetText(CancellationToken cancellationToken = default) => SourceText.From(text);
    }

    private sealed class Settings(string[] settings) : AnalyzerConfigOptionsProvider
    {
        public override AnalyzerConfigOptions GlobalOptions { get; } =
            new Options(settings.Select(s => s.Split('=')).ToDictionary(s => s[0], s => s[1]));

        public override AnalyzerConfigOptions GetOptions(SyntaxTree tree) => GlobalOptions;

        public override AnalyzerConfigOptions GetOptions(AdditionalText textFile) => GlobalOptions;
    }

    private sealed class Options(Dictionary<string, string> values) : AnalyzerConfigOptions
    {
        public override bool TryGetValue(string key, [NotNullWhen(true)] out string? value) => values.TryGetValue(key, out value);
    }
}
