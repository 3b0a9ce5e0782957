using System.Runtime.CompilerServices;
using LatticeGen.Core;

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
            if (times[i] <= (i == 0 ? 0 : times[i - 1]))
                throw Require.Invalid(nameof(times), $"times must be positive and increasing, but times[{i}] is {times[i]}.");
        }

        double[] t = times.ToArray();
        string identity = $"Brownian path, {construction}, times #{Fingerprint.Of(times)}";
        return construction switch
        {
            PathConstruction.Steps => new BrownianPath([.. Enumerable.Range(0, d).Select(i => Given(t, i, i - 1, None))], identity),
            PathConstruction.Bridge => new BrownianPath([.. Bridge(t)], identity),
            PathConstruction.PrincipalComponents => PrincipalComponents(t),
            PathConstruction.SineSeries => Series(t, "A sine series needs equal steps from 0"),
            _ => throw Require.OutOfRange(
                nameof(construction), $"construction must be Bridge, Steps, PrincipalComponents or SineSeries, but is {construction}."),
        };
    }

    internal override void Apply(Span<double> source, Span<double> points, Span<double> weights)
    {
        if (Lanes.Use512) Apply<Lanes512>(source, points, weights.Length);
        else Apply<NativeLanes>(source, points, weights.Length);
    }

    internal override string Describe() => identity;

    // An absent neighbour is stood in for by the normal itself, with no share.
    [MethodImpl(Lanes.Hot)]
    private void Apply<T>(Span<double> source, Span<double> points, int count)
        where T : struct, ILaneMath<T>
    {
        for (int k = 0; k < draws.Length; k++)
        {
            (int time, int leftTime, int rightTime, double rightShare, double deviation) = draws[k];
            Span<double> z = source.Slice(k * count, count), target = points.Slice(time * count, count);
            Span<double> left = leftTime == None ? z : points.Slice(leftTime * count, count);
            Span<double> right = rightTime == None ? z : points.Slice(rightTime * count, count);
            double leftShare = leftTime == None ? 0 : 1 - rightShare;
            T own = deviation, toLeft = leftShare, toRight = rightShare;
            ref double a = ref z[0], b = ref left[0], c = ref right[0], to = ref target[0];
            int i = 0;
            for (; i <= count - own.Count; i += own.Count)
                (own * own.Load(ref a, i) + toLeft * own.Load(ref b, i) + toRight * own.Load(ref c, i)).Store(ref to, i);
            for (; i < count; i++) target[i] = deviation * z[i] + leftShare * left[i] + rightShare * right[i];
        }
    }

    private static SineSeries Series(double[] times, string otherwise)
    {
        int d = times.Length;
        int uneven = Enumerable.Range(0, d).FirstOrDefault(i => Math.Abs(times[i] / times[^1] * d / (i + 1) - 1) > 1e-10, None);
        if (uneven == None) return new(d, times[^1]);
        throw Require.OutOfRange(nameof(times), $"{otherwise}, but times[{uneven}] is {times[uneven]}. The bridge takes any times.");
    }

    private static Measure PrincipalComponents(double[] times)
    {
        int d = times.Length;
        if (d > CovarianceFactor.MaxDimension)
            return Series(times, $"Principal components of more than {CovarianceFactor.MaxDimension} times need equal steps from 0");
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
