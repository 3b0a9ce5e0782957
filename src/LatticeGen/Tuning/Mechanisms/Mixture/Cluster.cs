using LatticeGen.Core;

namespace LatticeGen;

/// <summary>A normal distribution, fitted to a part of a cloud. It has correlations only where they stand out from chance.</summary>
internal sealed class Cluster
{
    // The variance of a few points is too small as often as not, which costs far more than one too large.
    private const double Caution = 3;

    // The least variance that a variable keeps, as a share of its own, given the others.
    private const double Independent = 1e-12;

    private readonly double[][] whitening;

    /// <param name="cloud">The points.</param>
    /// <param name="weights">Its part of their weights.</param>
    /// <param name="around">The variances that it takes where it has only a point or two.</param>
    public Cluster(Cloud cloud, double[] weights, double[] around)
    {
        int m = cloud.Dimension;
        Share = Columns.Sum(weights);
        double[] own = new double[weights.Length];
        Columns.Affine(0, 1 / Share, weights, own);

        // Many faint memberships are not many points.
        Count = Math.Max(1, Math.Min(Dense.EffectiveCount(own), Share * Share / Dense.Dot(weights, cloud.Weights)));
        (Mean, double[][] deviations) = cloud.Centred(own);
        double floor = Math.Pow(2, 1 - Count), widening = 1 + Caution / Count, kept = 1 - Math.Min(1, Math.Pow(m / Count, 2));
        double[][] diagonal = [.. Mean.Select(_ => new double[m])], full = [.. Mean.Select(_ => new double[m])];
        for (int i = 0; i < m; i++)
        {
            full[i][i] = diagonal[i][i] =
                widening * Dense.Dot(deviations[i], deviations[i]) + floor * around[i] + Math.Pow(4 * MixtureComponent.ShortestAxis, 2);
            for (int j = 0; kept > 0 && j < i; j++) full[i][j] = full[j][i] = kept * widening * Dense.Dot(deviations[i], deviations[j]);
        }

        double pairs = m * (m - 1) / 2.0, apart = Enumerable.Range(0, m).Sum(i => Math.Log(diagonal[i][i])) / 2;
        (whitening, LogVolume) = Factor(Covariance = full);
        IsCorrelated = (Count - m - 1) * (apart - LogVolume) > pairs;
        if (!IsCorrelated) (whitening, LogVolume) = Factor(Covariance = diagonal);
        Parameters = 1 + 2 * m + (IsCorrelated ? pairs : 0);
    }

    public double Share { get; }

    /// <summary>The effective number of its points.</summary>
    public double Count { get; }

    public double[] Mean { get; }

    public double[][] Covariance { get; }

    public bool IsCorrelated { get; }

    /// <summary>Half of the logarithm of the covariance's determinant.</summary>
    public double LogVolume { get; }

    public double Parameters { get; }

    /// <summary>How much its mean log density on its own points flatters it, after Akaike.</summary>
    public double Optimism => Math.Min(Parameters / Count, Mean.Length);

    /// <summary>The logarithm of its share times its density, but for a constant that all clusters have.</summary>
    public double[] LogDensities(Cloud cloud)
    {
        double[] logs = new double[cloud.Count], t = new double[cloud.Count];
        Array.Fill(logs, Math.Log(Share) - LogVolume);
        foreach (double[] row in whitening)
        {
            BlockProduct.Row(-Dense.Dot(row, Mean), row, cloud.Points, t);
            Columns.Multiply(t, t, t);
            Columns.AddScaled(-0.5, t, logs);
        }

        return logs;
    }

    // The rows of the inverse of Cholesky's factor, by Gram and Schmidt's process in the covariance's own inner product.
    private static (double[][] Rows, double LogVolume) Factor(double[][] covariance)
    {
        double[][] rows = new double[covariance.Length][];
        double logVolume = 0;
        for (int i = 0; i < rows.Length; i++)
        {
            double[] row = rows[i] = new double[i + 1];
            double rest = covariance[i][i];
            for (int k = 0; k < i; k++)
            {
                double along = 0;
                for (int j = 0; j <= k; j++) along += rows[k][j] * covariance[i][j];
                for (int j = 0; j <= k; j++) row[j] -= along * rows[k][j];
                rest -= along * along;
            }

            double deviation = Math.Sqrt(Math.Max(rest, Independent * covariance[i][i]));
            row[i] = 1;
            for (int j = 0; j <= i; j++) row[j] /= deviation;
            logVolume += Math.Log(deviation);
        }

        return (rows, logVolume);
    }
}
