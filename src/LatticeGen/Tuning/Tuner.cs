using LatticeGen.Core;

namespace LatticeGen;

/// <summary>What a pilot found.</summary>
/// <param name="Tuning">The tuning.</param>
/// <param name="Errors">For each watched component, the error of one replication that it saw.</param>
/// <param name="Points">The size that it saw them at.</param>
/// <param name="LogShift">For an integrand that is a logarithm, the shift that all this is under.</param>
internal sealed record Findings(TuningData Tuning, double[] Errors, int Points, double LogShift)
{
    /// <summary>What the pilot saw that a batch may not.</summary>
    public EstimateWarnings Warnings { get; init; }
}

/// <summary>Looks at the integrand, lets the forms that it suggests compete, and then the periodizations of the best.</summary>
internal sealed class Tuner(Pilot pilot, Periodization? chosen, Mechanisms allowed)
{
    private const int LeastPoints = 19, MostPoints = 4096;

    // The terms of a control while forms compete, and in the end.
    private const int TrialTerms = 100, FinalTerms = 300;

    private readonly int d = pilot.Dimension;
    private readonly Scores scores = new();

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
        (Trial winner, double rate) = new RecipeRace(pilot, first, scores, allowed).Run(finalPoints);
        pilot.Reserved = 0;
        study.LookAtExtremes((int)Math.Min(extremes, pilot.Left), winner);
        study.Fit(FinalTerms, winner, isLast: true);
        winner = study.Judge(winner);
        study.Reweigh(winner);
        TuningData tuning = study.Tuning(winner) with { Rate = Math.Round(rate, 1), PilotEvaluations = pilot.Allowance - pilot.Left };
        return new(tuning, winner.Errors, winner.Spectrum.Points, pilot.Logarithm?.Shift ?? 0) { Warnings = scout.Warnings };
    }

    private Trial BestForm(Scout scout, List<Form> forms, int size)
    {
        int probes = pilot.Share(Math.Clamp(8.0 * d / pilot.Allowance, 0.03, 0.1), 0, 1 << 16);
        var trials = new List<Trial>();

        // The measure's own variables go first, and in a modest pilot those without weights.
        int Turn(Form form) => form.IsNormal != pilot.MeasureIsNormal ? 2 : form.HasWeights && pilot.IsModest ? 1 : 0;
        foreach (Form form in forms.OrderBy(Turn).TakeWhile(_ => trials.Count == 0 || pilot.Left >= probes + 4 * size))
        {
            // Thresholds already explain a plateau.
            if (form.Edge is not null && trials.Exists(trial => trial.Study.Splits > 0)) continue;
            int budget = (int)Math.Min(probes, pilot.Left - size);
            int spare = (int)((pilot.Left - size - budget) / (scout.Plateau is null ? 8 : 2));
            var study = new Study(pilot, scout, form, AllowedFor(form, scout), chosen, budget, spare);
            Trial trial = study.Try(RecipeRace.First(study, pilot), size);
            if (form.IsNormal && pilot.Left >= size) study.LookAtTails(size * 3 / 5);
            study.Fit(TrialTerms, trial);
            trials.Add(study.Judge(trial));
        }

        // A control that fits the foot of a peak may well fail at its top, so only half of its gain counts.
        double Wary(Trial trial) =>
            Math.Sqrt(scores.Of(trial.Errors)) * Math.Sqrt(scores.Of(scout.IsPeaked ? trial.Uncontrolled : trial.Errors));

        // Only a form with thresholds has removed a plateau's jumps, so its error falls much faster than a small trial shows.
        double Promise(Study study) => study.Splits > 0 && scout.Plateau is not null ? Math.Min(1, size / 600.0) : 1;
        return trials.MinBy(trial => Wary(trial) * Doubt(trial.Study, size) * Promise(trial.Study))!;
    }

    // What a form must gain over the plain one. A narrowed map has rare large weights, which a trial seldom meets.
    private double Doubt(Study study, int size)
    {
        double noise = (study.Form.Edge is not null && !pilot.MeasureIsNormal ? 20 : 7) / Math.Sqrt(size);
        return study.IsPlain ? 1 : (1.15 + noise) * (study.Form.Scales.Any(scale => scale < 1) ? 2 : 1);
    }

    // Where a point or two carried the first look and no map has found the peak, a fit would only hide that from the checks.
    private Mechanisms AllowedFor(Form form, Scout scout) =>
        scout.EffectivePoints < 2.5 && form.Shift.Length + form.Scales.Length + form.Singular.Length == 0 && form.Edge is null
            ? allowed & ~(Mechanisms.SmoothMaps | Mechanisms.Polynomial | Mechanisms.Ridge | Mechanisms.Product | Mechanisms.Chain)
            : allowed;
}
