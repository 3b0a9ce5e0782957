using LatticeGen.Core;

namespace LatticeGen;

/// <summary>The directions of normal variables along which the integrand changes most, from its gradients at random points.</summary>
internal static class Gradients
{
    private const double Step = 1.0 / 256, Negligible = 1e-6, Longest = 3;

    /// <summary>Those of each component that are not 0, tamed to a median length of 1.</summary>
    public static double[][] At(double[][] starts, Survey survey, Form form)
    {
        int d = survey.Pilot.Dimension;
        Sample sample = survey.Pilot.Probe(starts.Length * (d + 1), (index, point) =>
        {
            (int start, int place) = Math.DivRem(index, d + 1);
            starts[start].CopyTo(point);
            if (place > 0) point[place - 1] += StepOf(start, place - 1);
        }, form);
        return [.. survey.Reading.Slopes(sample).SelectMany(values =>
            Tamed([.. starts.Select((_, start) => Gradient(values, start)).Where(gradient => Dense.Largest(gradient) > 0)]))];

        double[] Gradient(double[] values, int start) =>
            [.. Enumerable.Range(0, d)
                .Select(j => (values[start * (d + 1) + j + 1] - values[start * (d + 1)]) * Math.Sign(StepOf(start, j)))];
    }

    /// <summary>Their right singular vectors, but for those that hold next to nothing.</summary>
    public static IEnumerable<double[]> Leading(double[][] rows)
    {
        // Of the two Gram matrices, the smaller one takes far less time.
        int d = rows[0].Length;
        bool byColumns = rows.Length > d;
        (double Value, double[] Vector)[] pairs =
            Eigen.OfProducts(byColumns ? [.. Enumerable.Range(0, d).Select(j => Array.ConvertAll(rows, row => row[j]))] : rows);
        return pairs.Where(pair => pair.Value > Negligible * pairs[0].Value).Select(pair =>
        {
            if (byColumns) return pair.Vector;
            double[] direction = new double[d];
            for (int a = 0; a < rows.Length; a++) Columns.AddScaled(pair.Vector[a], rows[a], direction);
            return direction;
        });
    }

    /// <summary>How many times better they agree on directions than on coordinates. It is 1 where no rotation would help.</summary>
    public static double Alignment(double[][] rows)
    {
        double directions = 0, coordinates = 0;
        for (int a = 1; a < rows.Length; a++)
        {
            for (int b = 0; b < a; b++)
            {
                double[] products = Dense.Product(rows[a], rows[b]);
                (directions, coordinates) = (directions + Math.Pow(Columns.Sum(products), 2), coordinates + Dense.Dot(products, products));
            }
        }

        return coordinates > 0 ? directions / coordinates : 1;
    }

    // Forward and backward in turn, so that curvature does not lean every gradient the same way.
    private static double StepOf(int start, int variable) => (start + variable) % 2 == 0 ? Step : -Step;

    // A step across a jump must not decide everything.
    private static IEnumerable<double[]> Tamed(double[][] gradients)
    {
        double[][] directions = Array.ConvertAll(gradients, Dense.Normalized);
        double[] lengths = [.. gradients.Zip(directions, (gradient, direction) => Dense.Dot(gradient, direction))];
        double median = lengths.Order().ElementAtOrDefault(lengths.Length / 2);
        return directions.Zip(lengths).Where(pair => double.IsFinite(pair.Second / median))
            .Select(pair => Array.ConvertAll(pair.First, x => x * Math.Min(pair.Second / median, Longest)));
    }
}
