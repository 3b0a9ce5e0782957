namespace LatticeGen;

/// <summary>Normal distributions that together fit a cloud, by expectation and maximization from spread-out starts.</summary>
/// <param name="Clusters">The largest first.</param>
/// <param name="Score">The mean log density to expect on fresh points.</param>
internal sealed record Clustering(Cluster[] Clusters, double Score)
{
    private const int MostSteps = 12;
    private const double LeastShare = 1e-4, Settled = 0.004;

    public double Optimism => Clusters.Sum(cluster => cluster.Share * cluster.Optimism);

    public double Parameters => Clusters.Sum(cluster => cluster.Parameters);

    /// <summary>With one cluster, which is as wide as the measure where the cloud has only a point or two.</summary>
    public static Clustering Whole(Cloud cloud) =>
        Of(cloud, [new(cloud, cloud.Weights, [.. Enumerable.Repeat(1.0, cloud.Dimension)])], out _);

    /// <param name="cloud">The points.</param>
    /// <param name="whole">Their one cluster.</param>
    /// <param name="uniforms">One for each cluster that it may have.</param>
    public static Clustering Fit(Cloud cloud, Cluster whole, ReadOnlySpan<double> uniforms)
    {
        double[] around = [.. whole.Covariance.Select((row, j) => row[j])];
        double[][] parts = Starts(cloud, around, uniforms);
        Clustering? last = null;
        for (int step = 0; step < MostSteps; step++)
        {
            Cluster[] clusters = [.. parts.Where(part => Columns.Sum(part) > LeastShare).Select(part => new Cluster(cloud, part, around))];
            Clustering next = Of(cloud, [.. clusters.OrderByDescending(cluster => cluster.Share)], out parts);
            if (next.Score < last?.Score + Settled) return next.Score > last!.Score ? next : last;
            last = next;
        }

        return last!;
    }

    /// <summary>Each cluster's part of the cloud's weights, and the logarithm of the whole density at each point.</summary>
    public static (double[][] Parts, double[] Logs) Memberships(Cloud cloud, Cluster[] clusters)
    {
        double[][] parts = Array.ConvertAll(clusters, cluster => cluster.LogDensities(cloud));
        double[] logs = [.. parts[0]], sums = new double[cloud.Count], exponents = new double[cloud.Count];
        foreach (double[] part in parts) Columns.Max(1, part, logs);
        foreach (double[] part in parts)
        {
            Columns.AddScaled(-1, logs, part);
            Columns.Clamp(part, -100, 0);
            part.CopyTo(exponents, 0);
            Array.Fill(part, 1);
            VectorMath.MultiplyByExp(exponents, part);
            Columns.AddScaled(1, part, sums);
        }

        for (int i = 0; i < sums.Length; i++) (logs[i], sums[i]) = (logs[i] + Math.Log(sums[i]), cloud.Weights[i] / sums[i]);
        foreach (double[] part in parts) Columns.Multiply(part, sums, part);
        return (parts, logs);
    }

    private static Clustering Of(Cloud cloud, Cluster[] clusters, out double[][] parts)
    {
        (parts, double[] logs) = Memberships(cloud, clusters);
        return new(clusters, Dense.Dot(cloud.Weights, logs) - clusters.Sum(cluster => cluster.Share * cluster.Optimism));
    }

    // Each start is drawn by weight times squared distance from the earlier ones, and takes the points that are nearest to it.
    private static double[][] Starts(Cloud cloud, double[] variances, ReadOnlySpan<double> uniforms)
    {
        double[] nearest = new double[cloud.Count], gap = new double[cloud.Count], chances = [.. cloud.Weights];
        int[] owners = new int[cloud.Count];
        for (int k = 0; k < uniforms.Length; k++)
        {
            int start = 0;
            for (double left = uniforms[k] * Columns.Sum(chances); start < chances.Length - 1 && (left -= chances[start]) > 0;) start++;
            double[] squares = new double[cloud.Count];
            for (int j = 0; j < variances.Length; j++)
            {
                Columns.Affine(-cloud[j][start], 1, cloud[j], gap);
                Columns.Multiply(gap, gap, gap);
                Columns.AddScaled(1 / Math.Sqrt(variances[j]), gap, squares);
            }

            for (int i = 0; i < owners.Length; i++)
            {
                if (k == 0 || squares[i] < nearest[i]) (owners[i], nearest[i]) = (k, squares[i]);
            }

            Columns.Multiply(nearest, cloud.Weights, chances);
        }

        double[][] parts = [.. Enumerable.Range(0, uniforms.Length).Select(_ => new double[cloud.Count])];
        for (int i = 0; i < owners.Length; i++) parts[owners[i]][i] = cloud.Weights[i];
        return parts;
    }
}
