using LatticeGen.Core;

namespace LatticeGen;

/// <summary>Integrates exactly across the one smooth surface at which the integrand leaves a plateau, by a jump or a kink.</summary>
internal sealed class Edge : Mechanism
{
    private const int MostVariables = 400;

    // The leading gradient is far more exact than a trend, where they agree this well.
    private const double Agreement = 0.7;

    public override IEnumerable<TuningData> Propose(Survey survey)
    {
        TuningData holder = survey.Holder.Tuning;
        bool applies = survey.Reading.Plateau is not null && survey.Regions.Length <= 1 && survey.Pilot.Dimension <= MostVariables
            && !holder.Maps.Any(CoordinateMaps.HasJacobian) && holder.Form.Part<StretchPart>() is null;
        if (!applies || (long)survey.Holder.Sample.Count * holder.Dimension > Pool.Capacity) yield break;
        double[][] turn = holder.Form.Part<RotationPart>()?.Reflections ?? [];
        double[][] axes =
            [.. turn.Take(holder.Dimension).Select((_, k) => Reflections.Turn(turn, [.. holder.Maps.Select((_, j) => j == k ? 1.0 : 0)]))];
        (double[] towards, double live) = LiveSide(survey);
        if (!(live is > 0 and < 1) || !(Dense.Largest(towards) > 0)) yield break;
        double agreement = axes.Length == 0 ? 0 : Dense.Dot(axes[0], Dense.Normalized(towards));
        if (Math.Abs(agreement) > Agreement) towards = Array.ConvertAll(axes[0], x => x * agreement);
        if (new EdgeSearch(survey, axes).Fit(towards, -StandardNormal.InverseCdf(live)) is { } form)
            yield return survey.Plain with { Form = form, Maps = [TuningData.EdgeMap, .. survey.Plain.Maps.Skip(1)] };
    }

    public override BlockTransform? Stage(TuningData tuning) =>
        tuning.Form.Part<EdgePart>() is { } part ? new EdgeStage(part.Surface, part.Side) : null;

    public override IEnumerable<string> Describe(TuningData tuning) => tuning.Form.Part<EdgePart>() is { } part
        ? [$"edge: a jump or kink across y[0], straightened by {TuningSummary.Count(part.Surface.Terms.Length, "term")}"]
        : [];

    // The mean of the normal scores off the plateau, and their probability, as the holder's trial shows them.
    private static (double[] Towards, double Live) LiveSide(Survey survey)
    {
        (Sample sample, int n) = (survey.Holder.Sample, survey.Holder.Sample.Count);
        double[] scores = survey.Pilot.Scores(sample.Set, survey.Holder.Tuning);
        double[] weights = [.. sample.Weights.Select((weight, i) => survey.Reading.IsOnPlateau(sample, i) ? 0 : weight / n)];
        return ([.. Enumerable.Range(0, survey.Pilot.Dimension).Select(j => Dense.Dot(weights, scores.AsSpan(j * n, n)))], weights.Sum());
    }
}
