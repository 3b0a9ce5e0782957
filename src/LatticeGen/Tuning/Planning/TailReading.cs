namespace LatticeGen;

/// <summary>For a far tail: a limit state whose threshold is the tail's start, as well as the points so far can place that.</summary>
internal sealed class TailReading(TailIntegrand integrand, Watch watch, bool hasFewRounds)
    : MarginReading(isOpen => integrand.IsExplored = isOpen, watch, hasFewRounds)
{
    private double threshold;

    public override double Setting => threshold;

    public override void Learn(Sample first)
    {
        Place([first], first.Weights);
        Plateau = Offsets = [0];
    }

    public override (double[] Logs, bool IsFinal) LogSizes(IReadOnlyList<Sample> samples, double[] weights, int wanted)
    {
        Place(samples, weights);
        return base.LogSizes(samples, weights, wanted);
    }

    protected override double Margin(double raw) => Inward(raw) - threshold;

    // It grows away from the tail.
    private double Inward(double raw) => integrand.IsUpper ? -raw : raw;

    private void Place(IReadOnlyList<Sample> samples, double[] weights)
    {
        double[] values = [.. samples.SelectMany(sample => sample.Raw[0]).Select(Inward)];
        double[] masses = Dense.Product(weights, [.. samples.SelectMany(sample => sample.MeasureWeights)]);
        Array.Sort(values, masses);
        int last = 0;
        for (double left = integrand.Probability * Columns.Sum(masses); last < values.Length - 1 && (left -= masses[last]) > 0;) last++;

        // An output that has been constant so far has not shown its tail.
        threshold = values[last] < values[^1] ? values[last] : Math.BitDecrement(values[last]);
    }
}
