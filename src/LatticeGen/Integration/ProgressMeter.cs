using System.Diagnostics;

namespace LatticeGen;

/// <summary>Counts evaluations from any thread, and reports at every hundredth of the plan or quarter of a second.</summary>
internal sealed class ProgressMeter(IProgress<IntegrationProgress>? progress)
{
    private readonly object gate = new();
    private long done, planned, reported, reportedAt = Stopwatch.GetTimestamp();

    /// <summary>Restates the totals, while no thread is evaluating.</summary>
    public void Set(long evaluations, long plannedEvaluations) => (done, planned) = (evaluations, plannedEvaluations);

    /// <summary>Counts work done elsewhere. It does not report, so it cannot throw.</summary>
    public void Credit(int evaluations) => done += evaluations;

    public void Add(int evaluations)
    {
        if (progress is null) return;
        lock (gate)
        {
            done += evaluations;
            if (done - reported >= planned / 100 || Stopwatch.GetElapsedTime(reportedAt).TotalSeconds >= 0.25) Report();
        }
    }

    public void Report()
    {
        (reported, reportedAt) = (done, Stopwatch.GetTimestamp());
        progress?.Report(new(done, planned));
    }
}
