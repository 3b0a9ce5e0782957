using LatticeGen.Core;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace LatticeGen;

/// <summary>
/// The directions of normal variables along which the integrand changes most: the leading singular vectors of its gradients.
/// </summary>
internal static class ActiveDirections
{
    private const int UsualGradients = 24, MostGradients = 150;
    private const double Step = 1.0 / 256;

    /// <summary>Empty where the budget holds no two gradients, or where the integrand is flat.</summary>
    public static double[][] Find(Pilot pilot, Form form, Func<Sample, double[][]> residuals)
    {
        int d = pilot.Dimension, count = Math.Min(Budget(pilot) / (d + 1), MostGradients);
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

        return Leading([.. gradients], Math.Min(Math.Clamp(count / 5, 12, 24), d - 1));

        double[] Gradient(double[] values, int start) =>
            [.. Enumerable.Range(0, d).Select(
                j => (values[start * (d + 1) + j + 1] - values[start * (d + 1)]) * Math.Sign(StepOf(start, j)))];
    }

    // The usual gradients, from up to a quarter of a pilot, and more where an eighth pays for them.
    private static int Budget(Pilot pilot)
    {
        double each = (pilot.Dimension + 1.0) / pilot.Allowance, wanted = Math.Clamp(8 * pilot.Dimension, UsualGradients, MostGradients);
        return pilot.Share(Math.Max(Math.Min(UsualGradients * each, 0.25), Math.Min(wanted * each, 0.125)), 0, 1 << 17);
    }

    // At most so many right singular vectors of some rows, and none that holds next to nothing.
    private static double[][] Leading(double[][] rows, int most)
    {
        if (rows.Length == 0) return [];
        int d = rows[0].Length;

        // Of the two Gram matrices, the smaller one takes far less time.
        if (rows.Length > d) return Eigenvectors([.. Enumerable.Range(0, d).Select(j => Array.ConvertAll(rows, row => row[j]))], most);
        return Array.ConvertAll(Eigenvectors(rows, most), shares =>
        {
            double[] direction = new double[d];
            for (int a = 0; a < rows.Length; a++) Columns.AddScaled(shares[a], rows[a], direction);
            return Dense.Normalized(direction);
        });
    }

    // The leading ones of the matrix of products of some vectors.
    private static double[][] Eigenvectors(double[][] vectors, int most)
    {
        Matrix<double> gram = Matrix<double>.Build.Dense(vectors.Length, vectors.Length, (a, b) => Dense.Dot(vectors[a], vectors[b]));
        Evd<double> eigen = gram.Evd(Symmetricity.Symmetric);
        double[] values = [.. eigen.EigenValues.Select(value => value.Real)];
        double least = 1e-6 * values.Max();
        IEnumerable<int> order = Enumerable.Range(0, values.Length).Where(k => values[k] > least).OrderByDescending(k => values[k]);
        return [.. order.Take(most).Select(k => eigen.EigenVectors.Column(k).ToArray())];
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
