namespace LatticeGen;

/// <summary>From each variable's share of the total effects to the weight gamma_j that its lattice is built for.</summary>
/// <remarks>
/// Weights that follow the shares closely, or a high alpha, give the best lattices on a good day, but now and then one
/// that is far worse. These flatter ones have the least mean variance.
/// </remarks>
internal static class LatticeWeights
{
    /// <summary>Lighter variables get random components, which bounds the time of a search.</summary>
    private const int MostSearched = 512;

    private const double Scale = 0.3, LeastShare = 1e-3;

    /// <summary>With nothing to go by, earlier variables are taken to matter more.</summary>
    public static double[] PriorShares(int d)
    {
        double total = Enumerable.Range(1, d).Sum(j => 1.0 / j);
        return [.. Enumerable.Range(1, d).Select(j => 1.0 / j / total)];
    }

    /// <param name="shares">They sum to 1.</param>
    /// <param name="hasJacobian">A Jacobian makes a variable interact with everything else.</param>
    public static double[] Of(double[] shares, Func<int, bool> hasJacobian)
    {
        double[] weights = new double[shares.Length];
        foreach (int j in Enumerable.Range(0, shares.Length).OrderByDescending(j => shares[j]).Take(MostSearched))
            weights[j] = Dense.Round(Math.Sqrt(Scale * (hasJacobian(j) ? 1 : Math.Sqrt(shares[j] + LeastShare / shares.Length))), 2);
        return weights;
    }
}
