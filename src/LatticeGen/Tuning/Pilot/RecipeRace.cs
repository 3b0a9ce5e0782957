namespace LatticeGen;

/// <summary>
/// Lets periodizations of one form compete. Smoother ones gain as the size grows, so the best few meet again at a larger one.
/// </summary>
internal sealed class RecipeRace(Pilot pilot, Trial first, Scores scores, Mechanisms allowed)
{
    // A trial's figure flatters what spreads the error evenly over all frequencies, as mismatched ends and Jacobians do.
    private const double ForUnfolded = 1.3;

    private readonly Study study = first.Study;
    private readonly int size = first.Spectrum.Points;

    // A small trial is also wrong by chance more often.
    private double PerSmoothMap => Math.Clamp(1 + 2 / Math.Sqrt(size), 1.04, 1.12);

    /// <summary>The likeliest recipe, under which a form is tried.</summary>
    public static Recipe First(Study study, Pilot pilot)
    {
        if (study.HasPoleAtCorner) return new(study.Mappable.Length, 2);
        bool hasTails = pilot.MeasureIsNormal && study.Form.Edge is null && study.Form.Scales.All(scale => scale == 1);
        return new(hasTails && study.MaySmooth ? 1 : 0, 2);
    }

    /// <summary>The winner, and the power of 1 / N by which its error fell, or 0 where there was no second round.</summary>
    /// <param name="finalPoints">About the size that it will be used at.</param>
    public (Trial Winner, double Rate) Run(int finalPoints)
    {
        List<Trial> trials = [first];
        foreach (Recipe recipe in Recipes().Except([first.Recipe]).TakeWhile(_ => pilot.Left >= size))
        {
            bool isHopeless = trials.Exists(milder => recipe.Exceeds(milder.Recipe) && Score(milder) > 2 * trials.Min(Score));
            if (!isHopeless) trials.Add(study.Judge(study.Try(recipe, size)));
        }

        // With a few variables, all smoothly mapped, the error is known to fall faster from here on.
        double ahead = Math.Pow(Math.Min(1, (double)size / finalPoints), 0.6);
        double Promise(Trial trial) =>
            Handicapped(trial) * (study.IsAllSmooth(trial.Recipe) && trial.Recipe.Smooth + study.Splits <= 4 ? ahead : 1);
        Trial[] promising =
            [.. trials.OrderBy(Promise).Where((trial, place) => place == 0 || Promise(trial) < 1.6 * trials.Min(Promise))];

        // On noise that promise is empty, so the best so far has its place too, where the pilot can pay for it.
        Trial fallback = pilot.IsSmall ? promising[0] : trials.MinBy(Handicapped)!;
        Trial[] finalists = [.. new[] { promising[0], fallback }.Union(promising).Take(3)];
        int wanted = Math.Max(4 * size, Math.Min(Math.Min(12 * size / finalists.Length, 2000), finalPoints));
        int larger = (int)Math.Min(wanted, pilot.Left / finalists.Length);
        if (larger < 2 * size) return (finalists[0], 0);
        (Trial Trial, double Rate)[] finals = Array.ConvertAll(finalists, small => Again(small, larger));
        return finals.MinBy(final => Handicapped(final.Trial) * Math.Pow(Math.Max((double)larger / finalPoints, 0.25), final.Rate / 2));
    }

    private (Trial Trial, double Rate) Again(Trial small, int points)
    {
        Trial large = study.Judge(study.Try(small.Recipe, points));
        double rate = Math.Log(Score(small) / Score(large)) / Math.Log((double)large.Spectrum.Points / size);
        return (large, double.IsFinite(rate) ? Math.Clamp(rate, 0.5, 4) : 0);
    }

    private IEnumerable<Recipe> Recipes()
    {
        int all = study.Mappable.Length;
        if (!study.MaySmooth) return [];
        if (study.HasPoleAtCorner) return [new(all, 1), new(all, 3)];
        Recipe tent = new(0, 2);
        Recipe[] early = all <= 4 ? [tent, new(all, 2), new(1, 2)] : [tent, new(1, 2)];
        Recipe[] unfolded = allowed.HasFlag(Mechanisms.Unfolded) && size >= 100 ? [Recipe.Unfolded, new(Math.Min(all, 6), 0)] : [];
        Recipe[] recipes = [.. early, .. unfolded, new(2, 2), new(3, 2), new(all, 1), new(5, 2), new(all, 2), new(all, 3), new(all, 5)];

        // A small trial cannot judge many Jacobians at once.
        double most = Math.Min(all, Math.Clamp(Math.Log(size, 3), 3, 8) - study.Splits);
        return recipes.Where(recipe => recipe.Smooth == 0 ? recipe == tent || recipe == Recipe.Unfolded : recipe.Smooth <= most)
            .Where(recipe => recipe.Smooth * recipe.Order <= 16);
    }

    private double Score(Trial trial) => scores.Of(trial.Errors);

    private double Handicapped(Trial trial) =>
        Score(trial) * (trial.Recipe == Recipe.Unfolded ? ForUnfolded : trial.Recipe.Order == 0 ? 1
            : Math.Pow(PerSmoothMap, trial.Recipe.Smooth));
}
