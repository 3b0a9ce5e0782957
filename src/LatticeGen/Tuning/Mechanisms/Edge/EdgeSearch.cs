using LatticeGen.Core;

namespace LatticeGen;

/// <summary>Fits a surface to the places where many parallel lines leave the integrand's plateau.</summary>
/// <param name="survey">Evaluates.</param>
/// <param name="others">Directions that the coordinates after the first should follow.</param>
internal sealed class EdgeSearch(Survey survey, double[][] others)
{
    // Lines that only check for one edge, and the share of all lines that must meet it.
    private const int Scouts = 8, LeastLines = 6, MostLines = 2000, MostTerms = 300;
    private const double Met = 0.8;

    // In standard deviations: the widest and the narrowest band that is searched, and the misfit of a plane that is no guide.
    private const double Widest = 4, Narrowest = 0.05;
    private const double Rough = 0.5, Near = 2, Bent = 0.03, Misfit = 0.15, Share = 0.15;

    private readonly Pilot pilot = survey.Pilot;
    private readonly int d = survey.Pilot.Dimension;

    /// <summary>The form, or null where the lines do not each cross one edge.</summary>
    /// <param name="towards">Leads from the plateau into the region where the integrand varies.</param>
    /// <param name="distance">About how far along it the edge lies.</param>
    public Form? Fit(double[] towards, double distance)
    {
        long budget = Math.Min((long)(Share * pilot.Budget.Job), pilot.Left - pilot.Budget.TrialPoints - 2 * Scouts);
        int cost = Crossings.Cost(survey.Reading), lines = (int)Math.Min(budget / cost, Math.Min(40 * d + 20, MostLines));
        int first = Math.Min(Math.Max(lines / 4, Math.Min(lines / 2, 3 * d)), 3 * d + 20);
        if (first < LeastLines || !(survey.Reading.HasMargin || survey.MayRisk(first * cost))) return null;
        (Form form, int side) = Aimed(towards);
        if (new Crossings(survey, form, side).Crossed(pilot.Draw(Scouts, normal: true), -distance, Widest) < Met) return null;

        // First a plane, to aim the lines along its normal; then the surface, in a narrow band about that plane.
        if (Surface(form, side, -distance, Widest, first, isPlane: true) is not var (plane, spread)) return null;
        double[] normal = new double[d];
        normal[0] = -side;
        foreach (Term term in plane.Terms.Where(term => term.Factors.Length > 0)) normal[term.Factors[0].Variable] = term.Coefficient;
        double place = plane.Terms[0].Coefficient / Math.Sqrt(Dense.Dot(normal, normal));

        // Far out, a small bend multiplies a line's probability, and the few lines that bend most would hold it all.
        if (spread > Rough || spread * (Math.Abs(place) - Near) > Bent) return null;
        (form, side) = Aimed(Reflections.Turn(form.Part<RotationPart>()!.Reflections, normal));
        var edge = Surface(form, side, place, Math.Clamp(12 * spread, Narrowest, Widest), lines - first, isPlane: false);
        return edge is { } found && found.Spread * (1 + place * place) < Misfit ? form.With(new EdgePart(side, found.Surface)) : null;
    }

    // The varying side is then where the side times y_0 is low.
    private (Form Form, int Side) Aimed(double[] towards)
    {
        double[][] reflections = Reflections.Onto(Reflections.Orthonormal([towards, .. others]));
        Form form = (survey.Holder.Tuning.Form.Part<SingularPart>() is { } singular ? new Form(true).With(singular) : new(IsNormal: true));
        return (form.With(new RotationPart(reflections)), Reflections.TurnBack(reflections, towards)[0] > 0 ? -1 : 1);
    }

    private (Polynomial Surface, double Spread)? Surface(Form form, int side, double centre, double reach, int count, bool isPlane)
    {
        double[][] starts = pilot.Draw(count, normal: true);

        // A polynomial is wild beyond its points, so they reach further than a run's mostly do.
        foreach (double[] start in isPlane ? [] : starts) Columns.Affine(0, 1.3, start, start);
        double[] places = new Crossings(survey, form, side).Of(starts, centre, reach);
        int[] met = [.. Enumerable.Range(0, count).Where(i => !double.IsNaN(places[i]))];
        if (met.Length < Met * count) return null;
        double[][] columns = [.. Enumerable.Range(1, d - 1).Select(j => Array.ConvertAll(met, i => starts[i][j]))];
        var rows = new FitRows(columns, Array.ConvertAll(met, _ => 1.0), [Array.ConvertAll(met, i => places[i])]);
        using var data = new FitData([rows], isNormal: true) { MaxDegree = isPlane ? 2 : 3 };
        (Polynomial fit, double[] residual) =
            SparseFit.Of(data, data.Target(0), [], Math.Min(data.Training / 2, MostTerms), isPlane ? 1 : 3, pilot.Cancellation);
        Term[] terms = [.. fit.Terms.Where(term => !isPlane || term.Factors.All(factor => factor.Degree == 1))];
        double curved = fit.Terms.Except(terms).Sum(term => term.Coefficient * term.Coefficient);
        var surface = new Polynomial(Array.ConvertAll(terms, term => term with { Coefficient = Dense.Round(term.Coefficient, 7) }));
        return (surface.Renumbered(j => j + 1), Math.Sqrt(data.TestError(residual) + curved));
    }
}
