using LatticeGen.Core;

namespace LatticeGen;

/// <summary>What the evidence says of one component's interval.</summary>
/// <param name="Warnings">The flags.</param>
/// <param name="Widening">The factor on Student's interval.</param>
/// <param name="Rounding">The least half-width that the arithmetic allows.</param>
/// <param name="Loss">What may lie beyond the last point that doubles resolve.</param>
internal readonly record struct Verdict(EstimateWarnings Warnings, double Widening, double Rounding, double Loss)
{
    /// <summary>The largest magnitude among the weighted values.</summary>
    public double Largest { get; init; }

    /// <summary>Their mean magnitude, or null for a figure that is no mean of values.</summary>
    public double? Magnitude { get; init; }
}

/// <summary>Judges a batch's components by its evidence.</summary>
/// <param name="evidence">What its points showed.</param>
/// <param name="pipeline">Its transforms.</param>
/// <param name="replications">Their number.</param>
/// <param name="allowsForSkew">Whether skew widens the interval, and is a warning only beyond that.</param>
/// <param name="known">Warnings from elsewhere.</param>
internal sealed class Judge(Evidence evidence, Pipeline pipeline, int replications, bool allowsForSkew, EstimateWarnings known)
{
    // The share of the sum of magnitudes at which one point is too much of it.
    private const double Dominant = 0.1;

    // Under x^-p, what lies beyond the last resolved point is p / (1 - p) times what that point was credited with.
    private const double LossPerUnresolved = 4;

    // Less than this share comes only from mild singularities, for which the allowance is ample.
    private const double MaterialLoss = 1e-6;

    private readonly bool jacobiansMiss = Miss(evidence.Jacobians);
    private readonly double unmetShare = evidence.Points > 0 ? pipeline.Unmet(evidence.Points) : 0;

    private EstimateWarnings Mismatch => pipeline.IsNarrowed ? EstimateWarnings.NarrowMap : EstimateWarnings.JacobianMismatch;

    public Verdict Of(int component, int witness, double value, double halfWidth, double leastWidening)
    {
        (double magnitudes, _, double largest) = evidence.Totals[witness];
        double unresolved = evidence.Totals[component].Unresolved;
        int sets = Math.Max(evidence.Sets, 1);
        double size = Math.Max(magnitudes / sets, Math.Abs(value)) + (pipeline.Values?.Cancelled(witness) ?? 0);
        double rounding = pipeline.Roundings * DoubleDouble.Roundoff * size, loss = LossPerUnresolved * unresolved / sets;
        SetRecord[] records = evidence.Records(witness);
        TailShape[] ends = TailShape.Of(records);
        TailShape shape = ends.MaxBy(end => end.Harm);
        double share = magnitudes > 0 ? largest / magnitudes : 0, skew = Skewness(records);

        // Rounding noise has any shape, and means nothing.
        bool isResolved = halfWidth > rounding;
        EstimateWarnings warnings = jacobiansMiss ? known | Mismatch : known;
        if (evidence.Totals[component].Largest == 0 && value == 0 && !(halfWidth > 0 && double.IsFinite(halfWidth)))
            warnings |= EstimateWarnings.OnlyZeros;
        if (share >= Dominant && share > 4.0 / evidence.Points) warnings |= EstimateWarnings.FewPoints;
        if (isResolved && ends.Any(end => IsSkewed(end, share, skew))) warnings |= EstimateWarnings.Skewed;
        if (loss > MaterialLoss * size && loss > Math.Min(0.25 * halfWidth, 1e-3 * size)) warnings |= EstimateWarnings.BoundaryLoss;
        double unmet = halfWidth > 0 ? unmetShare * Math.Abs(value - (pipeline.Values?.Offset(component) ?? 0)) / halfWidth : 0;
        return new(warnings, Math.Max(allowsForSkew && isResolved ? Math.Max(Widening(shape), leastWidening) : 1, unmet), rounding, loss)
        {
            Largest = evidence.Totals[component].Largest * evidence.Points / sets,
            Magnitude = magnitudes / sets,
        };
    }

    /// <summary>For a skewness g, Student's interval needs to be about 0.9 g^2 / R wider. This allows for g = 1.6.</summary>
    public static double ForSkew(int replications) => 1 + 2.4 / Math.Max(replications, 8);

    private static bool Miss(List<double> jacobians)
    {
        if (jacobians.Count == 0) return false;
        double mean = jacobians.Average(), squares = jacobians.Sum(jacobian => (jacobian - mean) * (jacobian - mean));
        if (Math.Abs(mean - 1) < 1e-3) return false;
        double error = jacobians.Count < 2 ? double.PositiveInfinity : Math.Sqrt(squares / (jacobians.Count - 1) / jacobians.Count);
        return mean < 0.5 || Math.Abs(mean - 1) > Estimate.StudentQuantile(0.99, Math.Max(jacobians.Count - 1, 1)) * error;
    }

    private static double Skewness(SetRecord[] records)
    {
        if (records.Length < 3) return 0;
        double mean = records.Sum(record => (record.Mean - records[0].Mean) / records.Length) + records[0].Mean;
        double unit = records.Max(record => Math.Abs(record.Mean - mean));
        double Moment(int power) => records.Average(record => Math.Pow((record.Mean - mean) / unit, power));
        return unit > 0 ? Moment(3) / Math.Pow(Moment(2), 1.5) : 0;
    }

    private bool IsSkewed(TailShape shape, double share, double skew)
    {
        // On a small lattice a bounded peak looks like a pole, and the widening is enough for it.
        if (allowsForSkew) return shape.Index > 0.7 + 9 / Math.Sqrt(evidence.Points / evidence.Sets) && shape.Sway > 0.5 && share > 0.003;

        // The mean of R replications has 1 / sqrt R of their skewness, and that grows without bound as the index nears 1/3.
        double needed = shape.Index < 0.3 ? 32 * Math.Pow(2, 5 * shape.Index / 0.3) : double.PositiveInfinity;
        bool tailDecides = shape.Index > 0.1 && shape.Decides(Math.Min(evidence.Sets, Evidence.MostRecords)) && replications < needed;
        return tailDecides || Math.Abs(skew) > 0.9 * Math.Sqrt(Math.Max(replications, 16));
    }

    // What tuning leaves of an integrand is often its tails. The second factor is for one that is seen to be heavy.
    private double Widening(TailShape shape) => ForSkew(replications) * (1 + 2 * shape.Harm);
}
