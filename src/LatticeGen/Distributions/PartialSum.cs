namespace LatticeGen;

/// <summary>The mean of something that is at least 0 at some points of a sample and 0 at the others, with its confidence bounds.</summary>
internal sealed class PartialSum(PooledSample sample)
{
    // A replication counts whole points, and such rounding has this variance on average. Equal counts in all do not show it.
    private const double Rounding = 1.0 / 6;

    private readonly double[] parts = new double[sample.Groups];
    private double squares;
    private int terms;

    public double Value { get; private set; }

    /// <summary>The largest term that was added.</summary>
    public double Largest { get; private set; }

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
    public (double Lower, double Upper) ProbabilityBounds(Risk risk)
    {
        if (terms == 0 || !(Value > 0)) return (0, -Math.Log(risk.Chance) * sample.Grain);
        double usualWeight = squares / Value;
        return Bounds(risk, Math.Max(Variance, Math.Min(squares, Rounding * parts.Length * usualWeight * usualWeight)));
    }

    /// <summary>Those of the gamma distribution with this variance, by Wilson and Hilferty's formula.</summary>
    /// <remarks>They are a Poisson count's where few points carry the sum, and become Student's where many do.</remarks>
    public (double Lower, double Upper) Bounds(Risk risk, double variance)
    {
        double count = Value / variance * Value;
        if (!double.IsFinite(count) || count <= 0) return (Value, Value);
        double lower = Factor(count, -risk.Errors), upper = (1 + 1 / count) * Factor(count + 1, risk.Errors);
        return (Value * Math.Min(lower, 1), Value * Math.Max(upper, 1));

        static double Factor(double shape, double errors) => Math.Pow(Math.Max(1 - 1 / (9 * shape) + errors / (3 * Math.Sqrt(shape)), 0), 3);
    }

    private void Change(int point, double term, int sign)
    {
        sample.Spread(point, sign * term, parts);
        (Value, squares, terms, Largest) = (Value + sign * term, squares + sign * term * term, terms + sign, Math.Max(Largest, term));
    }
}
