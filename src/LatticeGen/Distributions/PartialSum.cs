namespace LatticeGen;

/// <summary>The mean of something that is at least 0 at some points of a sample and 0 at the others, with its confidence bounds.</summary>
internal sealed class PartialSum(PooledSample sample)
{
    // Fewer points than this may all be light ones by chance, so the next could be as heavy as any.
    private const int Few = 30;

    /// <summary>A replication counts whole points, and such rounding has this variance on average. Equal counts do not show it.</summary>
    public const double Rounding = 1.0 / 6;

    private readonly double[] parts = new double[sample.Groups];
    private double squares;
    private int terms;

    public double Value { get; private set; }

    public double Variance
    {
        get
        {
            double sum = 0;
            for (int g = 0; g < parts.Length; g++) sum += Math.Pow(parts[g] - Value * sample.Whole[g], 2);
            return sample.Inflation * sum;
        }
    }

    /// <summary>The probability of the points in a range.</summary>
    public static PartialSum Of(PooledSample sample, int start, int end)
    {
        var sum = new PartialSum(sample);
        for (int i = start; i < end; i++) sum.Add(i, 1);
        return sum;
    }

    public void Add(int point, double size) => Change(point, size * sample.Weights[point], 1);

    /// <summary>Takes out a point that was added with the size 1.</summary>
    public void Remove(int point) => Change(point, sample.Weights[point], -1);

    /// <summary>The bounds of a probability. They also hold where it rests on few points, or on none.</summary>
    public (double Lower, double Upper) ProbabilityBounds(Risk risk) =>
        terms == 0 || !(Value > 0) ? (0, -Math.Log(risk.Chance) * sample.Grain) : Bounds(risk, terms < Few ? sample.Grain : null);

    /// <summary>Fay and Feuer's bounds, which are a Poisson count's for few terms and Student's for many.</summary>
    /// <param name="risk">For each bound.</param>
    /// <param name="next">The one more term that the upper bound allows for. Null for a usual one.</param>
    public (double Lower, double Upper) Bounds(Risk risk, double? next = null)
    {
        if (!(Value > 0)) return (0, 0);
        double usual = squares / Value, variance = Math.Max(Variance, Math.Min(squares, Rounding * parts.Length * usual * usual));
        double more = next ?? variance / Value, upper = Gamma(Value + more, variance + more * more, risk.Errors);
        return (Math.Min(Gamma(Value, variance, -risk.Errors), Value), Math.Max(upper, Value));
    }

    // The quantile of the gamma distribution with this mean and variance, by Wilson and Hilferty's formula.
    private static double Gamma(double mean, double variance, double errors)
    {
        double relative = variance / mean / mean;
        return mean * Math.Pow(Math.Max(1 - relative / 9 + errors * Math.Sqrt(relative) / 3, 0), 3);
    }

    private void Change(int point, double term, int sign)
    {
        sample.Spread(point, sign * term, parts);
        (Value, squares, terms) = (Value + sign * term, squares + sign * term * term, terms + sign);
    }
}
