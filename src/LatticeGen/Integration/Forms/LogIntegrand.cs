namespace LatticeGen;

/// <summary>
/// An integrand that is given as its logarithm. A run integrates exp(logarithm - shift), for a shift that it finds first.
/// </summary>
internal sealed class LogIntegrand(Integrand logarithm) :
    IndirectIntegrand(logarithm ?? throw new ArgumentNullException(nameof(logarithm)))
{
    /// <summary>Stands for the logarithm of 0.</summary>
    public const double Nothing = -1e280;

    // Weighted values are cut off here. One that gets there outweighs all that the shift was found from, and is flagged.
    private const double Ceiling = 300, Saturated = 1e100;

    /// <summary>While this is null, the values are the logarithms themselves, with those of the points' weights added.</summary>
    public double? Shift { get; set; }

    /// <summary>Both tolerances bound the half-width of the logarithm, which is the relative error of the integral.</summary>
    public static IntegrationOptions WithTolerance(IntegrationOptions? options)
    {
        options ??= new();
        double share = RelativeError(options.Tolerance(1));
        return options with { ToleranceShares = estimates => [share * Math.Max(estimates[0].Value, 0)] };
    }

    /// <summary>The relative error of an integral that keeps its logarithm within a tolerance.</summary>
    public static double RelativeError(double tolerance) => tolerance < 1e-5 ? tolerance * (1 - tolerance) : 1 - Math.Exp(-tolerance);

    public override void Evaluate(ReadOnlySpan<double> points, int d, Stakes stakes, Span<double> values, CancellationToken cancellation)
    {
        for (int i = 0; i < values.Length; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            ReadOnlySpan<double> x = points.Slice(i * d, d);
            double log = Function(x);
            bool isUndefined = !IsUsable(log);
            if (isUndefined && !stakes.Excuses(i)) throw new NonFiniteIntegrandException(x.ToArray(), 0, 1, log);
            values[i] = isUndefined || stakes.Weight(i) == 0 ? double.NaN : log;
        }

        Witnesses?.Note(points, d, byColumns: false, default, values);
        for (int i = 0; i < values.Length; i++)
        {
            double log = double.IsNaN(values[i]) ? Nothing : values[i], weight = stakes.Weight(i);
            if (Shift is not double shift) values[i] = Math.Max(log + Math.Log(weight), Nothing);
            else values[i] = Math.Exp(Math.Min(log - shift, weight <= 1e-170 ? 709 : Ceiling - (weight == 1 ? 0 : Math.Log(weight))));
        }
    }

    /// <summary>From the estimate of the shifted integral, that of the logarithm. Its interval reaches as far as the lower end's.</summary>
    public static Estimate Logarithm(Estimate shifted, double shift)
    {
        double mean = Math.Max(shifted.Value, 0), value = shift + Math.Log(mean), share = shifted.HalfWidth / mean;
        bool isBounded = share < 1 && mean < Saturated;
        EstimateWarnings warnings = shifted.Warnings;
        if (!isBounded && shifted.HasErrorEstimate && !warnings.HasFlag(EstimateWarnings.OnlyZeros)) warnings |= EstimateWarnings.FewPoints;
        if (!isBounded)
        {
            Verdict unbounded = new(warnings, 1, 0, 0);
            return shifted with { Value = value, StandardError = double.PositiveInfinity, Verdict = unbounded };
        }

        double stretch = share < 1e-5 ? 1 + share : -Math.Log(1 - share) / share;
        (_, double widening, double rounding, double loss) = shifted.Verdict;
        rounding = stretch * rounding / mean + 2 * Core.DoubleDouble.Roundoff * Math.Max(Math.Abs(value), Math.Abs(shift));
        return shifted with
        {
            Value = value,
            StandardError = shifted.StandardError / mean,
            Verdict = new(warnings, stretch * widening, rounding, stretch * loss / mean),
        };
    }

    protected override bool IsUsable(double value) => value <= -Nothing;
}
