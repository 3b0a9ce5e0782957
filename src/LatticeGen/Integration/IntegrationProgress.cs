namespace LatticeGen;

/// <summary>How far an integration has come.</summary>
public readonly record struct IntegrationProgress
{
    internal IntegrationProgress(long evaluations, long plannedEvaluations) =>
        (Evaluations, PlannedEvaluations) = (evaluations, plannedEvaluations);

    /// <summary>The points evaluated so far.</summary>
    public long Evaluations { get; }

    /// <summary>
    /// The most that the work planned so far takes. It falls as primes are drawn, and rises when a run to a
    /// tolerance decides to go on.
    /// </summary>
    public long PlannedEvaluations { get; }
}
