using LatticeGen.Core;

namespace LatticeGen;

/// <summary>
/// Finds the most likely points of failure in few rounds: many descents go side by side, and each round takes the margin and its
/// gradient for them all. It stands in for <see cref="DesignPoints"/>, which learns more from as many calls but makes them one by one.
/// </summary>
internal sealed class JointDescents : Mechanism
{
    // In fewer variables, a search by samples alone does as well, and also follows a curved boundary.
    private const int LeastVariables = 6;

    // Where the first look has met more failures than this share, they need no search.
    private const double Rare = 0.05;

    // The descents take about this share of the job, if each takes the usual number of steps. A mixture has room for so many pairs.
    private const double Share = 0.3;
    private const int UsualSteps = 3, MostSteps = 8, MostPairs = 14;

    // In standard deviations: the starts' distance, a difference's step, the longest move, and the farthest point.
    private const double Start = 5, Step = 1.0 / 256, Stride = 6, Farthest = 20;

    // As shares of a point's distance from the origin: a move that is none, and the distance within which two points are one.
    private const double Still = 0.05, Same = 0.3;

    // No round checks how the boundary bends, so each component is this much wider than a plane would need.
    private const double Loosening = 2;

    public override IEnumerable<TuningData> Propose(Survey survey)
    {
        (Pilot pilot, Sample first) = (survey.Pilot, survey.First.Sample);
        int d = pilot.Dimension, failures = Enumerable.Range(0, first.Count).Count(i => !survey.Reading.IsOnPlateau(first, i));
        if (!pilot.Budget.HasFewRounds || d < LeastVariables || failures > Rare * first.Count) yield break;
        int pairs = (int)Math.Clamp(Share * pilot.Budget.Job / (2 * UsualSteps * (d + 1)), 1, MostPairs);
        double[][] directions = Array.ConvertAll(pilot.Draw(pairs, normal: true), Dense.Normalized);
        double[][] modes = Descend(pilot, [.. directions.SelectMany(z => new[] { Times(Start, z), Times(-Start, z) })]);
        if (modes.Length == 0) yield break;

        // Where most starts led to a mode of their own, there are likely to be more.
        if (modes.Length > pairs) survey.Warnings |= EstimateWarnings.FewPoints;
        yield return Mixture.PlanFor(survey, new Modes(modes).ToForm([], Loosening));
    }

    private static double[] Times(double factor, double[] z) => Array.ConvertAll(z, x => factor * x);

    private static double Length(double[] z) => Math.Sqrt(Dense.Dot(z, z));

    private static bool IsWithin(double share, double[] a, double[] b) => Length([.. a.Zip(b, (x, y) => x - y)]) < share * Length(a);

    private static double[][] Descend(Pilot pilot, List<double[]> moving)
    {
        var arrived = new List<double[]>();
        int size = pilot.Dimension + 1;
        bool HasRoom() => moving.Count > 0 && moving.Count * size + pilot.Budget.TrialPoints <= pilot.Left;
        if (!HasRoom()) return [];
        for (int step = 0; step < MostSteps && HasRoom(); step++)
        {
            List<double[]> from = moving;
            Sample sample = pilot.Probe(from.Count * size, (i, point) =>
            {
                from[i / size].CopyTo(point);
                if (i % size > 0) point[i % size - 1] += Step;
            }, new(IsNormal: true));
            moving = [];
            foreach ((double[] z, double[] margins) in from.Zip(pilot.Reading.Slopes(sample)[0].Chunk(size)))
            {
                if (Next(z, margins) is not { } next || arrived.Concat(moving).Any(other => IsWithin(Same, next, other))) continue;
                (IsWithin(Still, next, z) ? arrived : moving).Add(next);
            }
        }

        // One that is still moving circles a curved boundary, or a corner, and is near enough.
        return [.. arrived, .. moving];
    }

    // Hasofer and Lind's step, to the point of the tangent plane that is nearest the origin.
    private static double[]? Next(double[] z, double[] margins)
    {
        double[] descent = [.. margins.Skip(1).Select(moved => (margins[0] - moved) / Step)];
        double slope = Length(descent);
        if (!double.IsNormal(slope) || Math.Abs(margins[0]) > 1e3 * slope) return null;
        double distance = Dense.Dot(descent, z) / slope + Math.Clamp(margins[0] / slope, -Stride, Stride);
        return Math.Abs(distance) is > Step and < Farthest ? Times(distance / slope, descent) : null;
    }
}
