using LatticeGen.Core;

namespace LatticeGen;

/// <summary>A tuning, and for each watched component the error of one replication that the pilot expects at a size.</summary>
internal sealed record Findings(TuningData Tuning, double[] Errors, int Points);

/// <summary>Looks at the integrand, lets the forms that it suggests compete, and then the periodizations of the best.</summary>
internal sealed class Tuner(Pilot pilot, Periodization? chosen, Mechanisms allowed)
{
    private const int LeastPoints = 19, MostPoints = 8192;

    private readonly int d = pilot.Dimension;
    private double[]? yardstick;

    /// <param name="finalPoints">About the size that the tuning will be used at.</param>
    public Findings Tune(int finalPoints)
    {
        var plain = new TuningData(pilot.MeasureIsNormal, new(pilot.MeasureIsNormal), [.. Enumerable.Repeat(TuningData.NoMap, d)]);
        if (pilot.Watch.Count > Watch.MaxWatched) pilot.Watch = new(pilot.Evaluate(pilot.Uniforms(pilot.Share(0.02, 4, 32)), plain, []));
        int scouts = pilot.Share(0.04, 20, 4096);
        var scout = new Scout(pilot.Evaluate(pilot.Uniforms(scouts), plain, (long)scouts * d <= 1 << 22 ? [.. Enumerable.Range(0, d)] : []), pilot.Watch.Means is not null);
        double[][] Residuals(Sample sample) => [.. scout.Offsets.Select((offset, c) => sample.Residual(c, offset, null, false))];
        Mechanisms usable = pilot.Watch.Means is null ? allowed : allowed & ~(Mechanisms.Importance | Mechanisms.Tilt | Mechanisms.Edge);
        List<Form> forms = new Forms(pilot, scout, usable, Residuals).Propose();

        int size = pilot.Share(Knob.Get("n1", 0.03), LeastPoints, MostPoints / 4), probes = pilot.Share(Math.Clamp(8.0 * d / pilot.Allowance, 0.03, 0.1), 0, 1 << 16);
        var trials = new List<Trial>();
        foreach (Form form in forms.TakeWhile(_ => trials.Count == 0 || pilot.Left >= probes + size))
        {
            size = (int)Math.Min(size, pilot.Left);
            var study = new Study(pilot, form, scout.Offsets, allowed, chosen, (int)Math.Min(probes, pilot.Left - size));
            Trial trial = study.Try(new(form.IsNormal && form.Edge is null && form.Scales.All(s => s == 1) && allowed.HasFlag(Mechanisms.SmoothMaps) ? 1 : 0, 2), size);
            study.Fit((int)Knob.Get("k1", 100));
            trials.Add(study.Judge(trial));
        }

        Trial first = trials.MinBy(Score)!;
        Study best = first.Study;
        best.Reweigh(first);
        trials = [first];
        foreach (Recipe recipe in Recipes(best).Except([first.Recipe]).TakeWhile(_ => pilot.Left >= size)) trials.Add(best.Judge(best.Try(recipe, size)));

        // Smoother recipes gain on the others as the size grows, so the best few meet again at a larger one.
        Trial[] finalists = [.. trials.OrderBy(trial => Score(trial) * Math.Pow(Knob.Get("bonus", 0.5), Math.Sign(trial.Recipe.Smooth) * Math.Log(1 + trial.Recipe.Smooth * trial.Recipe.Order / 2.0))).Take(3)];
        int larger = (int)Math.Min(Math.Min(4 * size, finalPoints), pilot.Left / finalists.Length);
        Trial[] repeats = larger < 2 * size ? finalists : Array.ConvertAll(finalists, trial => best.Judge(best.Try(trial.Recipe, larger)));
        double[] rates = [.. finalists.Zip(repeats, Rate)];
        int winner = Enumerable.Range(0, repeats.Length).MinBy(k => Score(repeats[k]) * Math.Pow((double)repeats[k].Sample.Count / Math.Max(finalPoints, repeats[k].Sample.Count), rates[k]));

        best.Prefer(repeats[winner].Sample);
        best.Fit((int)Knob.Get("k2", 300));
        Trial final = best.Judge(repeats[winner]);
        best.Reweigh(final);
        return new(best.Tuning(final) with { Rate = Math.Round(rates[winner], 1), PilotEvaluations = pilot.Allowance - pilot.Left }, final.Errors, final.Sample.Count);
    }

    private IEnumerable<Recipe> Recipes(Study study)
    {
        if (chosen is not null || !allowed.HasFlag(Mechanisms.SmoothMaps)) return [];
        int count = study.Mappable.Length;
        Recipe[] recipes = [new(0, 2), new(count, 2), new(1, 2), new(3, 2), new(count, 1), new(2, 2), new(5, 2), new(count, 3), new(count, 5)];
        return recipes.Where(recipe => recipe.Smooth <= count && recipe.Smooth * recipe.Order <= 20 && recipe.Smooth <= 12).Select(recipe => recipe.Smooth == 0 ? new(0, 2) : recipe).Distinct();
    }

    // The root of the mean square over the components, each against its error in the first trial.
    private double Score(Trial trial)
    {
        yardstick ??= trial.Errors;
        if (yardstick.Length == 1) return trial.Errors[0];
        return Math.Sqrt(trial.Errors.Select((error, c) => yardstick[c] > 0 ? Math.Pow(error / yardstick[c], 2) : 0).Average());
    }

    private double Rate(Trial small, Trial large) =>
        Math.Log(Score(small) / Score(large)) / Math.Log((double)large.Sample.Count / small.Sample.Count) is var rate && double.IsFinite(rate) ? Math.Clamp(rate, 0.5, 4) : 1;
}
