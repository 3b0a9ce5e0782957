using System.CommandLine;
using System.Text.Json.Nodes;

namespace LatticeGen.Cli;

internal sealed class TableCommand() : ToolCommand(
    "table",
    "Select the table that an attribute would embed, 64 entries by default.",
    "--d 20 --alpha 2 --gamma-decay 3 --max-points 2^14 --seed 42 -o Pricing.latticetable",
    [.. Flags.Selection, Flags.Entries, Method, Flags.Threads, Output])
{
    private static readonly Option<string> Method = Flags.Method(RuleOptions.TableMethods);
    private static readonly Option<string> Output = Flags.Output("Write a .latticetable file, which a project embeds with no search.");

    public override void Execute(Invocation call)
    {
        string? path = call.OutputPath(Output);
        SelectionSpec spec = RuleOptions.Spec(call, call.Choice(Method, RuleOptions.TableMethods));
        var entries = (IReadOnlyList<PointSet>)ProgressBar.While("Selecting", progress =>
        {
            PointSource table = RuleOptions.Table(call, spec, progress);
            if (path is not null) (table as LatticeTable)?.Save(path, call.Cancellation);
            if (path is not null) (table as PolynomialLatticeTable)?.Save(path, call.Cancellation);
            return table;
        });

        var report = new JsonObject { ["d"] = entries[0].Dimension };
        Report.AddSpace(report, (WeightedSpace?)(spec as RuleSpec)?.Space ?? ((PolynomialRuleSpec)spec).Space);
        report["maxPoints"] = spec.MaxPoints;
        report["candidates"] = spec.Candidates;
        report["seed"] = call.Seed;
        report["entries"] = call.Json || path is null ? Report.List(entries, Report.Of) : entries.Count;
        if (path is not null) report["file"] = path;
        Report.Print(call, report);
    }
}
