using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Perfolizer.Horology;

namespace LatticeGen.Benchmarks;

/// <summary>Runs benchmarks in this process and prints each job beside its baseline and target, as Markdown rows.</summary>
internal static class Ratios
{
    private const int Rounds = 3;

    // A positive target is a least speed-up, a negative one a greatest slow-down, and zero is none.
    private static readonly (string Job, string Ours, string Baseline, double Target)[] Rows =
    [
        ("select, N = 65521, d = 20, alpha = 1, decay 2", "First", "FirstPlain", 100),
        ("the same at d = 100", "Wide", "WidePlain", 300),
        ("the same at N = 1048573, d = 20", "Large", "LargePlain", 80),
        ("the same at N = 65521 with equal weights", "EqualWeights", "FirstPlain", 0),
        ("select, N = 65521, d = 20, alpha = 2, decay 3", "Smooth", "SmoothPlain", 20),
        ("select at alpha = 1.5, against alpha = 2", "Fractional", "Smooth", -4),
        ("the generator's build of Core, against the runtime's", "InGenerator", "First", -2.5),
        ("the kernel on 20 slices, against its loads alone", "Kernel", "LoadsOnly", 0),
        ("the double-double kernel, against the double one", "DoubleDoubleKernel", "Kernel", 0),
        ("`GetBlock`, 1,024 shifted points, against `Span.Fill`", "Block", "Fill", -2.5),
        ("`GetPoints`, the same points", "Rows", "Fill", -2.5),
        ("integrate point by point, N = 1048573, d = 20", "PointByPoint", "PlainLoop", 3),
        ("its limit: the integrand alone, on ready points", "IntegrandAlone", "PlainLoop", 0),
        ("integrate in batches", "Batches", "PlainLoop", 8),
        ("4,096 normal quantiles, against MathNet's", "Quantiles", "MathNetQuantiles", 4),
        ("sample a table, against an online draw at M = 65536", "SampleTable", "SampleOnline", 1000),
        ("the same into a span", "SampleTableIntoSpan", "SampleOnline", 1000),
        ("a table of 64 entries, two threads against one", "TableOnTwo", "TableOnOne", 1.7),
        ("its limit: two separate tables at once, each", "TwoTablesAtOnce", "TableOnOne", 0),
        ("a costly integrand, two threads against one", "CostlyOnTwo", "CostlyOnOne", 1.7),
    ];

    /// <summary>Runs the benchmarks whose method names are given, or all of them.</summary>
    public static void Print(string[] methods, string? label = null)
    {
        var job = BenchmarkDotNet.Jobs.Job.Default.WithToolchain(InProcessEmitToolchain.Instance).WithOutlierMode(Perfolizer.Mathematics.OutlierDetection.OutlierMode.DontRemove)
            .WithWarmupCount(2).WithIterationCount(5).WithIterationTime(TimeInterval.FromMilliseconds(250));
        IConfig config = ManualConfig.CreateEmpty().AddJob(job).AddDiagnoser(MemoryDiagnoser.Default).AddLogger(NullLogger.Instance)
            .AddColumnProvider(BenchmarkDotNet.Columns.DefaultColumnProviders.Instance).WithOptions(ConfigOptions.DisableLogFile)
            .AddFilter(new BenchmarkDotNet.Filters.SimpleFilter(benchmark => methods.Length == 0 || methods.Contains(benchmark.Descriptor.WorkloadMethod.Name)));

        // On a shared machine disturbances come in spells and only ever add time. So all benchmarks take turns for
        // several rounds, and each counts its fastest iteration.
        Dictionary<string, BenchmarkReport> reports = Enumerable.Range(0, Rounds)
            .SelectMany(_ => BenchmarkRunner.Run(typeof(Ratios).Assembly, config)).SelectMany(summary => summary.Reports)
            .GroupBy(report => report.BenchmarkCase.Descriptor.WorkloadMethod.Name)
            .ToDictionary(rounds => rounds.Key, rounds => rounds.MinBy(report => report.ResultStatistics!.Min)!);

        foreach ((string name, string ours, string baseline, double target) in Rows.Where(row => reports.ContainsKey(row.Ours) && reports.ContainsKey(row.Baseline)))
        {
            double mine = reports[ours].ResultStatistics!.Min, theirs = reports[baseline].ResultStatistics!.Min;
            bool asTime = target < 0 || (target == 0 && mine > theirs), met = target > 0 ? theirs / mine >= target : mine / theirs <= -target;
            string ratio = asTime ? $"{mine / theirs:F2} x the time" : $"{(theirs / mine).ToString(theirs / mine < 10 ? "F2" : "N0", null)} x as fast";
            string bytes = ours == nameof(Points.SampleTableIntoSpan) ? $", {reports[ours].GcStats.GetBytesAllocatedPerOperation(reports[ours].BenchmarkCase)} bytes" : "";
            string verdict = target == 0 || label is not null ? "none" : $"{(target < 0 ? "within " : "")}{Math.Abs(target)} x: {(met ? "met" : "**missed**")}";
            Console.WriteLine($"| {label ?? name} | {Time(mine)} | {Time(theirs)} | {ratio}{bytes} | {verdict} |");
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
