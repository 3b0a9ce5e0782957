using System.Collections.Immutable;
using LatticeGen.Core;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;
using static System.FormattableString;

namespace LatticeGen.Generator;

/// <summary>Reports all diagnostics. It is the only step that sees locations, and it computes nothing costly.</summary>
internal static class Reporter
{
    public static void Report(SourceProductionContext output, ImmutableArray<Target> targets, ValueList<TableResult> results, ValueList<TableFile> files, BuildSettings settings)
    {
        IEnumerable<Diagnostic> all =
        [
            .. settings.Unreadable.Select(property => Diagnostic.Create(Descriptors.BadProperty, null, property.Name, property.Value)),
            .. targets.SelectMany(target => target.Errors),
            .. targets.SelectMany(target => results.Where(result => result.Plan.Table == target.Table).SelectMany(result => Of(target, result, targets, files, settings))),
            .. files.SelectMany(file => Of(file, targets)),
        ];
        foreach (Diagnostic diagnostic in all) output.ReportDiagnostic(diagnostic);
    }

    private static IEnumerable<Diagnostic> Of(Target target, TableResult result, ImmutableArray<Target> targets, ValueList<TableFile> files, BuildSettings settings)
    {
        if (result.Overflow is { } overflow)
        {
            yield return Diagnostic.Create(Descriptors.For(overflow.Kind), target.Weights, overflow.Message);
            yield break;
        }

        if (result.LargestWeight > 1) yield return Diagnostic.Create(Descriptors.LargeWeight, target.Weights, Invariant($"{result.LargestWeight:g6}"));

        TableParameters table = result.Plan.Table;
        if (TablePlan.Excess(table, settings) is not string excess || files.Any(file => file.Matches(table))) yield break;

        // Types that share a name must not be told to write the same file.
        bool shared = targets.Any(other => other.Table != table && other.Name.Equals(target.Name, StringComparison.OrdinalIgnoreCase));
        string fileName = shared ? target.Type!.HintName.Replace(".g.cs", "").Replace('`', '_') : target.Name;
        yield return Diagnostic.Create(Descriptors.OverBudget, target.Attribute, target.Name, excess, ToolCommand.For(table, fileName));
    }

    private static IEnumerable<Diagnostic> Of(TableFile file, ImmutableArray<Target> targets)
    {
        var start = new LinePosition(file.Line - 1, 0);
        var location = Location.Create(file.Path, default, new(start, start));
        string name = Path.GetFileName(file.Path);
        if (file.Data is null)
        {
            yield return Diagnostic.Create(Descriptors.DamagedFile, location, name, file.Damage);
        }
        else if (!targets.Any(target => target.Table is not null && file.Matches(target.Table)))
        {
            Target? namesake = targets.FirstOrDefault(target => target.Table is not null && target.Name == Path.GetFileNameWithoutExtension(name));
            yield return Diagnostic.Create(Descriptors.UnmatchedFile, location, name, namesake is null ? "" : $" (in the file {file.Data.Parameters.Difference(namesake.Table!)})");
        }
    }
}
