using System.CommandLine;
using System.Text.Json.Nodes;

namespace LatticeGen.Cli;

internal sealed class SelectCommand() : ToolCommand(
    "select",
    "Select one lattice rule and show its worst-case error.",
    "--d 20 --alpha 2 --gamma-decay 3 --max-points 2^16 --seed 42 -o rule.txt",
    [.. Flags.Selection, Flags.Index, Method, Flags.Tau, Output])
{
    private static readonly Option<string> Method = Flags.Method(RuleOptions.SelectMethods);
    private static readonly Option<string> Output = Flags.Output("Also write the rule in LDData's lattice or plattice format.");

    public override void Execute(Invocation call)
    {
        string method = call.Choice(Method, RuleOptions.SelectMethods);
        string? path = call.OutputPath(Output);
        (PointSource source, WeightedSpace space) = RuleOptions.Online(call, method);
        Report.Print(call, ProgressBar.While("Selecting", _ =>
        {
            PointSet lattice = RuleOptions.Select(call, source);
            JsonObject report = Report.Of(lattice);
            Report.AddError(report, space, lattice, call.Cancellation);
            report["method"] = method;
            SelectionSpec? spec = (SelectionSpec?)(source as OnlineRule)?.Spec ?? (source as OnlinePolynomialRule)?.Spec;
            if (spec is not null) report["candidates"] = spec.Candidates;
            report["seed"] = RuleOptions.IsDeterministic(source) ? call.Whole(Flags.Seed) ?? 0 : call.Seed;
            if (path is not null && lattice is Lattice ordinary) LatticeFile.Write(path, ordinary);
            if (path is not null && lattice is PolynomialLattice polynomial) LatticeFile.Write(path, polynomial);
            return report;
        }));
    }
}
