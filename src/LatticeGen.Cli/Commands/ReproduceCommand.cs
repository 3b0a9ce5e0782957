using System.CommandLine;
using System.Text.Json.Nodes;

namespace LatticeGen.Cli;

internal sealed class ReproduceCommand() : ToolCommand(
    "reproduce",
    "Run the experiments of the paper's section 4, writing CSV and SVG.",
    "-o results",
    [Output, Experiment, Seed, Draws])
{
    private static readonly Option<string> Output = Flags.Output("The folder to write into. Default: results.");
    private static readonly Option<string> Experiment =
        Flags.Value("--experiment", "name", "paper (default), its halves histograms and convergence, or coverage of the error bars.");
    private static readonly Option<string> Seed = Flags.Value("--seed", "seed", "Any whole number. Default 1.");
    private static readonly Option<string> Draws =
        Flags.Value("--draws", "count", "Draws for each histogram (10,000), or seeds for each cell of coverage (1,000).");

    public override void Execute(Invocation call)
    {
        string experiment = call.Choice(Experiment, "paper", "histograms", "convergence", "coverage");
        string folder = call.Text(Output) ?? "results";
        long seed = call.Whole(Seed) ?? 1;
        int? draws = call.Size(Draws);
        if (draws is < 1 or > 10_000_000) throw new UsageException($"--draws must lie in [1, 10000000], but is {draws}.");
        Directory.CreateDirectory(folder);
        var report = new JsonObject { ["seed"] = seed };
        var files = new JsonArray();

        if (experiment is "paper" or "histograms")
        {
            ErrorSample[] samples =
                ProgressBar.While("Histograms", progress => Histograms.Run(seed, draws ?? 10_000, progress, call.Cancellation));
            Write(
                "histograms.csv",
                ["n,method,log10_error_from,log10_error_to,share",
                    .. samples.SelectMany(s => s.Bins().Select(bin => $"{s.N},{s.Method},{bin.From:0.00},{bin.To:0.00},{bin.Share}"))]);
            Write("histograms.svg", [Figures.Histograms(samples)]);
            report["medians"] = Report.List(
                samples, s => new JsonObject { ["n"] = s.N, ["method"] = s.Method, ["medianLog10Error"] = Math.Round(s.Median, 2) });
        }

        if (experiment is "paper" or "convergence")
        {
            Curve[] curves = ProgressBar.While("Convergence", progress => Convergence.Run(seed, progress, call.Cancellation));
            Write(
                "convergence.csv",
                ["d,function,method,max_points,variance",
                    .. curves.SelectMany(c => c.Points.Select(p => $"{c.D},{c.Function},{c.Method},{p.M},{p.Variance}"))]);
            foreach (IGrouping<int, Curve> panel in curves.GroupBy(curve => curve.D))
                Write($"convergence-d{panel.Key}.svg", [Figures.Convergence([.. panel])]);
            report["slopes"] = Report.List(curves.GroupBy(curve => (curve.D, curve.Method)), Slopes);
        }

        if (experiment == "coverage")
        {
            CoverageCell[] cells =
                ProgressBar.While("Coverage", progress => Coverage.Run(seed, draws ?? 1000, [5, 20], progress, call.Cancellation));
            Write(
                "coverage.csv",
                ["function,d,mode,covered,converged", .. cells.Select(c => $"{c.Function},{c.D},{c.Mode},{c.Covered},{c.Converged}")]);
            report["coverage"] = Report.List(cells.GroupBy(cell => (cell.Function, cell.D)), row => new JsonObject(
                [new("function", row.Key.Function), new("d", row.Key.D),
                    .. row.Select(cell => KeyValuePair.Create(cell.Mode, (JsonNode?)cell.Covered))]));
        }

        report["files"] = files;
        Report.Print(call, report);

        void Write(string name, string[] lines)
        {
            TextOutput.Write(Path.Combine(folder, name), writer => Array.ForEach(lines, writer.WriteLine));
            files.Add((JsonNode)Path.Combine(folder, name));
        }
    }

    private static JsonObject Slopes(IGrouping<(int D, string Method), Curve> row) => new(
        [new("d", row.Key.D), new("method", row.Key.Method),
            .. row.Select(curve => KeyValuePair.Create(curve.Function, Report.Finite(Math.Round(curve.Slope, 2))))]);
}
