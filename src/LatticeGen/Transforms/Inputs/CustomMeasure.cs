using System.Buffers;
using LatticeGen.Core;

namespace LatticeGen;

/// <summary>
/// Maps a point strictly inside the unit cube to the integrand's variables, and returns the weight there: 1 for a distribution.
/// </summary>
public delegate double CubeMap(ReadOnlySpan<double> unit, Span<double> point);

/// <summary>A user's own map, held to what every measure promises.</summary>
internal sealed class CustomMeasure(int d, CubeMap map) : Measure(Require.InRange(d, 1, Limits.MaxVariables, nameof(d)))
{
    private readonly CubeMap map = map ?? throw new ArgumentNullException(nameof(map));

    internal override bool HasWeights => true;

    internal override void Apply(Span<double> source, Span<double> points, Span<double> weights)
    {
        double[] rented = ArrayPool<double>.Shared.Rent(2 * Dimension);
        Span<double> unit = rented.AsSpan(0, Dimension), point = rented.AsSpan(Dimension, Dimension);
        for (int i = 0, count = weights.Length; i < count; i++)
        {
            for (int j = 0; j < unit.Length; j++) unit[j] = Math.Clamp(source[j * count + i], 1e-100, 1 - DoubleDouble.Roundoff);
            point.Fill(double.NaN);
            double weight = map(unit, point);
            if (weight is not (>= 0 and <= double.MaxValue)) throw Refusal($"the weight {weight}", unit);
            for (int j = 0; j < point.Length; j++)
                points[j * count + i] = double.IsFinite(point[j]) ? point[j] : throw Refusal($"point[{j}] = {point[j]}", unit);
            weights[i] *= weight;
        }

        ArrayPool<double>.Shared.Return(rented);
    }

    internal override string Describe()
    {
        double[] point = new double[Dimension];
        double weight = Map([.. Enumerable.Range(1, Dimension).Select(j => 0.1 + 0.8 * (0.618 * j % 1))], point);
        return "a custom map #" + Fingerprint.Of<double>([weight, .. point]);
    }

    private static ArgumentException Refusal(FormattableString found, ReadOnlySpan<double> unit)
    {
        string at = PointText.Of(unit.ToArray());
        return Require.Invalid(
            nameof(map),
            $"A measure's map must set finite coordinates and return a finite weight of at least 0, but gave {found} at {at}.");
    }
}
