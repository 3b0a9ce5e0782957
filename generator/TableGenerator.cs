using LatticeGen.Core;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace LatticeGen.Generator;

/// <summary>Gives each type with a rule attribute its table: parse, plan, search, emit.</summary>
[Generator(LanguageNames.CSharp)]
public sealed class TableGenerator : IIncrementalGenerator
{
    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        IncrementalValueProvider<BuildSettings> settings = context.AnalyzerConfigOptionsProvider
            .Select((options, _) => BuildSettings.Read(options.GlobalOptions));
        AddTables(context, settings);
        AddTunings(context, settings);
    }

    private static void AddTables(IncrementalGeneratorInitializationContext context, IncrementalValueProvider<BuildSettings> settings)
    {
        IncrementalValueProvider<Project> project = context.AdditionalTextsProvider.Where(TableFile.IsTableFile).Select(TableFile.Read)
            .ToValueList().Join(settings, (files, read) => new Project(files, read));
        IncrementalValuesProvider<Target> targets = TargetParser.Kinds
            .Select(kind => Targets(context, kind).Collect())
            .Aggregate((earlier, later) => earlier.Join(later, (first, second) => first.AddRange(second)))
            .SelectMany((all, _) => all);

        // From here to the emitter the steps see numbers alone: no symbol, no location, no type name.
        IncrementalValuesProvider<TableParameters> tables = targets.Select((target, _) => target.Table).Collect()
            .SelectMany((all, _) => all.OfType<TableParameters>().Distinct());
        IncrementalValueProvider<ValueList<TableResult>> results = tables.Join(project, TablePlan.For)
            .Select(TableResult.Compute).WithTrackingName("Search")
            .ToValueList();

        IncrementalValuesProvider<TableOutput> outputs = targets.Where(target => target.Type is not null).Join(results, TableOutput.For);
        context.RegisterSourceOutput(outputs.WithTrackingName("Emit"), (output, table) =>
            output.AddSource(table.Type.HintName, TableEmitter.Emit(table)));

        IncrementalValueProvider<Reporter> reporter = targets.ToValueList()
            .Join(results, (all, computed) => (Targets: all, Results: computed))
            .Join(project, (found, whole) => new Reporter(found.Targets, found.Results, whole));
        context.RegisterSourceOutput(reporter, (output, report) => report.ReportTo(output));
    }

    private static void AddTunings(IncrementalGeneratorInitializationContext context, IncrementalValueProvider<BuildSettings> settings)
    {
        IncrementalValueProvider<TunedProject> project =
            context.AdditionalTextsProvider.Where(TuningFile.IsTuningFile).Select(TuningFile.Read)
            .ToValueList().Join(settings, (files, read) => new TunedProject(files, read));
        IncrementalValuesProvider<TunedTarget> targets = context.SyntaxProvider
            .ForAttributeWithMetadataName(TunedTarget.AttributeName, (node, _) => node is TypeDeclarationSyntax, TunedTarget.Parse)
            .Where(target => target is not null)
            .Join(project, (target, whole) => target!.Resolve(whole));

        IncrementalValuesProvider<TunedOutput> outputs = targets.Where(target => target.Type is not null)
            .Select((target, _) => new TunedOutput(target.Type!, target.Tuning, target.Search)).WithTrackingName("EmitTuned");
        context.RegisterSourceOutput(
            outputs, (output, tuned) => output.AddSource(tuned.Type.HintName, TunedEmitter.Emit(tuned, output.CancellationToken)));
        context.RegisterSourceOutput(
            targets.SelectMany((target, _) => target.Diagnostics), (output, found) => output.ReportDiagnostic(found));
    }

    private static IncrementalValuesProvider<Target> Targets(IncrementalGeneratorInitializationContext context, TableKind kind) =>
        context.SyntaxProvider
            .ForAttributeWithMetadataName(
                TargetParser.AttributeName(kind),
                (node, _) => node is TypeDeclarationSyntax,
                (syntax, token) => TargetParser.Parse(syntax, kind, token))
            .Where(target => target is not null)!;
}
