using LatticeGen.Core;

namespace LatticeGen;

/// <summary>Finds where many parallel lines leave the integrand's plateau, by bisection, and fits a surface to those places.</summary>
internal sealed class EdgeSearch(Pilot pilot, Scout scout)
{
    private const int Halvings = 10, MostVariables = 400;

    // A surface's misfit, in standard deviations.
    private const double Rough = 0.1;

    private readonly int d = pilot.Dimension;

    /// <summary>The form, or null where the lines do not each cross one edge.</summary>
    /// <param name="towards">Leads from the plateau into the region where the integrand varies.</param>
    /// <param name="distance">About how far along it the edge lies.</param>
    /// <param name="others">Directions that the next coordinates should follow.</param>
    /// <param name="budget">The evaluations to spend.</param>
    public Form? Fit(double[] towards, double distance, double[][] others, int budget)
    {
        int lines = Math.Min(budget / Halvings, Math.Min(40 * d + 20, 2000)), first = Math.Max(lines / 4, Math.Min(lines / 2, 3 * d));
        if (first < 6 || d > MostVariables) return null;

        // First a plane, to aim the lines along its normal; then the surface, in a narrow band about that plane.
        Form form = Aimed(towards, others);
        if (Surface(form, -distance, reach: 5, first, isPlane: true) is not var (plane, spread)) return null;
        double[] normal = new double[d];
        normal[0] = -form.EdgeSide;
        foreach (Term term in plane.Terms.Where(term => term.Factors.Length > 0)) normal[term.Factors[0].Variable] = term.Coefficient;
        double length = Math.Sqrt(Dense.Dot(normal, normal)), place = plane.Terms[0].Coefficient / length;
        form = Aimed(Rotation.Turn(form.Reflections, normal), others);
        if (Surface(form, place, Math.Clamp(12 * spread, 0.05, 5), lines - first, isPlane: false) is not var (edge, misfit)) return null;

        // In uniform variables a rough edge is often a corner. It gives rare large weights, which a modest trial does not meet.
        return misfit > Rough && pilot.IsModest && !pilot.MeasureIsNormal ? null : form with { Edge = edge };
    }

    // The varying side is then where EdgeSide times y_0 is low.
    private static Form Aimed(double[] towards, double[][] others)
    {
        var directions = new List<double[]> { Dense.Normalized(towards) };
        foreach (double[] other in others.Skip(1))
        {
            double[] rest = [.. other];
            foreach (double[] earlier in directions) Columns.AddScaled(-Dense.Dot(earlier, rest), earlier, rest);
            if (Dense.Dot(rest, rest) > 0.01) directions.Add(Dense.Normalized(rest));
        }

        double[][] reflections = Rotation.Onto(directions);
        return new(IsNormal: true) { Reflections = reflections, EdgeSide = Rotation.TurnBack(reflections, directions[0])[0] > 0 ? -1 : 1 };
    }

    private (Polynomial Surface, double Spread)? Surface(Form form, double centre, double reach, int count, bool isPlane)
    {
        double[][] starts = pilot.Draw(count, normal: true);
        double[] places = [.. Enumerable.Repeat(centre, count)];
        double step = reach;
        for (int halving = 0; halving < Halvings; halving++)
        {
            Sample sample = pilot.EvaluateAt(count, (i, point) =>
            {
                starts[i].CopyTo(point);
                point[0] = form.EdgeSide * places[i];
            }, form);
            step /= 2;
            for (int i = 0; i < count; i++) places[i] += scout.IsOnPlateau(sample, i) ? -step : step;
        }

        // A line that ends at the border of its band never met the edge.
        int[] met = [.. Enumerable.Range(0, count).Where(i => Math.Abs(places[i] - centre) < reach - 1.5 * step)];
        if (met.Length < 0.7 * count) return null;
        double[][] columns = [.. Enumerable.Range(1, d - 1).Select(j => Array.ConvertAll(met, i => starts[i][j]))];
        double[] ones = [.. met.Select(_ => 1.0)];
        using var data = new FitData([new([], ones) { Variables = columns, Factors = ones }], isNormal: true);
        double[] target = [.. data.Arrange(_ => Array.ConvertAll(met, i => places[i]))];
        (Polynomial fit, double[] residual) =
            SparseFit.Of(data, target, [], Math.Min(data.Training / 3, 300), isPlane ? 1 : 3, pilot.Cancellation);
        Term[] terms = [.. fit.Terms.Where(term => !isPlane || term.Factors.All(factor => factor.Degree == 1))];
        double curved = fit.Terms.Except(terms).Sum(term => term.Coefficient * term.Coefficient);
        var surface = new Polynomial(Array.ConvertAll(terms, term => term with { Coefficient = Dense.Round(term.Coefficient, 7) }));
        return (surface.Renumbered(j => j + 1), Math.Sqrt(data.TestError(residual) + curved));
    }
}
