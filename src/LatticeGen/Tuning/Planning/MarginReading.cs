namespace LatticeGen;

/// <summary>For a limit state. Its raw values are the margins, and its values are 1 where those are at most 0.</summary>
internal class MarginReading(Action<bool> setIsOpen, Watch watch, bool hasFewRounds) : Reading(watch)
{
    // To follow a gradient takes a round for every step. Without that, the least margins still lead the way.
    public override bool HasMargin => !hasFewRounds;

    // 1 where failure is the rule and safety the exception, else 0.
    private double Usual => Offsets[0];

    public override void Open() => setIsOpen(true);

    public override void Close(double logShift) => setIsOpen(false);

    public override void Learn(Sample first) =>
        Plateau = Offsets = [2 * Values(first, 0).Count(value => value == 1) > first.Count ? 1 : 0];

    public override double[] Values(Sample sample, int component) =>
        [.. sample.Raw[0].Zip(sample.MeasureWeights, (raw, weight) => Margin(raw) <= 0 ? weight : 0)];

    // They fall towards the exception.
    public override double[][] Slopes(Sample sample) => [Array.ConvertAll(sample.Raw[0], raw => Usual == 1 ? -Margin(raw) : Margin(raw))];

    public override bool IsOnPlateau(Sample sample, int point) => Margin(sample.Raw[0][point]) <= 0 == (Usual == 1);

    // While too few points fail, those with the least margins stand in for them.
    public override (double[] Logs, bool IsFinal) LogSizes(IReadOnlyList<Sample> samples, double[] weights, int wanted)
    {
        double[] margins = [.. samples.SelectMany(sample => Slopes(sample)[0])];
        double[] sorted = [.. margins];
        Array.Sort(sorted);

        // A margin that is mostly constant has no way to show, so the level stays below its largest value.
        double level = Math.Min(sorted[Math.Min(wanted, sorted.Length - 1)], Math.BitDecrement(sorted[^1]));
        if (level <= 0) return base.LogSizes(samples, weights, wanted);
        IEnumerable<double> measure = samples.SelectMany(sample => sample.MeasureWeights);
        return ([.. margins.Zip(measure, (margin, weight) => Math.Log(margin <= level ? Math.Abs(weight) : 0))], false);
    }

    protected virtual double Margin(double raw) => raw;
}
