namespace LatticeGen;

/// <summary>A control variate that is fitted to the values of the very replications that it then serves.</summary>
internal interface IWaveControl
{
    /// <summary>Whether the next wave must keep its values.</summary>
    bool NeedsValues { get; }

    /// <summary>What to take off each output of each replication. The mean of each such correction must be 0.</summary>
    /// <param name="sets">The replications' points.</param>
    /// <param name="first">The index of the first of them.</param>
    /// <param name="values">For each of them and each output, the value at every point. Empty where they are not needed.</param>
    double[][] Corrections(PointSet[] sets, int first, double[][][] values);

    /// <summary>Follows every wave, also one that a checkpoint gave.</summary>
    void CloseWave();
}
