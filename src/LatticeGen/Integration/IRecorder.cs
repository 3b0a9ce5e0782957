namespace LatticeGen;

/// <summary>Is shown the weight and the integrand's own values at every point of a batch.</summary>
internal interface IRecorder
{
    /// <summary>The doubles that the records of a wave may take, if its replications are small enough.</summary>
    int Room { get; }

    /// <summary>Takes in a wave that was just computed.</summary>
    /// <param name="records">For each replication, a row for each point: its weight, and then the components.</param>
    void Take(double[][] records);

    /// <summary>Follows every wave, also one that a checkpoint gave.</summary>
    void CloseWave();

    /// <summary>What is reported and held to the tolerances, given the batch's own estimates.</summary>
    Estimate[] Report(Estimate[] estimates);
}
