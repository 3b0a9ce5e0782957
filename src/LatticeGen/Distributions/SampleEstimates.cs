using LatticeGen.Core;

namespace LatticeGen;

/// <summary>Reads estimates from a pooled sample.</summary>
/// <param name="sample">The values.</param>
/// <param name="run">An estimate of the same run, for its sizes, its level and its failed calls.</param>
internal sealed class SampleEstimates(PooledSample sample, Estimate run)
{
    // The run's warnings that are about its points, and not about its mean.
    private const EstimateWarnings Shared = EstimateWarnings.FailedCalls | EstimateWarnings.JacobianMismatch;

    // Of a tail with so many points, the share that is too much for one.
    private const int ManyPoints = 100;
    private const double Dominant = 0.1;

    private Risk OfInterval => Risk.OfInterval(run.ConfidenceLevel, sample.Groups - 1);

    private double Median => sample.Values[sample.Place(0.5)];

    // Only a limit state may be infinite.
    private bool IsUnbounded => double.IsInfinity(sample.Values[0]) || double.IsInfinity(sample.Values[^1]);

    /// <summary>For weights that need not average to 1, where the run's own estimate is an integral.</summary>
    public Estimate Mean()
    {
        if (IsUnbounded) return Endless(double.IsPositiveInfinity(sample.Values[^1]) ? sample.Values[^1] : sample.Values[0]);
        double least = sample.Values[0], unit = Unit(sample.Values[^1] - least);
        PartialSum sum = Sum(0, value => (value - least) / unit);
        double mean = least + unit * sum.Value;
        double rounding = Math.Sqrt(sample.Count) * DoubleDouble.Roundoff * (Math.Abs(mean) + mean - least);
        return run with
        {
            Value = mean,
            StandardError = unit * Math.Sqrt(sum.Variance),
            Verdict = new(run.Warnings, run.Verdict.Widening, rounding, 0),
        };
    }

    public Estimate StandardDeviation()
    {
        if (IsUnbounded) return Endless(double.PositiveInfinity, least: 0);
        double centre = Mean().Value, unit = Unit(Math.Max(sample.Values[^1] - centre, centre - sample.Values[0]));
        if (sample.Values[0] == sample.Values[^1]) return Make(0, _ => (0, 0)).With(run.Warnings & EstimateWarnings.OnlyZeros);
        double Square(double distance) => distance / unit * (distance / unit);
        PartialSum sum = Sum(0, value => Square(value - centre));
        UnseenTail[] ends = [UnseenTail.Of(sample, Median, isUpper: false), UnseenTail.Of(sample, Median, isUpper: true)];
        double unseen = ends.Select(end => end.Allowance(2, Square(end.Reach))).Aggregate(double.Hypot);

        // The mean was fitted to the same points, which takes its own variance off theirs.
        double lost = Square(Mean().StandardError);
        Estimate estimate = Make(unit * Math.Sqrt(sum.Value + lost), risk =>
        {
            (double lower, double upper) = Widened(sum, risk, unseen);
            return (unit * Math.Sqrt(lower + lost), unit * Math.Sqrt(upper + lost));
        });
        return ends.Any(end => end.IsHeavy(2)) ? estimate.With(EstimateWarnings.HeavyTail) : estimate;
    }

    public Estimate Quantile(double level)
    {
        Estimate estimate = Make(sample.Values[sample.Place(level)], risk => BoundsOf(level, risk));
        bool isBounded = estimate.HasErrorEstimate || double.IsInfinity(estimate.Value);
        return estimate.With(isBounded ? Dominance(level) : EstimateWarnings.BeyondSample);
    }

    // The quantile plus the mean excess over it, per probability of the tail. That holds at atoms too, and an error in the quantile
    // changes it only to second order.
    public Estimate ExpectedShortfall(double level)
    {
        (int place, double tail) = (sample.Place(level), 1 - level);
        double quantile = sample.Values[place], median = Median;
        if (double.IsInfinity(sample.Values[^1])) return Endless(sample.Values[^1]);
        if (double.IsInfinity(quantile)) return Endless(quantile);
        double unit = Unit(sample.Values[^1] - quantile);
        PartialSum excess = Sum(place + 1, value => (value - quantile) / unit);
        var end = UnseenTail.Of(sample, median, isUpper: true);
        double unseen = end.Allowance(1, (median + end.Reach - quantile) / unit);
        bool isBeyond = level > 0.5 && double.IsInfinity(BoundsOf(level, OfInterval).Upper);
        Estimate estimate = Make(quantile + unit * excess.Value / tail, risk =>
        {
            if (isBeyond) return (BoundsOf(level, risk).Lower, double.PositiveInfinity);

            // Where the largest value is an atom, the excess is 0 and only the quantile is in doubt.
            if (excess.Value == 0) return BoundsOf(level, risk);
            (double lower, double upper) = Widened(excess, risk, unseen);
            return (quantile + unit * lower / tail, quantile + unit * upper / tail);
        });
        if (excess.Value == 0) estimate = estimate.With(run.Warnings & EstimateWarnings.OnlyZeros);
        if (end.IsHeavy(1)) estimate = estimate.With(EstimateWarnings.HeavyTail);
        return estimate.With(isBeyond ? EstimateWarnings.BeyondSample : Dominance(level));
    }

    /// <summary>That of the values above the first bound, if there is one, up to the second.</summary>
    public Estimate Probability(double? above, double upTo)
    {
        (int start, int end) = (above is null ? 0 : sample.CountUpTo(above.Value), sample.CountUpTo(upTo));

        // The less likely of the range and the rest keeps its digits, and has the right skew.
        bool takesRest = Columns.Sum(sample.Weights.AsSpan(start..end)) > 0.5;
        PartialSum sum = takesRest ? PartialSum.Of(sample, 0, start) : PartialSum.Of(sample, start, end);
        for (int i = end; takesRest && i < sample.Count; i++) sum.Add(i, 1);
        return Make(takesRest ? 1 - sum.Value : sum.Value, risk =>
        {
            (double lower, double upper) = sum.ProbabilityBounds(ForProbability(risk));
            return takesRest ? (Math.Max(1 - upper, 0), 1 - lower) : (lower, Math.Min(upper, 1));
        });
    }

    // Sums of squares stay in range if the values are taken in such a unit.
    private static double Unit(double size) => double.IsFinite(size) ? size > 0 ? size : 1 : throw Moments.Overflow();

    // Where terms differ in size, what a lattice leaves of their sum is the few largest. That gets a tuned mean's allowance.
    private Risk Skewed(Risk risk) => risk with { Errors = Judge.ForSkew(sample.Groups) * risk.Errors };

    // With strata, the replications are not quite independent either, since each taught the others' network.
    private Risk ForProbability(Risk risk) => sample.IsPlain ? risk : Skewed(risk);

    private (double Lower, double Upper) BoundsOf(double level, Risk risk) => QuantileBounds.Of(sample, level, ForProbability(risk));

    private (double Lower, double Upper) Widened(PartialSum sum, Risk risk, double unseen)
    {
        (double lower, double upper) = sum.Bounds(Skewed(risk));
        return (lower, sum.Value + double.Hypot(upper - sum.Value, unseen));
    }

    // One heavy point among many light ones has met a part of the tail that the plan does not know of.
    private EstimateWarnings Dominance(double level)
    {
        int place = sample.Place(level);
        ReadOnlySpan<double> tail = level > 0.5 ? sample.Weights.AsSpan(place) : sample.Weights.AsSpan(0, place + 1);
        return tail.Length >= ManyPoints && Dense.Largest(tail) > Dominant * Columns.Sum(tail) ? EstimateWarnings.FewPoints : 0;
    }

    private Estimate Endless(double value, double least = double.NegativeInfinity) =>
        Make(value, _ => (least, double.PositiveInfinity)).With(EstimateWarnings.HeavyTail);

    private PartialSum Sum(int start, Func<double, double> size)
    {
        var sum = new PartialSum(sample);
        for (int i = start; i < sample.Count; i++) sum.Add(i, size(sample.Values[i]));
        return sum;
    }

    private Estimate Make(double value, Func<Risk, (double Lower, double Upper)> bounds)
    {
        (double lower, double upper) = bounds(OfInterval);
        return run with
        {
            Value = value,
            StandardError = double.IsFinite(upper - lower) ? (upper - lower) / (2 * OfInterval.Errors) : double.PositiveInfinity,
            Bounds = new((lower, upper), bounds(Risk.OfOneSide(run.ConfidenceLevel, sample.Groups - 1))),
            Verdict = new(run.Warnings & Shared, 1, 0, 0),
            Converged = true,
        };
    }
}
