using LatticeGen.Core;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace LatticeGen;

/// <summary>
/// The directions of normal variables along which the integrand changes most: the leading singular vectors of its gradients.
/// </summary>
internal static class ActiveDirections
{
    private const int MostDirections = 12, MostGradients = 48;
    private const double Step = 1.0 / 256;

    /// <summary>Empty where the budget holds no two gradients, or where the integrand is flat.</summary>
    public static double[][] Find(Pilot pilot, Form form, int budget, Func<Sample, double[][]> residuals)
    {
        int d = pilot.Dimension, count = Math.Min(budget / (d + 1), MostGradients);
        if (count < 2) return [];
        double[][] starts = pilot.Draw(count, normal: true);
        Sample sample = pilot.EvaluateAt(count * (d + 1), (index, point) =>
        {
            (int start, int place) = Math.DivRem(index, d + 1);
            starts[start].CopyTo(point);
            if (place > 0) point[place - 1] += StepOf(start, place - 1);
        }, form);

        var gradients = new List<double[]>();
        foreach (double[] values in residuals(sample))
        {
            double[][] own =
                [.. Enumerable.Range(0, count).Select(start => Gradient(values, start)).Where(gradient => gradient.Any(x => x != 0))];
            gradients.AddRange(Tamed(own));
        }

        return Leading([.. gradients], Math.Min(MostDirections, d - 1));

        double[] Gradient(double[] values, int start) =>
            [.. Enumerable.Range(0, d).Select(
                j => (values[start * (d + 1) + j + 1] - values[start * (d + 1)]) * Math.Sign(StepOf(start, j)))];
    }

    /// <summary>At most so many right singular vectors of some rows, and none that holds next to nothing.</summary>
    public static double[][] Leading(double[][] rows, int most)
    {
        if (rows.Length == 0) return [];
        Evd<double> eigen =
            Matrix<double>.Build.Dense(rows.Length, rows.Length, (a, b) => Dense.Dot(rows[a], rows[b])).Evd(Symmetricity.Symmetric);
        int[] order = [.. Enumerable.Range(0, rows.Length).OrderByDescending(k => eigen.EigenValues[k].Real).Take(most)];
        return [.. order.Where(k => eigen.EigenValues[k].Real > 1e-6 * eigen.EigenValues[order[0]].Real).Select(k =>
        {
            double[] direction = new double[rows[0].Length];
            for (int a = 0; a < rows.Length; a++) Columns.AddScaled(eigen.EigenVectors[a, k], rows[a], direction);
            return Dense.Normalized(direction);
        })];
    }

    // Forward and backward in turn, so that curvature does not lean every gradient the same way.
    private static double StepOf(int start, int variable) => (start + variable) % 2 == 0 ? Step : -Step;

    // To a median length of 1, and a greatest of 3: a step across a jump must not decide everything.
    private static IEnumerable<double[]> Tamed(double[][] gradients)
    {
        double[][] directions = Array.ConvertAll(gradients, Dense.Normalized);
        double[] lengths = [.. gradients.Zip(directions, (gradient, direction) => Dense.Dot(gradient, direction))];
        double median = lengths.Order().ElementAtOrDefault(lengths.Length / 2);
        return directions.Where((_, k) => double.IsFinite(lengths[k] / median))
            .Select((direction, k) => Array.ConvertAll(direction, x => x * Math.Min(lengths[k] / median, 3)));
    }
}
