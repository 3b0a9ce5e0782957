using LatticeGen.Core;

namespace LatticeGen;

/// <summary>Finds where lines along a form's first variable leave the plateau: by bisection, or by false position on a margin.</summary>
/// <param name="survey">Evaluates.</param>
/// <param name="form">In normal variables.</param>
/// <param name="side">The integrand varies where this times y_0 is low.</param>
internal sealed class Crossings(Survey survey, Form form, int side)
{
    /// <summary>The evaluations that a line takes.</summary>
    public static int Cost(Reading reading) => reading.HasMargin ? 6 : 10;

    /// <summary>The place on each line, or NaN where it lies outside a band.</summary>
    public double[] Of(double[][] starts, double centre, double reach)
    {
        var brackets = Array.ConvertAll(starts, _ => new Bracket(centre - reach, centre + reach, double.NaN, double.NaN));
        for (int step = 0; step < Cost(survey.Reading); step++)
        {
            double[] places = Array.ConvertAll(brackets, bracket => bracket.Next);
            Sample sample = At(starts, places);
            for (int i = 0; i < places.Length; i++)
            {
                double margin = survey.Reading.HasMargin ? sample.Raw[0][i] : double.NaN;
                brackets[i] = survey.Reading.IsOnPlateau(sample, i)
                    ? brackets[i] with { High = places[i], AtHigh = margin }
                    : brackets[i] with { Low = places[i], AtLow = margin };
            }
        }

        return Array.ConvertAll(
            brackets, bracket => bracket.Low > centre - reach && bracket.High < centre + reach ? bracket.Next : double.NaN);
    }

    /// <summary>The share of some lines that are off the plateau at the low end of a band, and on it at the high end.</summary>
    public double Crossed(double[][] starts, double centre, double reach)
    {
        int count = starts.Length;
        Sample sample = At([.. starts, .. starts], [.. starts.Select(_ => centre - reach), .. starts.Select(_ => centre + reach)]);
        return Enumerable.Range(0, count)
            .Average(i => !survey.Reading.IsOnPlateau(sample, i) && survey.Reading.IsOnPlateau(sample, count + i) ? 1 : 0);
    }

    private Sample At(double[][] starts, double[] places) => survey.Pilot.Probe(places.Length, (i, point) =>
    {
        starts[i].CopyTo(point);
        point[0] = side * places[i];
    }, form);

    private readonly record struct Bracket(double Low, double High, double AtLow, double AtHigh)
    {
        public double Next => Low + (High - Low) * (AtLow / (AtLow - AtHigh) is >= 0 and <= 1 and var share ? share : 0.5);
    }
}
