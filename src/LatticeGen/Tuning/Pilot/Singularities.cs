using LatticeGen.Core;

namespace LatticeGen;

/// <summary>For the first few uniform variables: the p with which the integrand grows as distance^-p at each end.</summary>
internal sealed class Singularities
{
    private const int Near = 24, Nearer = 40, MostVariables = 64;

    // Past this, a smooth periodization leaves the integrand unbounded or nearly so.
    private const double Strong = 0.8;

    private readonly (double Lower, double Upper)[] powers = [];

    public Singularities(Pilot pilot, Scout scout)
    {
        int count = (int)Math.Min(Math.Min(pilot.Dimension, MostVariables), pilot.Left / 32);
        if (pilot.MeasureIsNormal || pilot.HasInfiniteSides || count == 0 || scout.LivePlaces.Length == 0) return;
        Sample sample = pilot.EvaluateAt(4 * count, (index, point) =>
        {
            scout.LivePlaces[0].CopyTo(point);
            double distance = DoubleDouble.PowerOfTwo(index % 2 == 0 ? -Near : -Nearer);
            point[index / 4] = index % 4 < 2 ? distance : 1 - distance;
        }, new(IsNormal: false));
        powers = [.. Enumerable.Range(0, count).Select(j => (Power(4 * j), Power(4 * j + 2)))];

        // Only values far above the usual count: what is tiny at an end may well be noise.
        double usual =
            Enumerable.Range(0, scout.Sample.Count).Select(i => scout.Magnitude(scout.Sample, i)).Order().ElementAt(scout.Sample.Count / 2);
        for (int j = 0; j < count; j++)
        {
            powers[j] =
                (scout.Magnitude(sample, 4 * j + 1) > 10 * usual ? powers[j].Lower
                    : 0, scout.Magnitude(sample, 4 * j + 3) > 10 * usual ? powers[j].Upper : 0);
        }

        double Power(int first) =>
            Math.Log2(scout.Magnitude(sample, first + 1) / scout.Magnitude(sample, first)) / (Nearer - Near) is var p
                && double.IsFinite(p) ? p : 0;
    }

    /// <summary>The variables that need points closer to 0 than any other is given.</summary>
    public int[] AtZero => [.. Enumerable.Range(0, powers.Length).Where(j => powers[j].Lower > 0.15)];

    /// <summary>Whether a thousandth or more of the integral, if it exists, lies beyond the last place that points can reach.</summary>
    public bool LosesMass => powers.Any(p => p.Lower > 0.97 || p.Upper > 0.82);

    /// <summary>For two to four variables: whether it grows without bound towards the corner where all are 0, or all are 1.</summary>
    public static bool AtCorner(Pilot pilot, Scout scout)
    {
        double[] distances = [1.0 / 256, 1.0 / 65536, 1.0 / 256, 1.0 / 65536];
        bool applies = !pilot.MeasureIsNormal && !pilot.HasInfiniteSides && pilot.Dimension is >= 2 and <= 4;
        if (!applies || pilot.Left < distances.Length || scout.LivePlaces.Length == 0) return false;

        // Along a random ray, because a kernel of x - y may be infinite on the diagonal.
        Sample sample = pilot.EvaluateAt(distances.Length, (index, point) =>
        {
            for (int j = 0; j < point.Length; j++)
            {
                double distance = distances[index] * (0.75 + scout.LivePlaces[0][j] / 2);
                point[j] = index < 2 ? distance : 1 - distance;
            }
        }, new(IsNormal: false));
        double largest = Enumerable.Range(0, scout.Sample.Count).Max(i => scout.Magnitude(scout.Sample, i));
        bool Grows(int near) => scout.Magnitude(sample, near + 1) > Math.Max(1.7 * scout.Magnitude(sample, near), 2 * largest);
        return Grows(0) || Grows(2);
    }

    /// <summary>
    /// For a strong singularity: normal scores wide enough to reach the last place that doubles resolve. The integral then
    /// comes out right, or else the loss there shows, as it does where the integral does not exist.
    /// </summary>
    public Form? Reaching(int d)
    {
        double[] scales =
            [.. powers.Select(p => p.Lower > Strong ? 10.0 : p.Upper > Strong ? 4 : 1), .. Enumerable.Repeat(1.0, d - powers.Length)];
        return scales.All(scale => scale == 1) ? null : new(IsNormal: true) { Scales = scales };
    }
}
