using LatticeGen.Core;
using MathNet.Numerics.Statistics;

namespace LatticeGen;

/// <summary>A first look at the integrand, at independent points: its usual value, its plateau, and how peaked it is.</summary>
internal sealed class Scout
{
    private readonly double[] units;

    private Scout(PointSet points, Sample sample, bool fromZero)
    {
        Sample = sample;
        (int first, int count) = Commonest(sample);
        Plateau = count >= Math.Max(3, sample.Count / 50) ? Array.ConvertAll(sample.Values, values => values[first]) : null;
        Offsets = fromZero ? new double[sample.Values.Length] : Array.ConvertAll(sample.Values, Usual);
        if (Plateau is not null && !fromZero && (2 * count > sample.Count || Plateau.All(value => value == 0))) Offsets = Plateau;
        units = [.. sample.Values.Select((values, c) => values.Max(value => Math.Abs(value - Offsets[c])))];
        LivePoints = sample.Count - (Plateau is null ? 0 : count);
        EffectivePoints = EffectiveCount([.. Enumerable.Range(0, sample.Count).Select(i => Magnitude(sample, i))]);
        LivePlaces = [.. Enumerable.Range(0, sample.Count).Where(i => !IsOnPlateau(sample, i) || LivePoints < 8).Take(3).Select(i =>
        {
            double[] place = new double[points.Dimension];
            points.GetPoint(i, place);
            return place;
        })];
    }

    public Sample Sample { get; }

    /// <summary>The values that the integrand keeps on a whole region, if it does.</summary>
    public double[]? Plateau { get; }

    /// <summary>For each watched component, the level from which its variation is measured.</summary>
    public double[] Offsets { get; }

    /// <summary>The points off the plateau.</summary>
    public int LivePoints { get; }

    /// <summary>How many equal points would carry the variation as the sample's do.</summary>
    public double EffectivePoints { get; }

    public bool IsPeaked => EffectivePoints < 0.35 * Sample.Count;

    /// <summary>Set once a later look has seen it.</summary>
    public bool HasPoleAtCorner { get; set; }

    /// <summary>What later looks have shown that no batch can make up for.</summary>
    public EstimateWarnings Warnings { get; set; }

    /// <summary>A few of its points in the cube, off the plateau if it can.</summary>
    public double[][] LivePlaces { get; }

    /// <param name="pilot">Evaluates.</param>
    /// <param name="fromZero">Whether the integrand is known to rise from 0.</param>
    public static Scout Look(Pilot pilot, bool fromZero)
    {
        int d = pilot.Dimension;
        var plain = new TuningData(pilot.MeasureIsNormal, new(pilot.MeasureIsNormal), [.. Enumerable.Repeat(TuningData.NoMap, d)]);
        if (pilot.Watch.Count > Watch.MaxWatched) pilot.Watch = new(pilot.Evaluate(pilot.Uniforms(pilot.Share(0.02, 4, 32)), plain, []));
        PointSet points = pilot.Uniforms(pilot.Share(0.04, 20, 4096));
        int[] kept = (long)points.N * d <= 1 << 22 ? [.. Enumerable.Range(0, d)] : [];
        return new(points, pilot.Evaluate(points, plain, kept), fromZero || pilot.Watch.Means is not null);
    }

    /// <summary>(sum w)^2 / sum w^2, for weights that are not negative.</summary>
    public static double EffectiveCount(double[] weights)
    {
        double largest = weights.Max(), sum = 0, squares = 0;
        foreach (double weight in weights) (sum, squares) = (sum + weight / largest, squares + weight / largest * (weight / largest));
        return largest > 0 ? sum * sum / squares : 0;
    }

    /// <summary>For each watched component, weight * (value - offset).</summary>
    public double[][] Residuals(Sample sample) => [.. Offsets.Select((offset, c) => sample.Residual(c, offset, null, false))];

    public bool IsOnPlateau(Sample sample, int point) => Plateau is not null && Matches(sample, point, Plateau);

    /// <summary>How far the integrand is from its offsets at a point, with the components on one scale.</summary>
    public double Magnitude(Sample sample, int point)
    {
        double sum = 0;
        for (int c = 0; c < Offsets.Length; c++)
            sum += Math.Abs(sample.Values[c][point] - Offsets[c]) / (Offsets.Length > 1 && units[c] > 1e-200 ? units[c] : 1);
        return Math.Min(sum, double.MaxValue);
    }

    // The median, unless the values are of one sign and mostly small beside their largest: then they rise from 0.
    private static double Usual(double[] values)
    {
        double median = values.Median(), least = values.Min(), most = values.Max();
        bool risesFromZero = (least >= 0 && least < median / 4 && most > 4 * median)
            || (most <= 0 && most > median / 4 && least < 4 * median);
        return risesFromZero ? 0 : median;
    }

    private static bool Matches(Sample sample, int point, double[] values)
    {
        for (int c = 0; c < values.Length; c++)
        {
            if (sample.Values[c][point] != values[c]) return false;
        }

        return true;
    }

    private static (int First, int Count) Commonest(Sample sample)
    {
        double commonest = sample.Values[0].GroupBy(value => value).MaxBy(group => group.Count())!.Key;
        int[] same = [.. Enumerable.Range(0, sample.Count).Where(i => sample.Values[0][i] == commonest)];
        return same.GroupBy(i => sample.Values.Sum(values => values[i])).Select(group => group.First())
            .Take(16)
            .Select(
                first =>
                    (First: first, Count: same.Count(i => Matches(sample, i, Array.ConvertAll(sample.Values, values => values[first])))))
            .MaxBy(candidate => candidate.Count);
    }
}
