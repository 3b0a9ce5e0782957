using LatticeGen.Core;

namespace LatticeGen;

/// <summary>
/// Finds the variables in which the integrand is the same at both ends: angles, and even functions. They need no
/// periodization, and the tent would only double their frequencies.
/// </summary>
internal static class Ends
{
    private const int Bases = 3;

    /// <summary>The evaluations that a variable takes.</summary>
    public const int Cost = 3 * Bases;

    public static HashSet<int> Periodic(Pilot pilot, TuningData tuning, int[] variables, Func<Sample, double[][]> residuals)
    {
        if (variables.Length == 0) return [];
        double near = tuning.MeasureIsNormal ? 1.0 / 64 : 1.0 / (1 << 24);
        double[][] starts = pilot.Draw(Bases, normal: false);
        var points = new ListedPoints(Cost * variables.Length, pilot.Dimension, (index, point) =>
        {
            starts[index / 3 % Bases].CopyTo(point);
            if (index % 3 > 0) point[variables[index / Cost]] = index % 3 == 1 ? near : 1 - near;
        });
        double[][] values = residuals(pilot.Evaluate(points, tuning, []));
        return [.. variables.Where((_, k) => Matches(k))];

        // The ends must agree far better than an end does with the inside.
        bool Matches(int k)
        {
            (double Gap, double Depth)[] components = Array.ConvertAll(values, row => (Sum(row, k, 1, 2), Sum(row, k, 0, 1)));
            return components.All(component => component.Gap <= 1e-4 * component.Depth) && components.Any(component => component.Depth > 0);
        }

        static double Sum(double[] row, int k, int a, int b) =>
            Enumerable.Range(k * Bases, Bases).Sum(at => Math.Abs(row[3 * at + a] - row[3 * at + b]));
    }
}
