namespace LatticeGen;

/// <summary>A control variate that is fitted to the values of the very replications that it then serves.</summary>
internal interface IWaveControl
{
    /// <summary>What to take off each output of each replication. The mean of each such correction must be 0.</summary>
    /// <param name="sets">The replications' points.</param>
    /// <param name="values">For each of them and each output, the value at every point.</param>
    double[][] Corrections(PointSet[] sets, double[][][] values);
}
