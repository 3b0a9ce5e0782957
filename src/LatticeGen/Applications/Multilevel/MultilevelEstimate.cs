using static System.FormattableString;

namespace LatticeGen;

/// <summary>The sum of some levels, with the error of sampling them and the bias of leaving out the rest.</summary>
public sealed class MultilevelEstimate
{
    private readonly double[] costs;

    internal MultilevelEstimate(Estimate[] levels, double[] costs, double bias, long seed) =>
        (Levels, this.costs, Bias, Seed) = (levels.AsReadOnly(), costs, bias, seed);

    /// <summary>The sum of the levels' means.</summary>
    public double Value => Levels.Sum(level => level.Value);

    /// <summary>The root of the sum of the levels' variances.</summary>
    public double StandardError => Levels.Aggregate(0.0, (sum, level) => double.Hypot(sum, level.StandardError));

    /// <summary>The most that the levels left out may add up to, going by how the last ones fall. Infinite where they do not.</summary>
    public double Bias { get; }

    /// <summary>The standard error and the bias together. The tolerance is on this.</summary>
    public double RootMeanSquareError => double.Hypot(StandardError, Bias);

    /// <summary>The half-width of an interval for the limit: that of the sampling error at the confidence level, plus the bias.</summary>
    public double HalfWidth => Levels.Aggregate(0.0, (sum, level) => double.Hypot(sum, level.HalfWidth)) + Bias;

    /// <summary>The value, less and plus <see cref="HalfWidth"/>.</summary>
    public (double Lower, double Upper) Interval => (Value - HalfWidth, Value + HalfWidth);

    /// <summary>Each level's own mean, with all its evaluations.</summary>
    public IReadOnlyList<Estimate> Levels { get; }

    /// <summary>All evaluations, each times its level's cost.</summary>
    public double Cost => Levels.Zip(costs, (level, cost) => level.Evaluations * cost).Sum();

    /// <summary>The seed that repeats this run.</summary>
    public long Seed { get; }

    /// <summary>Whether it met the tolerance, with no warning.</summary>
    public bool Converged { get; internal init; }

    /// <summary>The warnings of the levels that matter to the error, and of the bias.</summary>
    public EstimateWarnings Warnings { get; internal init; }

    /// <summary>The value, its errors and its cost; a line for each level; then one for each warning.</summary>
    public override string ToString()
    {
        string errors = Invariant($"standard error {StandardError:0.0e+0}, bias {(double.IsFinite(Bias) ? Bias : "unknown"):0.0e+0}");
        string value = EstimateText.Digits(Value, double.IsFinite(Bias) ? RootMeanSquareError : StandardError);
        IEnumerable<string> levels =
            Levels.Select((level, l) => Invariant($"level {l}: {level with { Verdict = level.Verdict with { Warnings = default } }}"));
        string first = Invariant($"{value} ({errors}, cost {Cost:0.0e+0}{(Converged ? "" : ", not converged")})");
        return string.Join(Environment.NewLine + "  ", [first, .. levels, .. Explanations().Select(line => "warning " + line)]);
    }

    // The usual words for zeros would say that the whole sum is 0.
    private IEnumerable<string> Explanations()
    {
        IEnumerable<string> others = (Warnings & ~EstimateWarnings.OnlyZeros).Explain();
        const string Zeros = "OnlyZeros: a level that matters gave only 0. Its differences may be rare, so allow a larger budget.";
        return Warnings.HasFlag(EstimateWarnings.OnlyZeros) ? others.Prepend(Zeros) : others;
    }
}
