namespace LatticeGen;

/// <summary>The points of one set as the integrand will be given them, and the weight of each.</summary>
internal sealed record PlannedSet(double[][] Points, double[] Weights);

/// <summary>
/// Stands between a run and an integrand whose calls are costly. It is shown each round of points before the first is
/// evaluated, so that it can have them all computed at once, and it keeps the run's plans.
/// </summary>
internal interface ISchedule
{
    /// <summary>The milestone to go on from, in place of a first pilot.</summary>
    string? Start { get; }

    /// <summary>The rounds that a pilot may still take.</summary>
    int PilotRoundsLeft { get; }

    /// <summary>Whether the run must end with what it has.</summary>
    bool IsOver { get; }

    /// <summary>Keeps a milestone, and returns it.</summary>
    string Reach(string milestone);

    /// <summary>Makes the values at these points ready. Each set is a replication, unless it is a pilot's.</summary>
    void Prepare(PlannedSet[] sets, bool isPilot);
}

/// <summary>Ends a pilot that has had all the rounds that its schedule allows. What it has found by then stands.</summary>
internal sealed class OutOfRoundsException : Exception;
