using System.Runtime.CompilerServices;
using LatticeGen.Core;

namespace LatticeGen;

/// <summary>
/// Samples where few points fall, and where a polynomial that fits the bulk can be wildly wrong. What a control leaves
/// there would be missed by most runs, and by their error bars. Each row is scaled for its part in a fit.
/// </summary>
/// <param name="survey">Evaluates.</param>
/// <param name="tuning">With no periodization.</param>
/// <param name="leading">The variables that samples keep.</param>
internal sealed class Tails(Survey survey, TuningData tuning, int[] leading)
{
    /// <summary>For normal variables: now and then one is drawn wider. Rows count as the true density says.</summary>
    public FitRows OfEachVariable(int count)
    {
        const double Wider = 2.2;
        int[] widened = [.. leading.Take(64).Where(IsFree)];
        double chance = Math.Min(0.4, 2.5 / Math.Max(widened.Length, 1));
        return Evaluate(count, widened, 2 * widened.Length, (_, uniforms, y) =>
        {
            StandardNormal.InverseCdf(uniforms.AsSpan(y.Length, y.Length), y);
            double density = 1;
            for (int k = 0; k < y.Length; k++)
            {
                if (uniforms[k] < chance) y[k] = Math.Clamp(Wider * y[k], -7, 7);
                density *= 1 - chance + chance / Wider * Math.Exp(0.5 * y[k] * y[k] * (1 - 1 / (Wider * Wider)));
            }

            NormalCdf.Of(y, y);
            return 1 / density;
        });
    }

    /// <summary>
    /// Where all variables push a sum the same way, up to its far tails or corners. Beside a bulk of so many rows,
    /// these count as if the sum were now and then much wider, which evens the residual out.
    /// </summary>
    public FitRows? OfSum(Term[] terms, int count, int bulk)
    {
        const int Choices = 24;
        IGrouping<int, Term>[] parts = FreeParts(terms);
        double[] coefficients = [.. parts.SelectMany(part => part.Select(term => term.Coefficient))];
        if (parts.Length < 2 || coefficients.All(coefficient => coefficient == 0)) return null;

        // A sum of a few bounded parts takes a harder push to reach its corners, and runs do come near them.
        (double reach, double wider, double share) =
            tuning.Form.IsNormal ? (5, 2.2, 0.3) : parts.Length > 6 ? (7, 3.0, 0.3) : (9, 4.0, 1.0);
        double deviation = Dense.Dot(coefficients, Dense.Normalized(coefficients));

        // Each variable's part of the sum, in the middle of each of some cells of equal probability.
        double[] middles = [.. Enumerable.Range(0, Choices).Select(cell => (cell + 0.5) / Choices)];
        if (tuning.Form.IsNormal) StandardNormal.FromUniform(middles);
        double[][] values = Array.ConvertAll(parts, part =>
        {
            double[] at = new double[Choices];
            new PolynomialEvaluator(new Polynomial([.. part]).Renumbered(_ => 0), tuning.Form.IsNormal).Evaluate(middles, at);
            return Array.ConvertAll(at, value => value / deviation);
        });
        return Evaluate(count, Array.ConvertAll(parts, part => leading[part.Key]), 2 * parts.Length, (row, uniforms, u) =>
        {
            double push = reach * ((2 * row + 1.0) / count - 1);
            for (int k = 0; k < u.Length; k++) u[k] = (Pick(values[k], push, uniforms[k]) + uniforms[u.Length + k]) / Choices;
            return share * bulk / count * 2 * reach * Math.Exp(-0.5 * push * push / (wider * wider)) / (wider * Math.Sqrt(2 * Math.PI));
        });
    }

    /// <summary>
    /// The same for a ridge of normal variables. A sum of squares has much longer tails than its deviation says, and a power
    /// of it has its mean out there.
    /// </summary>
    public FitRows? OfNormalRidge(Term[] inner, int count, int bulk)
    {
        // With a power of 1, rows would count as the true density says.
        const double Reach = 5, Share = 0.3, Power = 0.8;
        const int Levels = 12;
        IGrouping<int, Term>[] parts = FreeParts(inner);
        if (parts.Length < 2) return null;
        TiltedNormals[] levels =
            [.. Enumerable.Range(0, Levels).Select(k => TiltedNormals.At(parts, Reach * ((2.0 * k + 1) / Levels - 1)))];
        return Evaluate(count, Array.ConvertAll(parts, part => leading[part.Key]), parts.Length, (row, uniforms, y) =>
        {
            TiltedNormals level = levels[row * Levels / count];
            StandardNormal.InverseCdf(uniforms.AsSpan(0, y.Length), y);
            for (int k = 0; k < y.Length; k++) y[k] = Math.Clamp(level.Means[k] + Math.Sqrt(level.Variances[k]) * y[k], -7, 7);
            double ratio = levels.Average(other => other.Ratio(y));
            NormalCdf.Of(y, y);
            return Share * bulk / count * Math.Pow(ratio, -Power);
        });
    }

    // A cell, with a chance in proportion to exp(push * value).
    private static int Pick(double[] values, double push, double uniform)
    {
        Span<double> sums = stackalloc double[values.Length];
        LaneLoop.Map(new Odds(push), values, values, sums);
        double total = 0;
        foreach (ref double sum in sums) sum = total += sum;
        int picked = 0;
        while (picked < values.Length - 1 && sums[picked] < uniform * total) picked++;
        return picked;
    }

    private bool IsFree(int variable) => tuning.Maps[variable] == TuningData.NoMap;

    private IGrouping<int, Term>[] FreeParts(Term[] terms) =>
        [.. terms.Where(term => term.Factors.Length == 1 && IsFree(leading[term.Factors[0].Variable]))
            .GroupBy(term => term.Factors[0].Variable)];

    // The placement gets a row's number and uniforms, writes the changed coordinates, and returns the row's weight.
    private FitRows Evaluate(int count, int[] changed, int uniformsPerRow, Func<int, double[], double[], double> place)
    {
        Pilot pilot = survey.Pilot;
        PointSet draws = pilot.Uniforms(count), choices = pilot.Uniforms(count, uniformsPerRow + 1);
        double[] roots = new double[count], uniforms = new double[choices.Dimension];
        double[][] coordinates = new double[count][];
        for (int row = 0; row < count; row++)
        {
            choices.GetPoint(row, uniforms);
            coordinates[row] = new double[changed.Length];
            roots[row] = Math.Sqrt(place(row, uniforms, coordinates[row]));
        }

        var points = new ListedPoints(count, pilot.Dimension, (row, point) =>
        {
            draws.GetPoint(row, point);
            for (int k = 0; k < changed.Length; k++) point[changed[k]] = coordinates[row][k];
        });
        Sample sample = pilot.Explore(points, tuning);
        double[][] targets = Array.ConvertAll(survey.Reading.Weighted(sample), values => Dense.Product(values, roots));
        return new(pilot.Variables(points, TunedPipeline.Front(tuning), leading), Dense.Product(sample.Factors, roots), targets);
    }

    private readonly struct Odds(double push) : ILaneFunction
    {
        [MethodImpl(Lanes.Inline)]
        public T Of<T>(T x, T y)
            where T : struct, ILaneMath<T> => VectorMath.Exp((push * x).Min(200).Max(-200), 0);
    }
}
