using LatticeGen.Core;

namespace LatticeGen;

/// <summary>What a pilot found.</summary>
/// <param name="Tuning">The tuning.</param>
/// <param name="Errors">For each watched component, the error of one replication that it saw.</param>
/// <param name="Points">The size that it saw them at.</param>
/// <param name="LogShift">For an integrand that is a logarithm, the shift that all this is under.</param>
internal sealed record Findings(TuningData Tuning, double[] Errors, int Points, double LogShift);

/// <summary>Looks at the integrand, lets the forms that it suggests compete, and then the periodizations of the best.</summary>
internal sealed class Tuner(Pilot pilot, Periodization? chosen, Mechanisms allowed)
{
    private const int LeastPoints = 19, MostPoints = 4096;

    // The terms of a control while forms compete, and in the end.
    private const int TrialTerms = 100, FinalTerms = 300;

    // A trial's figure flatters what spreads the error evenly over all frequencies, as Jacobians and normal scores do.
    private const double PerSmoothMap = 1.12;

    private readonly int d = pilot.Dimension;
    private double[]? yardstick;

    /// <param name="finalPoints">About the size that the tuning will be used at.</param>
    public Findings Tune(int finalPoints)
    {
        Form? summit = pilot.Logarithm is null ? null : Summit.Find(pilot, allowed.HasFlag(Mechanisms.Importance));
        Scout scout = Scout.Look(pilot, fromZero: summit is not null);
        int size = pilot.Share(0.03, LeastPoints, MostPoints), extremes = pilot.Share(0.06, 12, 1000);
        pilot.Reserved = Math.Min(3 * size + extremes, pilot.Left);
        List<Form> forms = summit is not null ? [summit] : new Forms(pilot, scout, allowed).Propose();
        pilot.Reserved = pilot.Allowance < 6 * LeastPoints ? 0 : extremes;
        Trial first = BestForm(scout, forms, size);
        Study study = first.Study;
        study.Reweigh(first);
        (Trial winner, double rate) = BestRecipe(first, finalPoints);
        pilot.Reserved = 0;
        study.LookAtExtremes((int)Math.Min(extremes, pilot.Left), winner);
        winner = study.Refit(FinalTerms, winner);
        study.Reweigh(winner);
        TuningData tuning = study.Tuning(winner) with { Rate = Math.Round(rate, 1), PilotEvaluations = pilot.Allowance - pilot.Left };
        return new(tuning, winner.Errors, winner.Spectrum.Points, pilot.Logarithm?.Shift ?? 0);
    }

    private Trial BestForm(Scout scout, List<Form> forms, int size)
    {
        int probes = pilot.Share(Math.Clamp(8.0 * d / pilot.Allowance, 0.03, 0.1), 0, 1 << 16);
        var trials = new List<Trial>();
        foreach (Form form in forms.OrderBy(form => form.IsNormal != pilot.MeasureIsNormal ? 2 : form.HasWeights && pilot.Allowance < 4000 ? 1 : 0).TakeWhile(_ => trials.Count == 0 || pilot.Left >= probes + 4 * size))
        {
            // Thresholds already explain a plateau.
            if (form.Edge is not null && trials.Exists(trial => trial.Study.Splits > 0)) continue;
            int budget = (int)Math.Min(probes, pilot.Left - size), spare = (int)((pilot.Left - size - budget) / (scout.Plateau is null ? 8 : 2));
            var study = new Study(pilot, scout, form, AllowedFor(form, scout), chosen, budget, spare);
            bool hasTails = pilot.MeasureIsNormal && form.Edge is null && form.Scales.All(scale => scale == 1);
            Trial trial = study.Try(new(hasTails && study.MaySmooth ? 1 : 0, 2), size);
            if (form.IsNormal && pilot.Left >= size) study.LookAtTails(size * 3 / 5);
            study.Fit(TrialTerms, trial);
            trials.Add(study.Judge(trial));
        }

        // A control that fits the foot of a peak may well fail at its top, so only half of its gain counts.
        double Wary(Trial trial) => scout.IsPeaked ? Math.Sqrt(Score(trial)) * Math.Sqrt(Score(trial with { Errors = trial.Uncontrolled })) : Score(trial);
        return trials.MinBy(trial => Wary(trial) * (trial.Study.IsPlain ? 1 : 1.15 + (trial.Study.Form.Edge is not null && !pilot.MeasureIsNormal ? 20 : 7) / Math.Sqrt(size)))!;
    }

    // Where a point or two carried the first look and no map has found the peak, a fit would only hide that from the checks.
    private Mechanisms AllowedFor(Form form, Scout scout) =>
        scout.EffectivePoints < 2.5 && form.Shift.Length + form.Scales.Length + form.Singular.Length == 0 && form.Edge is null
            ? allowed & ~(Mechanisms.SmoothMaps | Mechanisms.Polynomial | Mechanisms.Ridge)
            : allowed;

    // Smoother recipes gain on the others as the size grows, so the best few meet again at a larger one.
    private (Trial Winner, double Rate) BestRecipe(Trial first, int finalPoints)
    {
        (Study study, int size) = (first.Study, first.Spectrum.Points);
        List<Trial> trials = [first];
        foreach (Recipe recipe in Recipes(study, size).Except([first.Recipe]).TakeWhile(_ => pilot.Left >= size))
        {
            bool isHopeless = trials.Exists(milder => recipe.Exceeds(milder.Recipe) && Score(milder) > 2.5 * trials.Min(Score));
            if (!isHopeless) trials.Add(study.Judge(study.Try(recipe, size)));
        }

        // With a few variables, all smoothly mapped, the error is known to fall faster from here on.
        double Promise(Trial trial) => Handicapped(trial) * (study.IsAllSmooth(trial.Recipe) && trial.Recipe.Smooth + study.Splits <= 4 ? Math.Pow(Math.Min(1, (double)size / finalPoints), 0.6) : 1);
        Trial[] finalists = [.. trials.OrderBy(Promise).Take(3).Where((trial, place) => place == 0 || Promise(trial) < 2 * trials.Min(Promise))];
        int larger = (int)Math.Min(Math.Min(Math.Max(4 * size, Math.Min(12 * size / finalists.Length, 2000)), Math.Max(finalPoints, 4 * size)), pilot.Left / finalists.Length);
        if (larger < 2 * size) return (finalists[0], 0);
        return finalists.Select(small =>
        {
            Trial large = study.Judge(study.Try(small.Recipe, larger));
            double rate = Math.Log(Score(small) / Score(large)) / Math.Log((double)large.Spectrum.Points / size);
            return (Trial: large, Rate: double.IsFinite(rate) ? Math.Clamp(rate, 0.5, 4) : 0);
        }).ToList().MinBy(final => Handicapped(final.Trial) * Math.Pow(Math.Max((double)larger / finalPoints, 0.25), final.Rate / 2));
    }

    // A small trial cannot judge many Jacobians at once.
    private static IEnumerable<Recipe> Recipes(Study study, int size)
    {
        if (!study.MaySmooth) return [];
        int all = study.Mappable.Length;
        Recipe[] recipes = [new(0, 2), new(1, 2), new(2, 2), new(3, 2), new(all, 1), new(5, 2), new(all, 2), new(all, 3), new(all, 5)];
        if (all <= 4) recipes = [new(0, 2), new(all, 2), .. recipes];
        return recipes.Where(recipe => recipe.Smooth == 0 || recipe.Smooth <= Math.Min(all, Math.Min(8, Math.Log(size, 3) - study.Splits)) && recipe.Smooth * recipe.Order <= 16).DistinctBy(recipe => (recipe.Smooth, recipe.Smooth * recipe.Order));
    }

    // The root of the mean square over the components, each against its error in the first trial.
    private double Score(Trial trial)
    {
        yardstick ??= trial.Errors;
        if (yardstick.Length == 1) return trial.Errors[0];
        return Math.Sqrt(trial.Errors.Select((error, c) => yardstick[c] > 0 ? Math.Pow(error / yardstick[c], 2) : 0).Average());
    }

    private double Handicapped(Trial trial) => Score(trial) * Math.Pow(PerSmoothMap, trial.Recipe.Smooth);
}
