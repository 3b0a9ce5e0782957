namespace LatticeGen;

/// <summary>A division of the inputs' domain, whose parts have probabilities that are known much better than a batch shows them.</summary>
/// <param name="Of">For each replication, the stratum of each point.</param>
/// <param name="Masses">For each replication, an independent estimate of the weight that its points in each stratum have on average.</param>
internal sealed record Strata(int[][] Of, double[][] Masses)
{
    public int Count => Masses[0].Length;
}
