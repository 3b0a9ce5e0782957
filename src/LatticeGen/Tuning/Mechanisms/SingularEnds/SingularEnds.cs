using LatticeGen.Core;

namespace LatticeGen;

/// <summary>Finds the ends of uniform variables at which the integrand grows as distance^-p, and maps them so that it is bounded.</summary>
internal sealed class SingularEnds : Mechanism
{
    // The powers of two of the distances that it looks at, and how many times those four looks the job must be.
    private const int Near = 24, Nearer = 40, JobPerVariable = 256, MostVariables = 64;

    // Past the second, a smooth periodization leaves the integrand unbounded or nearly so.
    private const double Weak = 0.15, Strong = 0.8;

    // Past these, a thousandth or more of the integral, if it exists, lies beyond the last place that points can reach.
    private const double LostAtZero = 0.97, LostAtOne = 0.82;

    // Only values so many times the usual count: what is tiny at an end may well be noise.
    private const double Outstanding = 10;

    public override IEnumerable<TuningData> Propose(Survey survey)
    {
        Pilot pilot = survey.Pilot;
        int[] variables = [.. survey.Leading.Take((int)Math.Clamp(pilot.Budget.Job / JobPerVariable, 4, MostVariables)).Order()];
        if (pilot.MeasureIsNormal || pilot.Measure is { HasInfiniteSides: true } || pilot.Left < 4 * variables.Length) yield break;
        (int Variable, double Lower, double Upper)[] ends =
            [.. Powers(survey, variables).Where(end => Math.Max(end.Lower, end.Upper) > Weak)];
        if (ends.Length == 0) yield break;
        if (ends.Any(end => end.Lower > LostAtZero || end.Upper > LostAtOne)) survey.Warnings |= EstimateWarnings.BoundaryLoss;
        int[] atZero = [.. from end in ends where end.Lower > Weak select end.Variable];
        Form form = atZero.Length == 0 ? survey.Plain.Form : survey.Plain.Form.With(new SingularPart(atZero));
        if (ends.Any(end => Math.Max(end.Lower, end.Upper) > Strong))
        {
            form = Stretch.Reaching(form, pilot.Dimension, ends.Select(end => (end.Variable, end.Lower > Strong, end.Upper > Strong)));
            yield return survey.Plain with { Form = form };
        }
        else if (pilot.Periodization is null)
        {
            string Map(double power) => CoordinateMaps.NameOf(Periodization.Korobov(Math.Clamp((int)Math.Round(1.5 / (1 - power)), 2, 5)));
            yield return survey.WithMaps(ends.Select(end => (end.Variable, Map(Math.Max(end.Lower, end.Upper))))) with { Form = form };
        }
    }

    public override BlockTransform? Stage(TuningData tuning) => tuning.MeasureIsNormal ? null : new OpenCube(tuning.Form, tuning.Dimension);

    private static IEnumerable<(int Variable, double Lower, double Upper)> Powers(Survey survey, int[] variables)
    {
        double[] start = survey.LivePlaces(1)[0];
        Sample sample = survey.Pilot.Probe(4 * variables.Length, (index, point) =>
        {
            start.CopyTo(point);
            double distance = DoubleDouble.PowerOfTwo(index % 2 == 0 ? -Near : -Nearer);
            point[variables[index / 4]] = index % 4 < 2 ? distance : 1 - distance;
        }, survey.Plain.Form), first = survey.First.Sample;
        double[] logs = survey.Reading.LogSizes([sample, first], [.. new double[sample.Count], .. first.Weights], 0).Logs;
        double least = logs.Skip(sample.Count).Order().ElementAt(first.Count / 2) + Math.Log(Outstanding);
        return variables.Select((j, k) => (j, Power(4 * k), Power(4 * k + 2)));

        double Power(int near) =>
            (logs[near + 1] - logs[near]) / ((Nearer - Near) * Math.Log(2)) is var p && double.IsFinite(p) && logs[near + 1] > least
                ? p
                : 0;
    }
}
