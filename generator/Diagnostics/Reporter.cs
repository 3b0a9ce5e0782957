using LatticeGen.Core;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;
using static System.FormattableString;

namespace LatticeGen.Generator;

/// <summary>Reports all diagnostics. It is the only step that sees locations, and it computes nothing costly.</summary>
internal sealed record Reporter(ValueList<Target> Targets, ValueList<TableResult> Results, Project Project)
{
    public void ReportTo(SourceProductionContext output)
    {
        IEnumerable<Diagnostic> all =
        [
            .. Project.Settings.Unreadable.Select(
                property => Diagnostic.Create(Descriptors.BadProperty, null, property.Name, property.Value)),
            .. Targets.SelectMany(target => target.Errors),
            .. Targets.SelectMany(Of),
            .. Project.TableFiles.SelectMany(Of),
        ];
        foreach (Diagnostic diagnostic in all) output.ReportDiagnostic(diagnostic);
    }

    private IEnumerable<Diagnostic> Of(Target target)
    {
        if (Results.FirstOrDefault(other => other.Plan.Table == target.Table) is not { } result) yield break;
        if (result.Refusal is { } refusal)
        {
            Location cause = refusal.Parameter is "M" or "capacity" ? target.Size : target.Weights;
            yield return Diagnostic.Create(Descriptors.For(refusal.Kind), cause, refusal.Message);
            yield break;
        }

        if (result.LargestWeight > 1)
            yield return Diagnostic.Create(Descriptors.LargeWeight, target.Weights, Invariant($"{result.LargestWeight:g6}"));

        TableParameters table = result.Plan.Table;
        if (TablePlan.Excess(table, Project.Settings) is not string excess || Project.Stored(table) is not null) yield break;

        // Types that share a name must not be told to write the same file.
        bool shared = Targets.Any(other => other.Table != table && other.Name.Equals(target.Name, StringComparison.OrdinalIgnoreCase));
        string fileName = shared ? target.Type!.HintName.Replace(".g.cs", "").Replace('`', '_') : target.Name;
        yield return Diagnostic.Create(Descriptors.OverBudget, target.Attribute, target.Name, excess, ToolCommand.For(table, fileName));
    }

    private IEnumerable<Diagnostic> Of(TableFile file)
    {
        var start = new LinePosition(file.Line - 1, 0);
        var location = Location.Create(file.Path, default, new(start, start));
        string name = Path.GetFileName(file.Path);
        if (file.Data is null)
        {
            yield return Diagnostic.Create(Descriptors.DamagedFile, location, name, file.Damage);
        }
        else if (!Targets.Any(target => target.Table is not null && file.Matches(target.Table)))
        {
            Target? namesake =
                Targets.FirstOrDefault(target => target.Table is not null && target.Name == Path.GetFileNameWithoutExtension(name));
            string difference = namesake is null ? "" : $" (in the file {file.Data.Parameters.Difference(namesake.Table!)})";
            yield return Diagnostic.Create(Descriptors.UnmatchedFile, location, name, difference);
        }
    }
}
