using LatticeGen.Core;

namespace LatticeGen;

/// <summary>A box. A finite side is scaled; an infinite end is reached by u / (1 - u) or its mirror image.</summary>
internal sealed class BoxMeasure : Measure
{
    private readonly double[] lower, upper;
    private readonly double volume = 1; // of the finite sides
    private readonly bool normalized;

    // For each side, its own map if it has one.
    private CentredSide?[] sides;
    private string centring = "";

    public BoxMeasure(ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, bool normalized)
        : base(CheckDimension(lower.Length, nameof(lower)))
    {
        Require.Length(upper.Length, lower.Length, nameof(upper));
        (this.lower, this.upper, this.normalized) = (lower.ToArray(), upper.ToArray(), normalized);
        sides = new CentredSide?[Dimension];
        if (normalized)
        {
            Require.Finite(lower, nameof(lower));
            Require.Finite(upper, nameof(upper));
        }

        int exponent = 0;
        for (int j = 0; j < Dimension; j++)
        {
            if (!(lower[j] < double.PositiveInfinity))
                throw Require.OutOfRange(nameof(lower), $"lower[{j}] must be a number or negative infinity, but is {lower[j]}.");
            if (!(upper[j] > double.NegativeInfinity))
                throw Require.OutOfRange(nameof(upper), $"upper[{j}] must be a number or positive infinity, but is {upper[j]}.");
            Require.NotSwapped(lower, upper, j);
            if (double.IsInfinity(lower[j]) || double.IsInfinity(upper[j])) continue;
            double side = upper[j] - lower[j];
            if (double.IsInfinity(side))
            {
                throw Require.OutOfRange(
                    nameof(upper), $"upper[{j}] - lower[{j}] overflows. For an unbounded side give an infinite bound.");
            }

            if (normalized) continue;

            // The exponent is kept apart, so that only the whole product has to be in range.
            int power = side == 0 || volume == 0 ? 0 : Math.ILogB(side) + Math.ILogB(volume);
            (volume, exponent) = (volume * Math.ScaleB(side, -power), exponent + power);
        }

        if (volume != 0 && !double.IsNormal(volume = Math.ScaleB(volume, exponent)))
        {
            throw Require.OutOfRange(
                nameof(upper),
                $"The box's volume, about 2^{exponent}, is outside the range of a double. Measure.Uniform gives the mean instead.");
        }
    }

    internal override bool HasWeights => !normalized;

    internal override bool IsIndependent => normalized;

    internal override bool HasInfiniteSides => !(Columns.AllFinite(lower) && Columns.AllFinite(upper));

    internal override bool IsEmpty => volume == 0;

    public BoxMeasure About(ReadOnlySpan<double> centre, ReadOnlySpan<double> scale)
    {
        Require.Length(centre.Length, Dimension, nameof(centre));
        Require.Length(scale.Length, Dimension, nameof(scale));
        for (int j = 0; j < Dimension; j++)
        {
            if (double.IsFinite(upper[j] - lower[j])) continue;
            if (!(Math.Abs(centre[j]) <= 1e150))
                throw Require.OutOfRange(nameof(centre), $"centre[{j}] must be a number of size at most 1e150, but is {centre[j]}.");
            if (scale[j] is not (>= 1e-150 and <= 1e150))
                throw Require.OutOfRange(nameof(scale), $"scale[{j}] must lie in [1e-150, 1e150], but is {scale[j]}.");
            sides[j] = new(lower[j], upper[j], Math.Clamp(centre[j], lower[j], upper[j]), scale[j]);
        }

        centring = ", about #" + Fingerprint.Of<double>([.. centre, .. scale]);
        return this;
    }

    internal override void Apply(Span<double> source, Span<double> points, Span<double> weights)
    {
        int count = weights.Length;
        if (HasWeights) Columns.Affine(0, volume, weights, weights);
        for (int j = 0; j < Dimension; j++)
        {
            Span<double> u = source.Slice(j * count, count), x = points.Slice(j * count, count);
            (double a, double b) = (lower[j], upper[j]);
            if (double.IsFinite(a) && double.IsFinite(b))
            {
                Columns.Affine(a, b - a, u, x);
            }
            else if (sides[j] is { } side)
            {
                for (int i = 0; i < count; i++) x[i] = side.Map(u[i], ref weights[i]);
            }
            else
            {
                for (int i = 0; i < count; i++) x[i] = Unbounded(a, b, u[i], ref weights[i]);
            }

            if (Columns.AnyOutside(x, a, b)) MoveInside(u, x, a, b);
        }
    }

    internal override void MarkEnds(ref Block block, int first)
    {
        // A pinned variable has nothing to resolve.
        for (int j = 0; j < Dimension; j++)
        {
            if (lower[j] < upper[j]) block.MarkUnresolved(block[first + j], Math.BitIncrement(lower[j]), Math.BitDecrement(upper[j]));
        }
    }

    internal override string? Hint(ReadOnlySpan<double> point, int first)
    {
        point = point[first..];
        for (int j = 0; j < Dimension; j++)
        {
            if (double.IsFinite(upper[j] - lower[j]) || !(sides[j]?.IsFarOut(point[j]) ?? IsFarOut(point[j], lower[j], upper[j]))) continue;
            return $"x[{first + j}] is far out on an infinite side, where one factor may overflow while another vanishes, as in infinity times 0. "
                + "Add their logarithms before taking the exponential, or return 0 there.";
        }

        return null;
    }

    // A bound far from 0 may be where the integrand lies, or a mere cut-off of one that lies about 0.
    internal override Measure ForTuning()
    {
        if (centring.Length > 0) return this;
        var box = (BoxMeasure)MemberwiseClone();
        box.sides = [.. lower.Zip(upper, CentredSide.AboutZeroAndBound)];
        return box;
    }

    internal override string Describe() => (normalized ? "uniform #" : "box #") + Fingerprint.Of<double>([.. lower, .. upper]) + centring;

    // Rounding must not carry a point that was inside the cube onto an end, where an integrand may be singular, or past it.
    private static void MoveInside(ReadOnlySpan<double> u, Span<double> x, double a, double b)
    {
        (double first, double last) = (Math.BitIncrement(a), Math.BitDecrement(b));
        for (int i = 0; i < x.Length; i++)
            x[i] = u[i] is > 0 and < 1 && first <= last ? Math.Clamp(x[i], first, last) : Math.Clamp(x[i], a, b);
    }

    private static bool IsFarOut(double x, double a, double b) =>
        Math.Abs(x - (double.IsFinite(a) ? a : double.IsFinite(b) ? b : 0)) > CentredSide.Far;

    // The point that would map to infinity has measure zero: it gets a finite place and no weight.
    private static double Unbounded(double a, double b, double u, ref double weight)
    {
        bool down = double.IsInfinity(a), up = double.IsInfinity(b);
        double toUpper = 1 / Math.Max(1 - u, DoubleDouble.Roundoff), toLower = 1 / Math.Max(u, DoubleDouble.Roundoff);
        double jacobian = down && up ? (toUpper * toUpper + toLower * toLower) / 4 : up ? toUpper * toUpper : toLower * toLower;
        weight = (up && u == 1) || (down && u < DoubleDouble.Roundoff) ? 0 : Math.Min(weight * jacobian, double.MaxValue);
        return down && up ? (toUpper - toLower) / 4 : up ? a + u * toUpper : b - (1 - u) * toLower;
    }
}
