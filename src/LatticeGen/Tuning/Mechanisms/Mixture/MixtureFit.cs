using LatticeGen.Core;

namespace LatticeGen;

/// <summary>Clusters in a frame, as a mixture that is safe to sample from.</summary>
internal sealed record MixtureFit(Frame Frame, Clustering Clustering)
{
    /// <summary>Of the points, those that stay with the measure itself.</summary>
    public const double Defensive = 0.1;

    // Flatter shares guard the small clusters.
    private const double Flattening = 0.7, Broad = 1.6;

    // Beyond this, a normal score has no probability that a double can square.
    private const double Farthest = 26;

    // A loosened cluster is this many times as wide along each axis, but no wider than the measure unless it was.
    private const double Loose = 8;
    private const int MostLoosened = 6;

    private static readonly int[] Ladder = [2, 3, 4, 6, 9, 14, 22];

    /// <summary>Of a logistic variable, per standard deviation. The default suits a normal one best.</summary>
    public double Scale { get; init; } = 0.6;

    public int Count => Clustering.Clusters.Length;

    public double Optimism => Frame.Optimism + Clustering.Optimism;

    /// <summary>How much better than the measure it should fit fresh points, in mean log density.</summary>
    public double Score => Clustering.Score + Frame.Baseline;

    /// <summary>Fits of more and more clusters, for as long as that promises to fit fresh points better.</summary>
    /// <param name="frame">The points.</param>
    /// <param name="least">The fewest clusters to try, beside one.</param>
    /// <param name="most">The most.</param>
    /// <param name="pilot">Gives random numbers.</param>
    public static List<MixtureFit> Candidates(Frame frame, int least, int most, Pilot pilot)
    {
        Clustering whole = Clustering.Whole(frame.Shaped), best = whole;
        List<MixtureFit> fits = [new(frame, whole)];
        int misses = 0;
        foreach (int count in Ladder.Where(count => count >= least && count <= Math.Min(most, frame.Shaped.Effective / 3)))
        {
            pilot.Cancellation.ThrowIfCancellationRequested();
            if (frame.Variables.Length == 0 || misses == 2) break;
            Clustering next = Clustering.Fit(frame.Shaped, whole.Clusters[0], pilot.Draw(1, normal: false, count)[0]);
            fits.Add(new(frame, next));
            (best, misses) = next.Score > best.Score ? (next, 0) : (best, misses + 1);
        }

        return fits;
    }

    /// <summary>The change of variables, with other components beside the fitted ones.</summary>
    public Form ToForm(params MixtureComponent[] others)
    {
        double total = Clustering.Clusters.Sum(cluster => Math.Pow(cluster.Share, Flattening));
        double left = 1 - Defensive - others.Sum(other => other.Share);
        Form form = new Form(IsNormal: true).With(new MixturePart(Frame.Variables,
        [
            MixtureComponent.Normal(Defensive, 1),
            .. others,
            .. Clustering.Clusters.Select(
                cluster => Component(cluster, Dense.Round(left * Math.Pow(cluster.Share, Flattening) / total, 3), Scale)),
        ]));
        return Frame.Turn.Length == 0 ? form : form.With(new RotationPart(Frame.Turn));
    }

    /// <summary>One broad component about all clusters, for what lies near them and has not been met.</summary>
    public MixtureComponent Around(double share) => Component(Clustering.Whole(Frame.Shaped).Clusters[0], share, Broad * Scale);

    /// <summary>Broader copies of the largest clusters. A fit hugs a boundary, and is no guide to what lies just beyond it.</summary>
    public MixtureComponent[] Loosened(double share)
    {
        Cluster[] largest = [.. Clustering.Clusters.OrderByDescending(cluster => cluster.Share).Take(MostLoosened)];
        return Array.ConvertAll(largest, cluster => Component(cluster, Dense.Round(share / largest.Length, 3), Scale, Loose));
    }

    // The narrowest axis goes first. It is the one across a boundary or a ridge, and gets the lattice's best coordinate.
    private MixtureComponent Component(Cluster cluster, double share, double scale, double loosening = 1)
    {
        int m = cluster.Mean.Length;
        if (m == 0) return MixtureComponent.Normal(share, Frame.Spread);
        IEnumerable<(double Value, double[] Vector)> pairs = cluster.IsCorrelated
            ? Eigen.Of(cluster.Covariance)
            : cluster.Covariance.Select((row, j) => (row[j], Array.ConvertAll(row, x => x / row[j])));
        double Width(double variance) => Math.Sqrt(Math.Max(Math.Max(variance, 0), Math.Min(1, loosening * loosening * variance)));
        (double Length, double[] Vector)[] axes =
        [
            .. pairs.OrderBy(pair => pair.Value).Select(pair =>
                (Math.Clamp(scale * Width(pair.Value), MixtureComponent.ShortestAxis, Farthest / 4), pair.Vector)),
        ];
        int digits = Math.Clamp(5 - (int)Math.Log10(axes[0].Length), 4, 15);
        double nearer = Math.Min(1, Farthest / Math.Sqrt(Dense.Dot(cluster.Mean, cluster.Mean)));
        double[] Cut(double[] vector, double factor) => Array.ConvertAll(vector, x => Math.Round(x * factor, digits) + 0.0);
        return new(share, Frame.Spread, Cut(cluster.Mean, nearer), Array.ConvertAll(axes, axis => Cut(axis.Vector, axis.Length)));
    }
}
