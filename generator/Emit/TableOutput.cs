using LatticeGen.Core;

namespace LatticeGen.Generator;

/// <summary>All that one generated file depends on. The result is null where the attribute was refused.</summary>
internal sealed record TableOutput(TypeModel Type, TableKind Kind, TableResult? Result)
{
    public static TableOutput For(Target target, ValueList<TableResult> results) =>
        new(target.Type!, target.Kind, results.FirstOrDefault(result => result.Plan.Table == target.Table));
}
