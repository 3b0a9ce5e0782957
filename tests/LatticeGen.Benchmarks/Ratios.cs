using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Perfolizer.Horology;

namespace LatticeGen.Benchmarks;

/// <summary>Runs benchmarks in this process and prints each job beside its baseline, as Markdown rows.</summary>
internal static class Ratios
{
    private const int Rounds = 3;

    private static readonly (string Job, string Ours, string Baseline)[] Rows =
    [
        ("select, N = 65521, d = 20, alpha = 1, decay 2", "First", "FirstPlain"),
        ("the same at d = 100", "Wide", "WidePlain"),
        ("the same at N = 1048573, d = 20", "Large", "LargePlain"),
        ("the same at N = 65521 with equal weights", "EqualWeights", "FirstPlain"),
        ("select, N = 65521, d = 20, alpha = 2, decay 3", "Smooth", "SmoothPlain"),
        ("select at alpha = 1.5, against alpha = 2", "Fractional", "Smooth"),
        ("the generator's build of Core, against the runtime's", "InGenerator", "First"),
        ("CBC, N = 1048573, d = 100, two threads against one", "CbcOnTwo", "CbcOnOne"),
        ("the kernel on 20 slices, against its loads alone", "Kernel", "LoadsOnly"),
        ("the double-double kernel, against the double one", "DoubleDoubleKernel", "Kernel"),
        ("`GetBlock`, 1,024 shifted points, against `Span.Fill`", "Block", "Fill"),
        ("`GetPoints`, the same points", "Rows", "Fill"),
        ("integrate point by point, N = 1048573, d = 20", "PointByPoint", "PlainLoop"),
        ("its limit: the integrand alone, on ready points", "IntegrandAlone", "PlainLoop"),
        ("integrate in batches", "Batches", "PlainLoop"),
        ("4,096 normal quantiles, against MathNet's", "Quantiles", "MathNetQuantiles"),
        ("sample a table, against an online draw at M = 65536", "SampleTable", "SampleOnline"),
        ("the same into a span", "SampleTableIntoSpan", "SampleOnline"),
        ("a table of 64 entries, two threads against one", "TableOnTwo", "TableOnOne"),
        ("its limit: two separate tables at once, each", "TwoTablesAtOnce", "TableOnOne"),
        ("a costly integrand, two threads against one", "CostlyOnTwo", "CostlyOnOne"),
    ];

    /// <summary>Runs the benchmarks whose method names are given, or all of them.</summary>
    public static void Print(string[] methods, string? label = null)
    {
        var job = BenchmarkDotNet.Jobs.Job.Default.WithToolchain(InProcessEmitToolchain.Instance).WithOutlierMode(
            Perfolizer.Mathematics.OutlierDetection.OutlierMode.DontRemove)
            .WithWarmupCount(2).WithIterationCount(5).WithIterationTime(TimeInterval.FromMilliseconds(250));
        IConfig config = ManualConfig.CreateEmpty().AddJob(job).AddDiagnoser(MemoryDiagnoser.Default).AddLogger(NullLogger.Instance)
            .AddColumnProvider(BenchmarkDotNet.Columns.DefaultColumnProviders.Instance).WithOptions(ConfigOptions.DisableLogFile)
            .AddFilter(
                new BenchmarkDotNet.Filters.SimpleFilter(
                    benchmark => methods.Length == 0 || methods.Contains(benchmark.Descriptor.WorkloadMethod.Name)));

        // On a shared machine disturbances come in spells and only ever add time. So all benchmarks take turns for
        // several rounds, and each counts its fastest iteration.
        Dictionary<string, BenchmarkReport> reports = Enumerable.Range(0, Rounds)
            .SelectMany(_ => BenchmarkRunner.Run(typeof(Ratios).Assembly, config)).SelectMany(summary => summary.Reports)
            .GroupBy(report => report.BenchmarkCase.Descriptor.WorkloadMethod.Name)
            .ToDictionary(rounds => rounds.Key, rounds => rounds.MinBy(report => report.ResultStatistics!.Min)!);

        foreach ((string name, string ours, string baseline) in Rows.Where(
            row => reports.ContainsKey(row.Ours) && reports.ContainsKey(row.Baseline)))
        {
            double mine = reports[ours].ResultStatistics!.Min, theirs = reports[baseline].ResultStatistics!.Min;
            string ratio = mine > theirs
                ? $"{mine / theirs:F2} x the time"
                : $"{(theirs / mine).ToString(theirs / mine < 10 ? "F2" : "N0", null)} x as fast";
            string bytes = ours == nameof(Points.SampleTableIntoSpan)
                ? $", {reports[ours].GcStats.GetBytesAllocatedPerOperation(reports[ours].BenchmarkCase)} bytes"
                : "";
            Console.WriteLine($"| {label ?? name} | {Time(mine)} | {Time(theirs)} | {ratio}{bytes} |");
        }
    }

    public static string Time(double nanoseconds) => nanoseconds switch
    {
        < 999.5 => $"{nanoseconds:g3} ns",
        < 999.5e3 => $"{nanoseconds / 1e3:g3} us",
        < 999.5e6 => $"{nanoseconds / 1e6:g3} ms",
        _ => $"{nanoseconds / 1e9:g3} s",
    };
}
