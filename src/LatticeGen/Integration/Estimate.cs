using System.Collections.Concurrent;
using MathNet.Numerics;

namespace LatticeGen;

/// <summary>An estimate of an integral, or of a figure such as a quantile, and its error bar.</summary>
public sealed partial record Estimate
{
    private static readonly ConcurrentDictionary<(double Level, int Freedom), double> Quantiles = new();

    internal Estimate()
    {
    }

    /// <summary>The estimate. For an integral it is the mean of the replications.</summary>
    public double Value { get; internal init; }

    /// <summary>The standard error of <see cref="Value"/>; positive infinity where there is no error estimate.</summary>
    public double StandardError { get; internal init; }

    /// <summary>False after one replication, and for unshifted lattices.</summary>
    public bool HasErrorEstimate => double.IsFinite(StandardError);

    /// <summary>The level of <see cref="Interval"/>.</summary>
    public double ConfidenceLevel { get; internal init; }

    /// <summary>
    /// Half the width of <see cref="Interval"/>: Student's t quantile times the standard error, but never less than rounding
    /// allows. It also holds what may be lost at a boundary, and for a tuned rule an allowance for skew. Where the interval
    /// is not symmetric, as for a quantile, this is its longer side.
    /// </summary>
    public double HalfWidth => Math.Max(Spread, Verdict.Rounding) + Verdict.Loss;

    /// <summary>Signs that the interval cannot be trusted. <see cref="ToString"/> shows each with its remedy.</summary>
    public EstimateWarnings Warnings => Verdict.Warnings;

    /// <summary>The confidence interval; the whole line where there is no error estimate. A quantile's may have one infinite end.</summary>
    public (double Lower, double Upper) Interval => Bounds?.Interval ?? Around(HalfWidth);

    /// <summary>The truth is at least this, with the confidence of <see cref="ConfidenceLevel"/>. It lies inside the interval.</summary>
    public double LowerBound => OneSided.Lower;

    /// <summary>The truth is at most this, with the confidence of <see cref="ConfidenceLevel"/>. It lies inside the interval.</summary>
    public double UpperBound => OneSided.Upper;

    /// <summary>The number of replications behind <see cref="Value"/>.</summary>
    public int Replications { get; internal init; }

    /// <summary>The M of those replications, which a run to a tolerance may have raised.</summary>
    public int MaxPoints { get; internal init; }

    /// <summary>The number of points evaluated in all, smaller rules tried on the way included.</summary>
    public long Evaluations { get; internal init; }

    /// <summary>The seed that repeats this run.</summary>
    public long Seed { get; internal init; }

    /// <summary>
    /// False where this component did not meet its tolerance, or a warning puts that in doubt. True where none was asked for.
    /// </summary>
    public bool Converged { get; internal init; }

    /// <summary>The calls that were skipped or given a substitute, under <see cref="IntegrationOptions.OnFailure"/>.</summary>
    public long FailedCalls { get; internal init; }

    /// <summary>Under <see cref="FailurePolicy.Skip"/>, the probability that a call fails at a random point. Else null.</summary>
    public Estimate? CallFailureProbability { get; internal init; }

    internal Verdict Verdict { get; init; } = new(EstimateWarnings.None, 1, 0, 0);

    /// <summary>Set where the bounds do not follow from the standard error.</summary>
    internal Bounds? Bounds { get; init; }

    /// <summary>The part of the half-width that more points make smaller.</summary>
    internal double Spread => HasErrorEstimate && Bounds is { Interval: var (lower, upper) }
        ? Math.Max(Value - lower, upper - Value)
        : Student(Risk.OfInterval);

    private (double Lower, double Upper) OneSided =>
        Bounds?.OneSided ?? Around(Math.Max(Student(Risk.OfOneSide), Verdict.Rounding) + Verdict.Loss);

    private object Shown =>
        (Value, StandardError, HalfWidth, Warnings, ConfidenceLevel, Replications, MaxPoints, Evaluations, Seed, Converged, Bounds);

    /// <summary>Whether all figures and flags are the same.</summary>
    public bool Equals(Estimate? other) => Shown.Equals(other?.Shown);

    /// <inheritdoc/>
    public override int GetHashCode() => Shown.GetHashCode();

    /// <summary>The value, to the digits that its interval warrants, and the cost; then a line for each warning.</summary>
    public override string ToString() => EstimateText.Of(this);

    /// <summary>A value that took no run.</summary>
    internal static Estimate Exact(double value, IntegrationOptions options) => new()
    {
        Value = value,
        ConfidenceLevel = options.ConfidenceLevel,
        Replications = Math.Max(2, options.Replications),
        Seed = options.Seed ?? 0,
        Converged = true,
    };

    internal Estimate With(EstimateWarnings warning) => this with { Verdict = Verdict with { Warnings = Warnings | warning } };

    /// <summary>The same, from a run in which so many calls failed.</summary>
    internal Estimate After(long failedCalls) =>
        failedCalls == 0 ? this : With(EstimateWarnings.FailedCalls) with { FailedCalls = failedCalls };

    /// <summary>The most probability that a region can have, if so many independent points in each replication all missed it.</summary>
    internal double MissedBound(int points) => Math.Min(1, -Math.Log(1 - ConfidenceLevel) / points / Replications);

    /// <summary>The estimate of a positive multiple.</summary>
    internal Estimate Times(double factor) => this with
    {
        Value = factor * Value,
        StandardError = HasErrorEstimate ? factor * StandardError : StandardError,
        Verdict = Verdict with { Rounding = factor * Verdict.Rounding, Loss = factor * Verdict.Loss },
    };

    /// <summary>The t with P(|T| &lt;= t) = level.</summary>
    internal static double StudentQuantile(double level, int freedom)
    {
        // Every component of a result asks for the same one, and runs in a loop for the same few.
        if (Quantiles.TryGetValue((level, freedom), out double known)) return known;
        if (Quantiles.Count > 4096) Quantiles.Clear();
        return Quantiles[(level, freedom)] = ComputeQuantile(level, freedom);
    }

    private double Student(Func<double, int, Risk> risk) =>
        HasErrorEstimate ? Verdict.Widening * risk(ConfidenceLevel, Replications - 1).Errors * StandardError : double.PositiveInfinity;

    private (double Lower, double Upper) Around(double reach) =>
        HasErrorEstimate ? (Value - reach, Value + reach) : (double.NegativeInfinity, double.PositiveInfinity);

    private static double ComputeQuantile(double level, int freedom)
    {
        // MathNet's own quantile fails to converge in far tails, so its tail probability is bisected, in the logarithm.
        if (freedom < 1000)
        {
            double low = 1e-17, high = 1e17;
            for (int step = 0; step < 48; step++)
            {
                double t = Math.Sqrt(low * high);
                (low, high) =
                    SpecialFunctions.BetaRegularized(freedom / 2.0, 0.5, freedom / (freedom + t * t)) > 1 - level ? (t, high) : (low, t);
            }

            return Math.Sqrt(low * high);
        }

        // Fisher's expansion is good to 1e-9 from here on.
        double z = Constants.Sqrt2 * SpecialFunctions.ErfcInv(1 - level), s = z * z;
        double first = (s + 1) / 4, second = (5 * s * s + 16 * s + 3) / 96, third = (3 * s * s * s + 19 * s * s + 17 * s - 15) / 384;
        return z * (1 + (first + (second + third / freedom) / freedom) / freedom);
    }
}
