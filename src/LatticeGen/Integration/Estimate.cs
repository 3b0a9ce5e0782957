using System.Globalization;
using MathNet.Numerics;

namespace LatticeGen;

/// <summary>An integral's estimate and its error bar.</summary>
public sealed partial record Estimate
{
    internal Estimate()
    {
    }

    /// <summary>The mean of the replications.</summary>
    public double Value { get; internal init; }

    /// <summary>The standard error of <see cref="Value"/>; positive infinity where there is no error estimate.</summary>
    public double StandardError { get; internal init; }

    /// <summary>False after one replication, and for unshifted lattices.</summary>
    public bool HasErrorEstimate => double.IsFinite(StandardError);

    /// <summary>The level of <see cref="Interval"/>.</summary>
    public double ConfidenceLevel { get; internal init; }

    /// <summary>Half the width of <see cref="Interval"/>: Student's t quantile times the standard error, and a little more for a tuned rule.</summary>
    public double HalfWidth => HasErrorEstimate ? HalfWidthOverError * StandardError : double.PositiveInfinity;

    /// <summary>The Student-t confidence interval; the whole line where there is no error estimate.</summary>
    public (double Lower, double Upper) Interval => (Value - HalfWidth, Value + HalfWidth);

    /// <summary>The number of replications behind <see cref="Value"/>.</summary>
    public int Replications { get; internal init; }

    /// <summary>The M of those replications, which a run to a tolerance may have raised.</summary>
    public int MaxPoints { get; internal init; }

    /// <summary>The number of points evaluated in all, smaller rules tried on the way included.</summary>
    public long Evaluations { get; internal init; }

    /// <summary>The seed that repeats this run.</summary>
    public long Seed { get; internal init; }

    /// <summary>False where the budget ran out before this component met its tolerance. True where none was asked for.</summary>
    public bool Converged { get; internal init; }

    internal double Widening { get; init; } = 1;

    internal double HalfWidthOverError => Widening * StudentQuantile(ConfidenceLevel, Replications - 1);

    /// <summary>The value, to the digits that its interval warrants, and the cost.</summary>
    public override string ToString()
    {
        double halfWidth = HalfWidth;
        string format = "g15";
        if (halfWidth > 0 && HasErrorEstimate)
        {
            int magnitude = (int)Math.Floor(Math.Log10(Math.Max(Math.Abs(Value), halfWidth)));
            int decimals = Math.Min(magnitude - (int)Math.Floor(Math.Log10(halfWidth)) + 1, 16);
            format = magnitude >= -4 && magnitude <= decimals ? "F" + (decimals - magnitude) : $"0.{new string('0', decimals)}e+0";
        }

        string bar = HasErrorEstimate ? FormattableString.Invariant($" +/- {halfWidth:0.0e+0} ({100 * ConfidenceLevel:0.####}%") : " (no error estimate";
        return $"{Value.ToString(format, CultureInfo.InvariantCulture)}{bar}, {Evaluations} evaluations{(Converged ? "" : ", not converged")})";
    }

    /// <summary>The t with P(|T| &lt;= t) = level.</summary>
    internal static double StudentQuantile(double level, int freedom)
    {
        // MathNet's own quantile fails to converge in far tails, so its tail probability is bisected, in the logarithm.
        if (freedom < 1000)
        {
            double low = 1e-17, high = 1e17;
            for (int step = 0; step < 48; step++)
            {
                double t = Math.Sqrt(low * high);
                (low, high) = SpecialFunctions.BetaRegularized(freedom / 2.0, 0.5, freedom / (freedom + t * t)) > 1 - level ? (t, high) : (low, t);
            }

            return Math.Sqrt(low * high);
        }

        // Fisher's expansion is good to 1e-9 from here on.
        double z = Constants.Sqrt2 * SpecialFunctions.ErfcInv(1 - level), s = z * z;
        return z * (1 + ((s + 1) / 4 + ((5 * s * s + 16 * s + 3) / 96 + (3 * s * s * s + 19 * s * s + 17 * s - 15) / 384 / freedom) / freedom) / freedom);
    }
}
