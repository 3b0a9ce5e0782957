using System.CommandLine;
using System.Text.Json.Nodes;

namespace LatticeGen.Cli;

internal sealed class TableCommand() : ToolCommand(
    "table",
    "Select the table that an attribute would embed, 64 entries by default.",
    "--d 20 --alpha 2 --gamma-decay 3 --max-points 2^14 --seed 42 -o Pricing.latticetable",
    [.. Flags.Selection, Flags.Entries, Method, Flags.Tau, Flags.MinPoints, Flags.Threads, Output])
{
    private static readonly string[] Methods = [.. RuleOptions.SelectMethods, RuleOptions.Sequence];
    private static readonly Option<string> Method = Flags.Method(Methods);
    private static readonly Option<string> Output = Flags.Output("Write a .latticetable file, which a project embeds with no search.");

    public override void Execute(Invocation call)
    {
        string? path = call.OutputPath(Output);
        string method = call.Choice(Method, Methods);
        JsonObject report = method == RuleOptions.Sequence ? Sequence(call, path) : Table(call, method, path);
        if (path is not null) report["file"] = path;
        Report.Print(call, report);
    }

    private static JsonObject Sequence(Invocation call, string? path)
    {
        call.Refuse("with --method sequence", Flags.Seed);
        KorobovSpace space = SpaceOptions.Korobov(call);
        LatticeSequence sequence = RuleOptions.Construct(call, space);
        if (path is not null) sequence.Save(path);
        var report = new JsonObject { ["d"] = sequence.Dimension };
        Report.AddSpace(report, space);
        report["minPoints"] = sequence.MaxPoints;
        report["maxPoints"] = sequence.Capacity;
        report["worstErrorRatio"] = sequence.WorstErrorRatio;
        if (call.Json || path is null) report["z"] = Report.List(sequence.Lattice.Z, z => z);
        return report;
    }

    private static JsonObject Table(Invocation call, string method, string? path)
    {
        call.Refuse("with --method " + method, Flags.MinPoints);
        SelectionSpec spec = RuleOptions.Spec(call, method);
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
        if (spec is RuleSpec { Search: RuleSearch.ComponentByComponent } byComponents) report["tau"] = byComponents.Tau;
        else report["candidates"] = spec.Candidates;
        report["seed"] = call.Seed;
        report["entries"] = call.Json || path is null ? Report.List(entries, Report.Of) : entries.Count;
        return report;
    }
}
