namespace LatticeGen;

/// <summary>How far a study has come.</summary>
public sealed class StudyProgress
{
    internal StudyProgress(
        long evaluations, long planned, int running, int failed, TimeSpan oldest, (string, double, double)[] estimates)
    {
        (Evaluations, PlannedEvaluations, Estimates) = (evaluations, planned, estimates);
        (Running, Failed, OldestCall) = (running, failed, oldest);
    }

    /// <summary>The points that are settled, by the journal or by a call.</summary>
    public long Evaluations { get; }

    /// <summary>The budget; or, on the way to a tolerance, the points up to the end of this round.</summary>
    public long PlannedEvaluations { get; }

    /// <summary>The calls in flight, on all processes.</summary>
    public int Running { get; }

    /// <summary>The points at which every call has failed.</summary>
    public int Failed { get; }

    /// <summary>How long the oldest call in flight on this process has run.</summary>
    public TimeSpan OldestCall { get; }

    /// <summary>
    /// The present estimates, which are rougher than the result will be. There are none at first, and then the half-width is
    /// infinite for a while.
    /// </summary>
    public IReadOnlyList<(string Name, double Value, double HalfWidth)> Estimates { get; }
}
