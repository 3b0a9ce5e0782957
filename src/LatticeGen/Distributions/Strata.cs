namespace LatticeGen;

/// <summary>A division of the inputs' domain, whose parts have probabilities that are known much better than a batch shows them.</summary>
/// <param name="Of">For each replication, the stratum of each point.</param>
/// <param name="Expected">For each replication, an independent estimate of how many of its points each stratum has on average.</param>
internal sealed record Strata(int[][] Of, double[][] Expected)
{
    public int Count => Expected[0].Length;
}
