using System.Globalization;
using static System.FormattableString;

namespace LatticeGen;

/// <summary>Estimates in words.</summary>
internal static class EstimateText
{
    /// <summary>A value, down to the second digit of its error.</summary>
    public static string Digits(double value, double error)
    {
        if (!(error > 0 && double.IsFinite(error) && double.IsFinite(value))) return value.ToString("g15", CultureInfo.InvariantCulture);
        int magnitude = (int)Math.Floor(Math.Log10(Math.Max(Math.Abs(value), error)));
        int decimals = Math.Min(magnitude - (int)Math.Floor(Math.Log10(error)) + 1, 16);
        string format = magnitude >= -4 && magnitude <= decimals ? "F" + (decimals - magnitude) : $"0.{new string('0', decimals)}e+0";
        return value.ToString(format, CultureInfo.InvariantCulture);
    }

    /// <summary>Its confidence level, as a percentage.</summary>
    public static string Confidence(Estimate estimate) => Invariant($"{100 * estimate.ConfidenceLevel:0.####}%");

    /// <summary>An estimate with its error, or the one bound that it has.</summary>
    public static string Figure(Estimate estimate)
    {
        (double value, double error) = (estimate.Value, estimate.HalfWidth);
        if (double.IsFinite(error)) return Invariant($"{Digits(value, error)} +/- {error:0.0e+0}");
        return (double.IsFinite(estimate.Interval.Lower), double.IsFinite(estimate.Interval.Upper)) switch
        {
            (true, false) => "at least " + Digits(estimate.LowerBound, value - estimate.LowerBound),
            (false, true) => "at most " + Digits(estimate.UpperBound, estimate.UpperBound - value),
            _ => Digits(value, error),
        };
    }

    /// <summary>The same with the cost of its run; then a line for each warning.</summary>
    public static string Of(Estimate estimate)
    {
        (double lower, double upper) = estimate.Interval;
        return Line(Figure(estimate), double.IsFinite(lower) || double.IsFinite(upper), estimate, estimate.Warnings);
    }

    /// <summary>A value with its error and the cost of its run; then a line for each warning.</summary>
    public static string Of(string value, double error, Estimate run, EstimateWarnings warnings) =>
        Line(double.IsFinite(error) ? Invariant($"{value} +/- {error:0.0e+0}") : value, double.IsFinite(error), run, warnings);

    private static string Line(string figure, bool isBounded, Estimate run, EstimateWarnings warnings)
    {
        string level = isBounded ? Confidence(run) : "no error estimate";
        string line = Invariant($"{figure} ({level}, {run.Evaluations} evaluations{(run.Converged ? "" : ", not converged")})");
        if (run.FailedCalls > 0) line += Invariant($"; {run.FailedCalls} calls failed");
        if (run.FailedCalls > 0 && run.CallFailureProbability is { } p)
            line += Invariant($", with probability {Digits(p.Value, p.HalfWidth)} +/- {p.HalfWidth:0.0e+0}");
        return string.Join(Environment.NewLine + "  warning ", warnings.Explain().Prepend(line));
    }
}
