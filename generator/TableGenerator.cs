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
        IncrementalValueProvider<BuildSettings> settings = context.AnalyzerConfigOptionsProvider.Select((options, _) => BuildSettings.Read(options.GlobalOptions));
        IncrementalValueProvider<ValueList<TableFile>> files = context.AdditionalTextsProvider
            .Where(TableFile.IsTableFile).Select(TableFile.Read)
            .Collect().Select((all, _) => new ValueList<TableFile>(all));

        IncrementalValuesProvider<Target> targets = Targets(context, Family.Korobov).Collect().Combine(Targets(context, Family.Walsh).Collect())
            .SelectMany((both, _) => both.Left.AddRange(both.Right));

        // From here to the emitter the steps see numbers alone: no symbol, no location, no type name.
        IncrementalValuesProvider<TablePlan> plans = targets.Select((target, _) => target.Table).Where(table => table is not null)
            .Collect().SelectMany((tables, _) => tables.Distinct())
            .Combine(files).Combine(settings)
            .Select((input, _) => TablePlan.For(input.Left.Left!, input.Left.Right, input.Right));
        IncrementalValueProvider<ValueList<TableResult>> results = plans.Select(TableResult.Compute).WithTrackingName("Search")
            .Collect().Select((all, _) => new ValueList<TableResult>(all));

        IncrementalValuesProvider<(TypeModel Type, TableResult? Result)> outputs = targets.Where(target => target.Type is not null).Combine(results)
            .Select((input, _) => (input.Left.Type!, input.Right.FirstOrDefault(result => result.Plan.Table == input.Left.Table)))!;
        context.RegisterSourceOutput(outputs.WithTrackingName("Emit"), (output, input) => output.AddSource(input.Type.HintName, TableEmitter.Emit(input.Type, input.Result)));
        context.RegisterSourceOutput(
            targets.Collect().Combine(results).Combine(files).Combine(settings),
            (output, input) => Reporter.Report(output, input.Left.Left.Left, input.Left.Left.Right, input.Left.Right, input.Right));
    }

    private static IncrementalValuesProvider<Target> Targets(IncrementalGeneratorInitializationContext context, Family family) =>
        context.SyntaxProvider
            .ForAttributeWithMetadataName(TargetParser.AttributeName(family), (node, _) => node is TypeDeclarationSyntax, (syntax, token) => TargetParser.Parse(syntax, family, token))
            .Where(target => target is not null)!;
}
