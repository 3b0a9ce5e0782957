using LatticeGen.Core;
using static System.FormattableString;

namespace LatticeGen;

/// <summary>Importance sampling from a defensive mixture, for an integrand whose mass lies in a small part of the domain.</summary>
internal sealed class Mixture : Mechanism
{
    // Where more than this share of the first look counts, there is little to concentrate on.
    private const double Spread = 0.35;

    // A smooth map under which the lattice gains this much has already met the mass.
    private const double Tame = 25;

    // The weights gamma_j of the first shaped variable and of the first other one.
    private const double Shaped = 0.5, Other = 0.15;

    // More variables leave a search too few points.
    private const int MostVariables = 4096;

    /// <summary>The plan for a form with a mixture. Weights vanish at both ends of a shaped variable, so that needs no map.</summary>
    public static TuningData PlanFor(Survey survey, Form form)
    {
        string[] maps = [.. survey.Plain.Maps];
        foreach (int j in survey.Pilot.Periodization is null ? form.Part<MixturePart>()!.Variables : []) maps[j] = TuningData.NoMap;
        return survey.Plain with { Form = form, Maps = maps };
    }

    public override IEnumerable<TuningData> Propose(Survey survey)
    {
        Sample first = survey.First.Sample;
        double[] logs = survey.Reading.LogSizes([first], first.Weights, 0).Logs;
        double largest = logs.Max();
        double counted = double.IsFinite(largest) ? Dense.EffectiveCount([.. logs.Select(log => Math.Exp(log - largest))]) : 0;
        bool isTamed = survey.Holder.Tuning.Maps.Any(CoordinateMaps.HasJacobian) && survey.Holder.LatticeGain > Tame;
        bool applies = !isTamed && !survey.Holder.Tuning.Form.HasWeights && survey.Pilot.Dimension <= MostVariables;
        if (applies && (counted < Spread * first.Count || survey.Reading.HasMargin) && new MixtureSearch(survey).Run() is { } plan)
            yield return plan;
    }

    // Each component has its own axes, so no trial shows which coordinate matters.
    public override TuningData Complete(Survey survey, TuningData plan)
    {
        if (plan.Form.Part<MixturePart>() is not { } part) return plan;
        double[] weights =
            [.. plan.Weights.Select((_, j) => Dense.Round(Other * MainEffects.PlainWeight(j + 1) / MainEffects.PlainWeight(1), 2))];
        foreach ((int k, int j) in part.Variables.Index()) weights[j] = Dense.Round(Shaped / Math.Pow(k + 1, 0.4), 2);
        return plan with { Weights = weights, Alpha = 1 };
    }

    public override BlockTransform? Stage(TuningData tuning) =>
        tuning.Form.Part<MixturePart>() is { } part ? new MixtureStage(part, tuning.Points, tuning.Dimension) : null;

    public override IEnumerable<string> Describe(TuningData tuning)
    {
        if (tuning.Form.Part<MixturePart>() is { } part)
        {
            string shaped = part.Variables.Length == 0 ? "" : " in " + TuningSummary.Names(tuning, part.Variables);
            double kept = part.Components[0].Share / part.Components.Sum(component => component.Share);
            yield return Invariant($"mixture: {TuningSummary.Count(part.Components.Length - 1, "component")}{shaped}, ")
                + Invariant($"and {100 * kept:0}% of the points from the measure itself");
        }

        if (tuning.Regions.Length > 0) yield return "found " + TuningSummary.Count(tuning.Regions.Length, "region") + ":";
        foreach (RegionData region in tuning.Regions) yield return "  " + new Region(region);
    }
}
