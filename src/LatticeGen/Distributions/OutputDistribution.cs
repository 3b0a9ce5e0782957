namespace LatticeGen;

/// <summary>What one run showed of an output. Every answer is read from that run, with no further call of the model.</summary>
/// <remarks>It does not change, and is safe to share between threads. Each interval holds by itself, not jointly with the others.</remarks>
public sealed class OutputDistribution
{
    private const int UsualBins = 40, MostBins = 10_000;

    private readonly Lazy<PooledSample> sample;
    private readonly Lazy<Estimate> mean, deviation;
    private readonly Estimate run;

    /// <param name="sample">Pools the points, once they are needed.</param>
    /// <param name="run">An estimate of the same run.</param>
    /// <param name="isMean">Whether that is of this output's mean.</param>
    internal OutputDistribution(Func<PooledSample> sample, Estimate run, bool isMean)
    {
        (this.sample, this.run) = (new(sample), run);
        (mean, deviation) = (new(() => isMean ? run : Estimates.Mean()), new(() => Estimates.StandardDeviation()));
    }

    /// <summary>The output's mean. It is what a tolerance applies to.</summary>
    public Estimate Mean => mean.Value;

    /// <summary>The output's own spread, which is not the error of its mean.</summary>
    public Estimate StandardDeviation => deviation.Value;

    /// <summary>The least value that the run kept. It is no bound on the output.</summary>
    public double Minimum => sample.Value.Values[0];

    /// <summary>The largest value that the run kept. It is no bound on the output.</summary>
    public double Maximum => sample.Value.Values[^1];

    private SampleEstimates Estimates => new(sample.Value, run);

    /// <summary>The least value that the output stays at or below with this probability.</summary>
    /// <param name="level">Strictly between 0 and 1.</param>
    /// <returns>Where too few points lie beyond it: one bound alone, with <see cref="EstimateWarnings.BeyondSample"/>.</returns>
    public Estimate Quantile(double level) => Estimates.Quantile(Require.Level(level, nameof(level)));

    /// <summary>The mean of the largest values, which have the probability 1 - level. For the least, negate the output.</summary>
    /// <inheritdoc cref="Quantile" path="/param|/returns"/>
    public Estimate ExpectedShortfall(double level) => Estimates.ExpectedShortfall(Require.Level(level, nameof(level)));

    /// <summary>The distribution function: the probability that the output is at most this value.</summary>
    public Estimate Cdf(double value) => double.IsNaN(value)
        ? throw Require.OutOfRange(nameof(value), $"The value must be a number, but is NaN.")
        : Estimates.Probability(above: null, value);

    /// <summary>Forty equal bins over nearly all of the distribution.</summary>
    public IReadOnlyList<HistogramBin> Histogram() => Histogram(UsualBins);

    /// <summary>Equal bins over nearly all of the distribution. <see cref="Cdf"/> tells what the tails leave outside them.</summary>
    /// <param name="bins">1 to 10,000. An output that hardly varies gets fewer.</param>
    public IReadOnlyList<HistogramBin> Histogram(int bins) =>
        Histogram(HistogramEdges.Of(sample.Value, Require.InRange(bins, 1, MostBins, nameof(bins))));

    /// <summary>A bin between each edge and the next.</summary>
    /// <param name="edges">2 to 10,001, rising. The first and the last may be infinite.</param>
    public IReadOnlyList<HistogramBin> Histogram(IReadOnlyList<double> edges)
    {
        ArgumentNullException.ThrowIfNull(edges);
        Require.InRange(edges.Count, 2, MostBins + 1, "edges.Count");
        return [.. edges.Zip(edges.Skip(1), (lower, upper) => lower < upper
            ? new HistogramBin(lower, upper, Estimates.Probability(lower, upper))
            : throw Require.Invalid(nameof(edges), $"The edges must rise, but {upper} follows {lower}."))];
    }

    /// <summary>The same sample, with more known of its mean's run.</summary>
    internal OutputDistribution With(Estimate mean) => new(() => sample.Value, mean, isMean: true);

    /// <summary>The mean, the standard deviation and three quantiles; then the cost, and any warnings.</summary>
    public override string ToString()
    {
        (string Name, Estimate Estimate)[] rows =
        [
            ("mean", Mean), ("standard deviation", StandardDeviation), ("5% quantile", Quantile(0.05)), ("median", Quantile(0.5)),
            ("95% quantile", Quantile(0.95)),
        ];
        int width = rows.Max(row => row.Name.Length) + 2;
        IEnumerable<string> warnings = rows.Aggregate(EstimateWarnings.None, (all, row) => all | row.Estimate.Warnings).Explain();
        string[] lines =
        [
            .. rows.Select(row => row.Name.PadRight(width) + EstimateText.Figure(row.Estimate)
                + (row.Estimate.Warnings == EstimateWarnings.None ? "" : $" ({row.Estimate.Warnings})")),
            FormattableString.Invariant($"{EstimateText.Confidence(run)} intervals, {run.Evaluations} evaluations")
                + (Mean.Converged ? "" : ", not converged"),
            .. warnings.Select(line => "warning " + line),
        ];
        return string.Join(Environment.NewLine, lines);
    }
}
