using LatticeGen.Core;
using Microsoft.CodeAnalysis;

namespace LatticeGen.Generator;

/// <summary>Every diagnostic. The IDs are kept for good, and each has a section in docs/diagnostics.md.</summary>
internal static class Descriptors
{
    private const string Category = "LatticeGen";
    private const DiagnosticSeverity Error = DiagnosticSeverity.Error, Warning = DiagnosticSeverity.Warning;

    public static readonly DiagnosticDescriptor NotPartial =
        new("LG0001", "The type is not partial", "'{1}' must be partial, so that '{0}' can be given its table", Category, Error, true);
    public static readonly DiagnosticDescriptor Clash =
        new("LG0002", "The name Table is taken", "'{0}' cannot be given the generated member 'Table': {1}", Category, Error, true);
    public static readonly DiagnosticDescriptor Unsupported =
        new("LG0003", "The type cannot be extended", "'{0}' cannot be given a table: {1}", Category, Error, true);
    public static readonly DiagnosticDescriptor Dimension = new("LG0004", "The dimension is below 1", "{0}", Category, Error, true);
    public static readonly DiagnosticDescriptor Smoothness = new("LG0005", "The smoothness is at most 1/2", "{0}", Category, Error, true);
    public static readonly DiagnosticDescriptor NotFinite = new("LG0006", "A number is NaN or infinite", "{0}", Category, Error, true);
    public static readonly DiagnosticDescriptor Points = new("LG0007", "The number of points is invalid", "{0}", Category, Error, true);
    public static readonly DiagnosticDescriptor NegativeWeight = new("LG0008", "A weight is negative", "{0}", Category, Error, true);
    public static readonly DiagnosticDescriptor WeightCount =
        new("LG0009", "The list of weights has the wrong length", "{0}", Category, Error, true);
    public static readonly DiagnosticDescriptor Limit = new("LG0010", "A parameter is past a limit", "{0}", Category, Error, true);
    public static readonly DiagnosticDescriptor Option = new("LG0011", "An option is invalid", "{0}", Category, Error, true);
    public static readonly DiagnosticDescriptor LargeWeight = new(
        "LG0012", "A weight exceeds 1",
        "The largest weight is {0}. The rule is unbiased, but the paper's error bounds hold only for weights of at most 1.", Category,
        Warning, true);
    public static readonly DiagnosticDescriptor OverBudget = new(
        "LG0013", "The table is over the build's budget",
        "The table of '{0}' is over budget ({1}), so the program will compute the same table on first use; to embed it, raise that property or run this in the project's folder: {2}", Category, Warning, true);
    public static readonly DiagnosticDescriptor DamagedFile = new(
        "LG0014", "A table file is damaged", "'{0}' is not used: {1}. Write it again with 'latticegen table'.", Category, Warning, true);
    public static readonly DiagnosticDescriptor UnmatchedFile = new(
        "LG0015", "A table file matches no attribute",
        "'{0}' is not used, because no attribute has its parameters{1}. Delete it, or write it again with 'latticegen table'.", Category,
        Warning, true);
    public static readonly DiagnosticDescriptor BadProperty = new(
        "LG0016", "A budget is not a number",
        "The MSBuild property {0} must be a number of at least 0, such as 1e10, but is '{1}'. The default is used.", Category,
        Warning, true);
    public static readonly DiagnosticDescriptor MissingTuning =
        new("LG0017", "A tuning file is not found", "The tuning '{0}' is not found: {1}", Category, Error, true);
    public static readonly DiagnosticDescriptor DamagedTuning = new(
        "LG0018", "A tuning file is damaged", "The tuning '{0}' cannot be used. Line {1}: {2}. Restore the file, or tune again.",
        Category, Error, true);
    public static readonly DiagnosticDescriptor MismatchedTuning = new(
        "LG0019", "A tuning has another dimension",
        "The tuning '{0}' has d = {1}, but the attribute has d = {2}. Tune again, or correct d.", Category, Error, true);
    public static readonly DiagnosticDescriptor TuningOverBudget = new(
        "LG0020", "A tuning's lattices are over the build's budget",
        "The lattices of '{0}' are over budget ({1}), so the program will compute them on first use. To embed them, raise that property.",
        Category, Warning, true);

    public static DiagnosticDescriptor For(ProblemKind kind) => kind switch
    {
        ProblemKind.Dimension => Dimension,
        ProblemKind.Smoothness => Smoothness,
        ProblemKind.NotFinite => NotFinite,
        ProblemKind.Points => Points,
        ProblemKind.NegativeWeight => NegativeWeight,
        ProblemKind.WeightCount => WeightCount,
        ProblemKind.Limit => Limit,
        _ => Option,
    };
}
