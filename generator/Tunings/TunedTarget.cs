using LatticeGen.Core;
using Microsoft.CodeAnalysis;

namespace LatticeGen.Generator;

/// <summary>One tuned attribute, parsed.</summary>
/// <param name="Name">The type's name, for messages.</param>
/// <param name="Type">Null where no code can be added to the type.</param>
/// <param name="Dimension">The attribute's d.</param>
/// <param name="File">Null where an argument does not compile.</param>
/// <param name="DimensionAt">Where d is written.</param>
/// <param name="FileAt">Where the file is named.</param>
/// <param name="Diagnostics">What has been found so far.</param>
internal sealed record TunedTarget(
    string Name, TypeModel? Type, int Dimension, string? File, Location DimensionAt, Location FileAt, ValueList<Diagnostic> Diagnostics)
{
    public const string AttributeName = "LatticeGen.TunedLatticeRuleAttribute";

    /// <summary>Null until it is resolved, and where it cannot be.</summary>
    public StoredTuning? Tuning { get; init; }

    /// <summary>Whether the compiler selects the lattices.</summary>
    public bool Search { get; init; }

    public static TunedTarget? Parse(GeneratorAttributeSyntaxContext context, CancellationToken cancellation)
    {
        var errors = new List<Diagnostic>();
        if (TargetParser.Open(context, AttributeName, errors, cancellation) is not var (type, attribute, syntax)) return null;
        var arguments = new ArgumentParser(attribute, syntax);
        (int d, string? file) = attribute.ConstructorArguments.ToArray() is { Length: 2 } given
            && given[0] is { Kind: TypedConstantKind.Primitive, Value: int dimension } && given[1].Kind == TypedConstantKind.Primitive
            ? (dimension, given[1].Value as string ?? "")
            : (0, null);
        return new(context.TargetSymbol.Name, type, d, file, arguments.Locate("d"), arguments.Locate("file"), new(errors));
    }

    /// <summary>The same, with its file's tuning or else a diagnostic.</summary>
    public TunedTarget Resolve(TunedProject project)
    {
        if (File is null || Type is null) return this;
        var path = new TuningPath(File, FileAt.SourceTree?.FilePath ?? "", project.Settings.ProjectFolder);
        (TuningFile? file, string? whyNot) = path.Find([.. project.Files]);
        if (file is null) return With(Descriptors.MissingTuning, FileAt, File, whyNot!);
        if (file.Tuning is not { } tuning) return With(Descriptors.DamagedTuning, FileAt, File, NumberText.Of(file.Line), file.Damage!);
        if (tuning.Dimension != Dimension)
            return With(Descriptors.MismatchedTuning, DimensionAt, File, NumberText.Of(tuning.Dimension), NumberText.Of(Dimension));
        return tuning.Excess(project.Settings) is string excess
            ? With(Descriptors.TuningOverBudget, FileAt, Name, excess) with { Tuning = tuning }
            : this with { Tuning = tuning, Search = !project.Settings.DesignTime };
    }

    private TunedTarget With(DiagnosticDescriptor descriptor, Location at, params object[] words) =>
        this with { Diagnostics = new(Diagnostics.Append(Diagnostic.Create(descriptor, at, words))) };
}

/// <summary>What a project gives tuned attributes besides their code.</summary>
internal sealed record TunedProject(ValueList<TuningFile> Files, BuildSettings Settings);
