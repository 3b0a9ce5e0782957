using System.Diagnostics;

namespace LatticeGen;

/// <summary>The rounds that a study may take: its pilots' together, and all.</summary>
internal readonly record struct RoundLimits(int Pilots, int All);

/// <summary>Ends an attempt that has written the points that it needs into the journal.</summary>
internal sealed class PendingCallsException(int pending, int roundsLeft) : Exception
{
    public int Pending => pending;

    public int RoundsLeft => roundsLeft;
}

/// <summary>Ends an attempt that began before the model had told how many outputs it has.</summary>
internal sealed class OutputsLearnedException : Exception;

/// <summary>One attempt at a question: has each round of its points settled, by the journal, the model or the user.</summary>
internal sealed class StudySchedule : ISchedule, IAnswers
{
    private static readonly TimeSpan BetweenReports = TimeSpan.FromSeconds(0.1);

    private readonly StudyRun run;
    private readonly bool knowsOutputs;
    private long evaluations, reportedAt;
    private int rounds;

    public StudySchedule(StudyRun run)
    {
        (this.run, knowsOutputs) = (run, run.Ledger.Outputs is not null);
        Running = new(run.Ledger, run.Question, run.Options.ConfidenceLevel);
        Batch = new(run.Ledger, run.Question);
        if (!knowsOutputs || run.Plans.Choose() is not { } plan) return;
        (Start, rounds) = (plan.Milestone.ToString(), plan.Rounds);
        evaluations = plan.Milestone.Evaluations * run.Question.CallsPerPoint;
    }

    public string? Start { get; }

    public int PilotRoundsLeft => Math.Max(run.Limits.Pilots - rounds, 0);

    public bool IsOver => run.Options.HasTolerance && rounds >= run.Limits.All;

    public double[] Levels { get; private set; } = [];

    /// <summary>The points that took a call in this run.</summary>
    public long Fresh { get; private set; }

    public BatchOutputs Batch { get; }

    private RunningEstimate Running { get; }

    public string Reach(string milestone)
    {
        if (knowsOutputs) run.Plans.Keep(Milestone.Parse(milestone), rounds);
        Running.Restart();
        Batch.Restart();
        Levels = [];
        return milestone;
    }

    public void Prepare(PlannedSet[] sets, bool isPilot)
    {
        // Of a pilot's rounds, only the first is a fair sample.
        if (!isPilot || rounds == 0) Running.Expect(sets);
        var round = new Round(run.Ledger, sets.SelectMany(set => set.Points), run.Options.OnFailure.Stops, Report);
        round.CheckFailures();
        if (round.Points.Count > 0) Settle(round, isLast: !isPilot && !run.Options.HasTolerance);
        round.CheckFailures();
        if (!knowsOutputs) throw new OutputsLearnedException();
        Running.Update();
        if (!isPilot) Batch.Add(sets);
        if (!isPilot && Levels.Length == 0) Levels = Running.Levels(sets[0]);
        Report(round, running: 0, TimeSpan.Zero);
        (evaluations, Fresh, rounds) = (evaluations + round.Size, Fresh + round.Fresh, rounds + 1);
    }

    public Estimate SkippedShare(Estimate like) => Running.SkippedShare(like);

    public double[]? At(ReadOnlySpan<double> point) => run.Ledger.ValuesOf(
        run.Ledger.Find(point.ToArray()) ?? throw new InvalidOperationException("A point was evaluated that no round had named."));

    private void Settle(Round round, bool isLast)
    {
        if (run.Dispatcher is not null)
        {
            run.Dispatcher.Run(round);
            return;
        }

        run.Journal.Request(round.Points.Select(point => (point, run.Ledger.RowsOf(point))));
        throw new PendingCallsException(round.Points.Count, isLast ? 1 : Math.Max(run.Limits.All - rounds, 1));
    }

    private void Report(Round round, int running, TimeSpan oldest)
    {
        if (run.Progress is null || (running > 0 && Stopwatch.GetElapsedTime(reportedAt) < BetweenReports)) return;
        reportedAt = Stopwatch.GetTimestamp();
        Running.Update();
        long planned = run.Options.HasTolerance ? evaluations + round.Size : run.Options.MaxEvaluations!.Value;
        run.Progress.Report(new(evaluations + round.Settled, planned, running, run.Ledger.Failed, oldest, Running.Present));
    }
}
