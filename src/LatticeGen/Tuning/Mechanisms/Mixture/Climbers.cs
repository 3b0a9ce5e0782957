using LatticeGen.Core;

namespace LatticeGen;

/// <summary>
/// Small normal distributions that each climb from one local summit of the points so far. A narrow peak has no weight until a point
/// comes near its top, so a search by weight alone would follow a broad one and lose it.
/// </summary>
internal sealed class Climbers
{
    public const int MostVariables = 12;

    private const int MostClimbers = 8, MostStarts = 256, MostSteps = 20, UsualSteps = 5;

    // Of each step's points, one in so many leads the next. The old width keeps this share.
    private const int Elite = 4;
    private const double Inertia = 0.3, Scale = 0.6;

    private readonly int d;
    private List<Climber> climbers;
    private int steps;

    /// <param name="cloud">All points so far, with the logarithm of the integrand's size for a weight.</param>
    /// <param name="sparse">Those that lie where few have fallen.</param>
    /// <param name="least">With fewer summits, none is climbed.</param>
    /// <param name="budget">The evaluations that they may take.</param>
    public Climbers(Cloud cloud, IEnumerable<int> sparse, int least, long budget)
    {
        (d, Budget) = (cloud.Dimension, budget);
        double[] heights = Heights(cloud), squares = new double[cloud.Count], gap = new double[cloud.Count];
        IEnumerable<int> starts = sparse.Where(i => double.IsFinite(heights[i])).OrderByDescending(i => heights[i]).Take(MostStarts);
        climbers = [.. starts.Select(Start).OfType<Climber>().Take((int)Math.Min(MostClimbers, budget / (Each * UsualSteps)))];
        if (climbers.Count < least) climbers.Clear();

        // A summit is higher than its nearest neighbours, and by so much that its top is not yet known.
        Climber? Start(int i)
        {
            Array.Clear(squares);
            for (int j = 0; j < d; j++)
            {
                Columns.Affine(-cloud[j][i], 1, cloud[j], gap);
                Columns.Multiply(gap, gap, gap);
                Columns.AddScaled(1, gap, squares);
            }

            double higher = double.MaxValue;
            for (int k = 0; k < squares.Length; k++) higher = heights[k] > heights[i] && squares[k] < higher ? squares[k] : higher;
            int[] near = [.. Enumerable.Range(0, squares.Length).Where(k => squares[k] < higher).OrderBy(k => squares[k]).Take(d + 3)];
            if (near.Length < d + 3 || near.Skip(1).Count(k => heights[i] - heights[k] < Level) > d / 2) return null;
            return new(cloud.Point(i),
                [.. Enumerable.Repeat(Math.Clamp(Math.Sqrt(squares[near[d]] / d), MixtureComponent.ShortestAxis, 1), d)], heights[i]);
        }
    }

    /// <summary>The size of the next step, or 0 where they are done.</summary>
    public int Size => steps < MostSteps && climbers.Count(Climbs) * Each + 2 is var size && size > 2 && size <= Budget ? size : 0;

    /// <summary>One component for each that still climbs.</summary>
    public Form Form => new Form(IsNormal: true).With(new MixturePart([.. Enumerable.Range(0, d)],
    [
        MixtureComponent.Normal(1.0 / Each, 1),
        .. climbers.Where(Climbs).Select(climber => new MixtureComponent(1, 1, climber.Centre,
            [.. climber.Widths.Select((width, k) => climber.Widths.Select((_, j) => j == k ? Scale * width : 0).ToArray())])),
    ]));

    private long Budget { get; set; }

    // The best points of a sample of a normal peak differ by less than this in height.
    private double Level => 1 + Math.Sqrt(d);

    private int Each => 4 * d + 12;

    /// <summary>Moves each to the highest of its points. One that has come near a higher one ends.</summary>
    public void Step(Cloud cloud)
    {
        double[] heights = Heights(cloud);
        int[] strata = Form.Strata(Size)!;
        (steps, Budget) = (steps + 1, Budget - cloud.Count);
        IEnumerable<Climber> moved = climbers.Where(Climbs).Select((climber, k) =>
            Moved(
                climber, cloud, heights, [.. Enumerable.Range(strata[..(k + 1)].Sum(), strata[k + 1]).OrderByDescending(i => heights[i])]));
        List<Climber> all = [.. moved.Concat(climbers.Where(climber => climber.HasArrived)).OrderByDescending(climber => climber.Height)];
        climbers = [.. all.Where((climber, k) => !all.Take(k).Any(higher => IsNear(climber, higher)))];
    }

    private static bool Climbs(Climber climber) => !climber.HasArrived;

    // The logarithm of the integrand's size times the normal density.
    private static double[] Heights(Cloud cloud)
    {
        double[] heights = [.. cloud.Weights];
        for (int j = 0; j < cloud.Dimension; j++) Columns.AddScaled(-0.5, Dense.Product(cloud[j], cloud[j]), heights);
        return heights;
    }

    private bool IsNear(Climber lower, Climber higher) =>
        Enumerable.Range(0, d)
            .Sum(j => Math.Pow((lower.Centre[j] - higher.Centre[j]) / Math.Min(lower.Widths[j], higher.Widths[j]), 2)) < d;

    // Widths are taken about the old centre, so they stay large for as long as it moves. It has arrived once its points are
    // about as high as a sample of a normal peak would be.
    private Climber Moved(Climber climber, Cloud cloud, double[] heights, int[] falling)
    {
        double[][] best = [.. falling.Take(falling.Length / Elite).Where(i => double.IsFinite(heights[i])).Select(cloud.Point)];
        if (best.Length == 0)
            return climber with { Widths = Array.ConvertAll(climber.Widths, width => Math.Max(width / 2, MixtureComponent.ShortestAxis)) };
        double Width(double old, int j) => Math.Clamp(
            Math.Sqrt(Inertia * old * old + (1 - Inertia) * best.Average(point => Math.Pow(point[j] - climber.Centre[j], 2))),
            MixtureComponent.ShortestAxis, 1);
        return new([.. Enumerable.Range(0, d).Select(j => best.Average(point => point[j]))], [.. climber.Widths.Select(Width)],
            heights[falling[0]])
        {
            HasArrived = heights[falling[0]] - heights[falling[best.Length - 1]] < Level,
        };
    }

    private sealed record Climber(double[] Centre, double[] Widths, double Height)
    {
        public bool HasArrived { get; init; }
    }
}
