using LatticeGen.Core;

namespace LatticeGen;

/// <summary>
/// A side of a box, mapped by x = centre + scale (1 / (1 - v) - 1 / v) / 4. The variable v covers just the part of (0, 1)
/// that lands between the bounds, so a far bound changes next to nothing.
/// </summary>
internal sealed class CentredSide(double lower, double upper, double centre, double scale)
{
    /// <summary>In units of the scale.</summary>
    public const double Far = 25;

    private readonly double first = Inverse((lower - centre) / scale), rest = Inverse((centre - upper) / scale);

    // For a side with two centres: the piece that the other half of u covers.
    private CentredSide? above;

    /// <summary>For a half-line that holds 0 far from its bound: a piece about each. Else null.</summary>
    public static CentredSide? AboutZeroAndBound(double lower, double upper)
    {
        double bound = double.IsFinite(lower) ? lower : upper;
        if (double.IsFinite(lower) == double.IsFinite(upper) || lower > -8 || upper < 8) return null;
        return new(lower, bound / 2, Math.Min(bound, 0), 1) { above = new(bound / 2, upper, Math.Max(bound, 0), 1) };
    }

    public bool IsFarOut(double x) => Math.Abs(x - centre) > Far * scale && (above?.IsFarOut(x) ?? true);

    public double Map(double u, ref double weight)
    {
        if (above is null) return MapPiece(u, ref weight);
        weight *= 2;
        return u < 0.5 ? MapPiece(2 * u, ref weight) : above.MapPiece(2 * u - 1, ref weight);
    }

    // The v that lands on t, without cancellation for t <= 0.
    private static double Inverse(double t) => 1 / (1 - 2 * t + double.Hypot(1, 2 * t));

    // A point that would map to infinity has measure zero: it gets a finite place and no weight.
    private double MapPiece(double u, ref double weight)
    {
        double length = 1 - first - rest, v = first + length * u, w = rest + length * (1 - u);
        bool isInfinite = (v < DoubleDouble.Roundoff / 2 && double.IsInfinity(lower)) || (w == 0 && double.IsInfinity(upper));
        double toLower = 1 / Math.Max(v, DoubleDouble.Roundoff / 2), toUpper = 1 / Math.Max(w, DoubleDouble.Roundoff / 2);
        weight = isInfinite ? 0 : Math.Min(weight * (scale * length * (toUpper * toUpper + toLower * toLower) / 4), double.MaxValue);
        return Math.Clamp(centre + scale * (toUpper - toLower) / 4, lower, upper);
    }
}
