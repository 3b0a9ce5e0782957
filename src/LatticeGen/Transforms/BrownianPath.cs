namespace LatticeGen;

/// <summary>
/// A Brownian path built one time after another: coordinate k draws one time, given the nearest known times on its
/// left and right. Steps and the bridge differ only in that order.
/// </summary>
internal sealed class BrownianPath : Measure
{
    private const int None = -1;

    private readonly Draw[] draws;
    private readonly string identity;

    private BrownianPath(Draw[] draws, string identity)
        : base(draws.Length) => (this.draws, this.identity) = (draws, identity);

    internal override bool TakesNormals => true;

    public static Measure Create(ReadOnlySpan<double> times, PathConstruction construction)
    {
        int d = CheckDimension(times.Length, nameof(times));
        Require.Finite(times, nameof(times));
        for (int i = 0; i < d; i++)
        {
            if (times[i] <= (i == 0 ? 0 : times[i - 1])) throw Require.Invalid(nameof(times), $"times must be positive and increasing, but times[{i}] is {times[i]}.");
        }

        double[] t = times.ToArray();
        string identity = $"Brownian path, {construction}, times #{Fingerprint.Of(times)}";
        return construction switch
        {
            PathConstruction.Steps => new BrownianPath([.. Enumerable.Range(0, d).Select(i => Given(t, i, i - 1, None))], identity),
            PathConstruction.Bridge => new BrownianPath([.. Bridge(t)], identity),
            PathConstruction.PrincipalComponents => PrincipalComponents(t),
            _ => throw Require.OutOfRange(nameof(construction), $"construction must be Bridge, Steps or PrincipalComponents, but is {construction}."),
        };
    }

    internal override void Apply(Span<double> source, Span<double> points, Span<double> weights)
    {
        int count = weights.Length;
        for (int k = 0; k < draws.Length; k++)
        {
            Draw draw = draws[k];
            Span<double> target = points.Slice(draw.Time * count, count);
            Columns.Affine(0, draw.Deviation, source.Slice(k * count, count), target);
            if (draw.Left != None) Columns.AddScaled(1 - draw.RightShare, points.Slice(draw.Left * count, count), target);
            if (draw.Right != None) Columns.AddScaled(draw.RightShare, points.Slice(draw.Right * count, count), target);
        }
    }

    internal override string Describe() => identity;

    private static Measure PrincipalComponents(double[] times)
    {
        int d = times.Length;
        if (d > CovarianceFactor.MaxDimension)
            throw Require.OutOfRange(nameof(times), $"Principal components take at most {CovarianceFactor.MaxDimension} times, but there are {d}. The bridge has no such limit.");
        double[,] covariance = new double[d, d];
        for (int i = 0; i < d * d; i++) covariance[i / d, i % d] = Math.Min(times[i / d], times[i % d]);
        return Gaussian(new double[d], covariance);
    }

    private static IEnumerable<Draw> Bridge(double[] times)
    {
        yield return Given(times, times.Length - 1, None, None);
        var gaps = new Queue<(int Left, int Right)>([(None, times.Length - 1)]);
        while (gaps.TryDequeue(out (int Left, int Right) gap))
        {
            if (gap.Right - gap.Left < 2) continue;
            int middle = gap.Left + (gap.Right - gap.Left) / 2;
            yield return Given(times, middle, gap.Left, gap.Right);
            gaps.Enqueue((gap.Left, middle));
            gaps.Enqueue((middle, gap.Right));
        }
    }

    private static Draw Given(double[] times, int time, int left, int right)
    {
        double start = left == None ? 0 : times[left], elapsed = times[time] - start;
        if (right == None) return new(time, left, right, 0, Math.Sqrt(elapsed));
        double span = times[right] - start;
        return new(time, left, right, elapsed / span, Math.Sqrt(elapsed * ((times[right] - times[time]) / span)));
    }

    private readonly record struct Draw(int Time, int Left, int Right, double RightShare, double Deviation);
}
