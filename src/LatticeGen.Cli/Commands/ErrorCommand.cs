using System.CommandLine;
using System.Text.Json.Nodes;

namespace LatticeGen.Cli;

internal sealed class ErrorCommand : ToolCommand
{
    private readonly Argument<string> file = Flags.LatticeFile();

    public ErrorCommand()
        : base(
            "error", "Compute the worst-case error of a lattice, or of a polynomial lattice.",
            "--n 65521 --z 1,18303 --alpha 3 --gamma-decay 0", [.. Flags.Space, Flags.N, Flags.Z]) =>
                Arguments.Add(file);

    public override void Execute(Invocation call)
    {
        PointSet lattice = RuleOptions.Given(call, file) ?? throw new UsageException("A lattice is needed: a file, or --n and --z.");
        WeightedSpace space = lattice is Lattice
            ? SpaceOptions.Korobov(call, lattice.Dimension)
            : SpaceOptions.Walsh(call, lattice.Dimension);
        Report.Print(call, ProgressBar.While("Summing", _ =>
        {
            JsonObject report = Report.Of(lattice);
            if (!call.Json) report.Remove("z");
            Report.AddError(report, space, lattice, call.Cancellation);
            report["squaredErrorResolution"] = space.SquaredErrorResolution;
            return report;
        }));
    }
}
