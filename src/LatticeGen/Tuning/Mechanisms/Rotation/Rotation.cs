using LatticeGen.Core;
using static System.FormattableString;

namespace LatticeGen;

/// <summary>Turns normal variables so that the first few are the directions in which the integrand changes most.</summary>
internal sealed class Rotation : Mechanism
{
    // Gradients take this share of the job, and twice as much again where they are seen to agree.
    private const double Share = 0.025, LeastAlignment = 1.3;

    private const int MostGradients = 150, MostDirections = 24;

    // A direction with this share of its square in one variable is as good as that variable.
    private const double Dominant = 0.85;

    public override IEnumerable<TuningData> Propose(Survey survey)
    {
        (Pilot pilot, Sample first) = (survey.Pilot, survey.First.Sample);
        int d = pilot.Dimension, live = Enumerable.Range(0, first.Count).Count(i => !survey.Reading.IsOnPlateau(first, i));
        bool isSplit = survey.Holder.Tuning.Maps.Any(CoordinateMaps.HasJacobian);
        if (!pilot.MeasureIsNormal || d == 1 || isSplit || live < first.Count / 8 || !survey.MayRisk()) yield break;
        double[][] gradients = FindGradients(survey, Math.Min(live, MostGradients));
        bool isAligned = Gradients.Alignment(gradients) > LeastAlignment;
        double[][] directions = isAligned ? [.. Gradients.Leading(gradients).Take(MostDirections)] : [];

        // Gradients do not see a jump, but the trend of the values and of the plateau do.
        if ((long)first.Count * d <= Pool.Capacity && (survey.Reading.Plateau is not null || gradients.Length < 2))
        {
            double[] scores = pilot.Scores(first.Set, survey.First.Tuning);
            double[] plateau = [.. Enumerable.Range(0, first.Count).Select(i => survey.Reading.IsOnPlateau(first, i) ? 0.0 : 1)];
            double[][] trends = [Trends.Of(scores, survey.Reading.Weighted(first)[0]), Trends.Of(scores, plateau)];
            directions = [.. directions.Take(1), .. trends, .. directions.Skip(1)];
        }

        directions = [.. Reflections.Orthonormal(directions).Take(d - 1)];
        if (directions.Length > 0 && (isAligned || (gradients.Length < 2 && Math.Pow(Dense.Largest(directions[0]), 2) < Dominant)))
            yield return survey.Plain with { Form = survey.Plain.Form.With(new RotationPart(Reflections.Onto(directions))) };
    }

    public override BlockTransform? Stage(TuningData tuning) =>
        tuning.Form.Part<RotationPart>() is { } part ? new Reflections(part.Reflections) : null;

    public override IEnumerable<string> Describe(TuningData tuning)
    {
        if (tuning.Form.Part<RotationPart>() is not { Reflections: var reflections }) yield break;
        IEnumerable<string> parts = Reflections.Turn(reflections, [1, .. new double[tuning.Dimension - 1]]).Index()
            .OrderByDescending(part => Math.Abs(part.Item)).Take(3).Select(part => Invariant($"{part.Item:+0.00;-0.00} z[{part.Index}]"));
        string more = tuning.Dimension > 3 ? " ..." : "";
        yield return Invariant($"rotation: {reflections.Length} of the normal scores z, y[0] = {string.Join(" ", parts)}{more}");
    }

    // One gradient goes first, which is 0 where the integrand only jumps.
    private static double[][] FindGradients(Survey survey, int most)
    {
        int cost = survey.Pilot.Dimension + 1, count = (int)Math.Min(Share * survey.Pilot.Budget.Job / cost, most / 3);
        if (count < 2 && 2 * cost <= 2 * Share * survey.Pilot.Budget.Job) count = 2;
        if (count < 2 || !survey.MayRisk(count * cost)) return [];
        double[][] starts = survey.LivePlaces(3 * count);
        foreach (double[] start in starts) StandardNormal.FromUniform(start);
        double[][] At(Range range) => Gradients.At(starts[range], survey, survey.Plain.Form);
        if (At(..1) is not { Length: > 0 } found) return [];
        found = [.. found, .. At(1..count)];
        bool goesOn = Gradients.Alignment(found) > LeastAlignment && count < 24 + 2 * cost
            && survey.Pilot.Left >= 2 * count * cost + 2 * survey.Pilot.Budget.TrialPoints && survey.Pilot.Budget.TrialPoints > 100;
        return goesOn ? [.. found, .. At(count..)] : found;
    }
}
