using LatticeGen.Core;

namespace LatticeGen;

/// <summary>The most likely points of the modes of failure, and the mixture that suits them if their boundaries are planes.</summary>
internal sealed class Modes
{
    // Beyond a plane at a distance b, the density falls as exp(-b t). These are a component's place and scale, times b.
    private const double Beyond = 0.9, Across = 0.75;

    // The logistic scale that suits a standard normal variable, and the flattening of the shares.
    private const double Along = 0.58, Flattening = 0.7;

    // A direction that adds less than this share of its square to the earlier ones gets no variable of its own.
    private const double LeastNew = 0.01;

    private readonly double[][] points;

    public Modes(double[][] points)
    {
        this.points = [.. points.OrderBy(point => Dense.Dot(point, point))];
        Turn = Reflections.Onto(Reflections.Orthonormal(this.points, LeastNew));
    }

    public int Count => points.Length;

    /// <summary>Takes the first few variables onto the span of the points.</summary>
    public double[][] Turn { get; }

    /// <summary>The same directions, at a share of the distance.</summary>
    public Modes Nearer(double share) => new([.. points.Select(point => Array.ConvertAll(point, x => share * x))]);

    /// <param name="others">Components beside those of the modes.</param>
    /// <param name="loosening">How many times as wide a component is across its plane as that plane alone needs.</param>
    public Form ToForm(MixtureComponent[] others, double loosening = 1)
    {
        double least = Dense.Dot(points[0], points[0]), left = 1 - MixtureFit.Defensive - others.Sum(other => other.Share);
        double[] shares = Array.ConvertAll(points, point => Math.Exp(Flattening * Math.Max(least - Dense.Dot(point, point), -20) / 2));
        MixtureComponent[] own = [.. points.Zip(shares, (point, share) => Component(point, left * share / shares.Sum(), loosening))];
        return new Form(IsNormal: true).With(new RotationPart(Turn))
            .With(new MixturePart(
                [.. Enumerable.Range(0, Turn.Length)], [MixtureComponent.Normal(MixtureFit.Defensive, 1), .. others, .. own]));
    }

    /// <summary>Each mode with the share of a cloud that is nearer to it than to any other.</summary>
    public IEnumerable<(double Share, double[] Point)> Shares(Cloud cloud) =>
        from i in Enumerable.Range(0, cloud.Count)
        let place = cloud.Point(i)
        group cloud.Weights[i] by points.MaxBy(point => 2 * Dense.Dot(point, place) - Dense.Dot(point, point))! into weights
        select (weights.Sum(), weights.Key);

    private MixtureComponent Component(double[] point, double share, double loosening)
    {
        double[] turned = Reflections.TurnBack(Turn, point)[..Turn.Length], normal = Dense.Normalized(turned);
        double distance = Dense.Dot(normal, turned), fall = Math.Max(distance, Across / Along);
        double[][] onto = Reflections.Onto([normal]);
        double[] Cut(double[] vector, double factor) => Array.ConvertAll(vector, x => Math.Round(x * factor, 6) + 0.0);
        double[] Axis(int k) => Cut(
            Reflections.Turn(onto, [.. normal.Select((_, j) => j == k ? 1.0 : 0)]),
            k == 0 ? Math.Min(loosening * Across / fall, Along) : Along);
        return new(Dense.Round(share, 3), 1, Cut(normal, distance + Beyond / fall), [.. normal.Select((_, k) => Axis(k))]);
    }
}
