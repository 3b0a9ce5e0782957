using LatticeGen.Core;

namespace LatticeGen;

/// <summary>A box. A finite side is scaled; an infinite end is reached by u / (1 - u) or its mirror image.</summary>
internal sealed class BoxMeasure : Measure
{
    private readonly double[] lower, upper;
    private readonly double volume = 1; // of the finite sides
    private readonly bool normalized;

    public BoxMeasure(ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, bool normalized)
        : base(CheckDimension(lower.Length, nameof(lower)))
    {
        Require.Length(upper.Length, lower.Length, nameof(upper));
        (this.lower, this.upper, this.normalized) = (lower.ToArray(), upper.ToArray(), normalized);
        if (normalized)
        {
            Require.Finite(lower, nameof(lower));
            Require.Finite(upper, nameof(upper));
        }

        int exponent = 0;
        for (int j = 0; j < Dimension; j++)
        {
            if (!(lower[j] < double.PositiveInfinity)) throw Require.OutOfRange(nameof(lower), $"lower[{j}] must be a number or negative infinity, but is {lower[j]}.");
            if (!(upper[j] > double.NegativeInfinity)) throw Require.OutOfRange(nameof(upper), $"upper[{j}] must be a number or positive infinity, but is {upper[j]}.");
            if (lower[j] > upper[j]) throw Require.Invalid(nameof(lower), $"The bounds are swapped: lower[{j}] = {lower[j]} exceeds upper[{j}] = {upper[j]}.");
            if (double.IsInfinity(lower[j]) || double.IsInfinity(upper[j])) continue;
            double side = upper[j] - lower[j];
            if (double.IsInfinity(side)) throw Require.OutOfRange(nameof(upper), $"upper[{j}] - lower[{j}] overflows. For an unbounded side give an infinite bound.");
            if (normalized) continue;

            // The exponent is kept apart, so that only the whole product has to be in range.
            int power = side == 0 || volume == 0 ? 0 : Math.ILogB(side) + Math.ILogB(volume);
            (volume, exponent) = (volume * Math.ScaleB(side, -power), exponent + power);
        }

        if (volume != 0 && !double.IsNormal(volume = Math.ScaleB(volume, exponent)))
            throw Require.OutOfRange(nameof(upper), $"The box's volume, about 2^{exponent}, is outside the range of a double. Measure.Uniform gives the mean instead.");
    }

    internal override bool HasWeights => !normalized;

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

                // Rounding can carry the far end of the side past b.
                for (int i = 0; a + (b - a) > b && i < count; i++) x[i] = Math.Min(x[i], b);
            }
            else
            {
                for (int i = 0; i < count; i++) x[i] = Unbounded(a, b, u[i], ref weights[i]);
            }
        }
    }

    internal override string Describe() => (normalized ? "uniform #" : "box #") + Fingerprint.Of<double>([.. lower, .. upper]);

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
