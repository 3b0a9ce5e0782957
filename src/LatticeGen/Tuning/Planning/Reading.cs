using LatticeGen.Core;
using MathNet.Numerics.Statistics;

namespace LatticeGen;

/// <summary>Turns what the integrand gave into values, and knows the level that they vary from.</summary>
internal class Reading(Watch watch)
{
    // Values rise from their least where the median is less than this share of the way from there to the mean.
    private const double Skewed = 0.7;

    // A value is a plateau's if this share of a sample has it, and at least three points.
    private const double PlateauShare = 0.02;

    /// <summary>For each watched component, the constant that is taken off before any weight multiplies.</summary>
    public double[] Offsets { get; protected set; } = new double[watch.Count];

    /// <summary>The values that the integrand keeps on a whole region, if it does.</summary>
    public double[]? Plateau { get; protected set; }

    /// <summary>For a logarithm, what is taken off it.</summary>
    public double LogShift { get; protected set; }

    /// <summary>A figure that changes whenever the same raw values would be read otherwise.</summary>
    public virtual double Setting => LogShift;

    /// <summary>Whether what is fitted to the watched components holds for the integrand's own.</summary>
    public bool MayFit => watch.IsWhole;

    /// <summary>Whether the raw values lead towards the mass from places that have none.</summary>
    public virtual bool HasMargin => false;

    public static Reading Of(BlockIntegrand integrand, Watch watch, bool hasFewRounds = false) => integrand switch
    {
        LogIntegrand logarithm => new LogReading(logarithm, watch),
        MarginIntegrand margin => new MarginReading(isOpen => margin.GivesMargins = isOpen, watch, hasFewRounds),
        TailIntegrand tail => new TailReading(tail, watch, hasFewRounds),
        _ => new Reading(watch),
    };

    /// <summary>Makes the integrand give raw values, for the pilot.</summary>
    public virtual void Open()
    {
    }

    /// <summary>Makes it give the values that are summed, under a pilot's shift.</summary>
    public virtual void Close(double logShift)
    {
    }

    /// <summary>Spends what a run needs even where there is no pilot.</summary>
    public virtual void FindScale(Pilot pilot, TuningData plain)
    {
    }

    /// <summary>Keeps a sample's values within the range of doubles.</summary>
    public virtual void Rescale(Sample sample)
    {
    }

    /// <summary>Finds the plateau and the offsets from the first look.</summary>
    public virtual void Learn(Sample first)
    {
        double[][] values = [.. Offsets.Select((_, c) => Values(first, c))];
        double[] keys = new double[first.Count];
        for (int c = 0; c < values.Length; c++) Columns.AddScaled(1.0 / (c + values.Length), values[c], keys);
        double[] sorted = [.. keys];
        Array.Sort(sorted);
        (double key, int count) = (0, 0);
        for (int start = 0, end = 1; end <= sorted.Length; end++)
        {
            if (end < sorted.Length && sorted[end] == sorted[start]) continue;
            if (end - start > count) (key, count) = (sorted[start], end - start);
            start = end;
        }

        if (count >= Math.Max(3, PlateauShare * first.Count)) Plateau = Array.ConvertAll(values, row => row[Array.IndexOf(keys, key)]);
        if (MayFit) Offsets = 2 * count > first.Count ? Plateau! : Array.ConvertAll(values, Level);
    }

    /// <summary>A component of the integrand, times the weight of its measure.</summary>
    public virtual double[] Values(Sample sample, int component)
    {
        double[] values = [.. sample.Raw[component]];
        Columns.Weigh(values, sample.MeasureWeights);
        return values;
    }

    /// <summary>For each watched component, weight * (value - offset).</summary>
    public double[][] Weighted(Sample sample) => [.. Offsets.Select((offset, c) =>
    {
        double[] values = Values(sample, c);
        Columns.Affine(-offset, 1, values, values);
        Columns.Weigh(values, sample.Weights);
        return values;
    })];

    /// <summary>For each watched component, the values whose gradients show which directions matter.</summary>
    public virtual double[][] Slopes(Sample sample) => Weighted(sample);

    public virtual bool IsOnPlateau(Sample sample, int point)
    {
        for (int c = 0; Plateau is not null && c < Plateau.Length; c++)
        {
            if (sample.Raw[c][point] * sample.MeasureWeights[point] != Plateau[c]) return false;
        }

        return Plateau is not null;
    }

    /// <summary>The logarithm of how far the integrand is from its offsets at each point of some samples, one after another.</summary>
    /// <param name="samples">The points.</param>
    /// <param name="weights">What each stands for. Several components are each taken in units of their own integral's size.</param>
    /// <param name="wanted">How many points a search needs to go on from.</param>
    /// <returns>Also whether these are the integrand's own sizes, and not a step towards them.</returns>
    public virtual (double[] Logs, bool IsFinal) LogSizes(IReadOnlyList<Sample> samples, double[] weights, int wanted)
    {
        double[] sizes = new double[weights.Length];
        for (int c = 0; c < Offsets.Length; c++)
        {
            double[] own = [];
            foreach (Sample sample in samples) own = [.. own, .. Values(sample, c)];
            foreach (ref double value in own.AsSpan()) value = Math.Abs(value - Offsets[c]);
            double unit = Offsets.Length == 1 ? 1 : Dense.Dot(own, weights);
            for (int i = 0; double.IsNormal(unit) && i < own.Length; i++)
                sizes[i] = c == 0 ? own[i] / unit : double.Hypot(sizes[i], own[i] / unit);
        }

        return (Array.ConvertAll(sizes, size => Math.Log(Math.Min(size, double.MaxValue))), true);
    }

    // An importance map does best on values of one sign, so skewed ones are measured from the end that they rise from.
    private static double Level(double[] values)
    {
        double median = values.Median(), mean = values.Sum(value => value / values.Length);
        double end = mean > median ? values.Min() : values.Max();
        if (!(Math.Abs(median - end) < Skewed * Math.Abs(mean - end))) return median;
        return Math.Abs(end) < (1 - Skewed) * Math.Abs(mean - end) ? 0 : end;
    }
}
