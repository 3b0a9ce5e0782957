namespace LatticeGen;

/// <summary>Records the batches of a tuned run. Only the last of them counts.</summary>
internal interface IRunRecorder : IRecorder
{
    /// <summary>Checkpoints hold it: never reword it.</summary>
    string Description { get; }

    /// <summary>Forgets any batch before. The next has this rule, and starts at the session's next point set.</summary>
    void Begin(Session session, TunedRule rule, EstimateWarnings ofPilot);

    /// <summary>The run's last work, which threads, processes and the checkpoint still serve.</summary>
    void End();
}
