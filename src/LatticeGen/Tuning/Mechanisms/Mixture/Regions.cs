using LatticeGen.Core;

namespace LatticeGen;

/// <summary>Joins the clusters of a fit into regions: two are apart where the density has a deep valley between them.</summary>
internal static class Regions
{
    private const int Steps = 12;

    // A valley is deep where its log density is this far below the lower peak's. Smaller regions are noise.
    private const double Deep = 1.2, LeastShare = 0.002;

    // A point with less than this share of its region's mean weight is far out, perhaps in a variable that no cluster shapes.
    private const double Slight = 0.25;

    /// <param name="aim">What was fitted.</param>
    /// <param name="fit">The clusters.</param>
    /// <param name="modes">Those of a margin, if any were found.</param>
    /// <param name="toUser">From the cloud's variables to the integrand's.</param>
    public static RegionData[] Of(Aim aim, MixtureFit fit, Modes? modes, Func<double[], double[]> toUser)
    {
        // A gradient finds a point far more exactly than a sample does, unless it has missed a region.
        (double Share, double[] Point)[] clustered = [.. Clustered(aim, fit).Where(region => region.Share >= LeastShare)];
        return
        [
            .. from region in modes?.Count >= clustered.Length ? modes.Shares(aim.Cloud!) : clustered
               where region.Share >= LeastShare
               orderby region.Share descending
               select new RegionData(
                   Math.Min(1, Dense.Round(region.Share, 3)), Array.ConvertAll(toUser(region.Point), x => Dense.Round(x, 6))),
        ];
    }

    private static IEnumerable<(double Share, double[] Point)> Clustered(Aim aim, MixtureFit fit)
    {
        (Cloud cloud, Cluster[] clusters) = (fit.Frame.Shaped, fit.Clustering.Clusters);
        if (cloud.Dimension == 0) return [];
        int[] owners = Owners(clusters);
        double[][] parts = Clustering.Memberships(cloud, clusters).Parts;
        return from i in Enumerable.Range(0, cloud.Count)
               group i by owners[Enumerable.Range(0, clusters.Length).MaxBy(k => parts[k][i])] into members
               select (members.Sum(i => cloud.Weights[i]), Summit(members));

        // The variables that no cluster shapes are likeliest at 0.
        double[] Summit(IEnumerable<int> members)
        {
            double least = Slight * members.Average(i => cloud.Weights[i]);
            members = members.Where(i => cloud.Weights[i] >= least);
            double[] best = cloud.Point(members.MaxBy(i => aim.Sizes[i] - cloud.Point(i).Sum(y => y * y) / 2));
            double[] place = new double[aim.Cloud!.Dimension];
            for (int k = 0; k < best.Length; k++) place[fit.Frame.Variables[k]] = best[k];
            return Reflections.Turn(fit.Frame.Turn, place);
        }
    }

    // The highest passes are crossed first, and each joins two regions unless it lies deep below both of their peaks.
    private static int[] Owners(Cluster[] clusters)
    {
        int[] owners = [.. Enumerable.Range(0, clusters.Length)];
        double[] peaks = Array.ConvertAll(owners, k => Lowest(k, k));
        var passes = from a in owners
                     from b in owners
                     where a < b
                     let height = Lowest(a, b)
                     orderby height descending
                     select (a, b, height);
        foreach ((int a, int b, double height) in passes.ToArray())
        {
            (int high, int low) = peaks[owners[a]] > peaks[owners[b]] ? (owners[a], owners[b]) : (owners[b], owners[a]);
            if (height > peaks[low] - Deep) owners.AsSpan().Replace(low, high);
        }

        return owners;

        double Lowest(int a, int b)
        {
            IEnumerable<double> Between(double from, double to) =>
                Enumerable.Range(0, Steps + 1).Select(k => from + (to - from) * k / Steps);
            var path = new Cloud([.. clusters[a].Mean.Zip(clusters[b].Mean, Between).SelectMany(x => x)], new double[Steps + 1]);
            return Clustering.Memberships(path, clusters).Logs.Min();
        }
    }
}
