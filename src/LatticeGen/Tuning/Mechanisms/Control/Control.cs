using LatticeGen.Core;

namespace LatticeGen;

/// <summary>A control variate with a known mean, fitted to the pilot's values: a sparse polynomial, and a function of one sum.</summary>
internal sealed class Control : Mechanism
{
    public const int MostVariables = 128;

    private const int MostComponents = 8, FirstTerms = 100, FinalTerms = 300, OutlineTerms = 64, FirstRows = 2000, FinalRows = 6000;

    // What a first fit may leave of the error on its own points. It must do better where the run would fit one for free.
    private const double Promise = 0.6, PromiseBesideRun = 0.3;

    /// <summary>Set where the pilot is to spend nothing on it, so that it is fitted to the run's own values alone.</summary>
    public bool IsFree { get; init; }

    public override IEnumerable<TuningData> Propose(Survey survey)
    {
        (Pilot pilot, Trial holder) = (survey.Pilot, survey.Whole);
        (Form form, int components) = (holder.Tuning.Form, holder.Errors.Length);
        if (IsFree || !survey.Reading.MayFit || components > MostComponents) yield break;
        int[] leading = [.. survey.Leading.Take(MostVariables)], all = [.. Enumerable.Range(0, components)];
        FitRows Rows(Trial trial) => new(
            pilot.Variables(trial.Sample.Set, TunedPipeline.Front(trial.Tuning), leading), trial.Sample.Factors,
            survey.Reading.Weighted(trial.Sample));
        List<FitRows> bulk = [Rows(holder)], tails = [];
        Polynomial[] controls = Fit(FirstRows, (data, c) => Fitter(FirstTerms, []).Of(data, c));
        double left = all.Select(c => holder.ErrorOf(bulk[0].Residual(c, controls[c], form.IsNormal)) / survey.Holder.Errors[c])
            .Where(double.IsFinite).DefaultIfEmpty(1).Min();
        int extremes = Math.Min(pilot.Budget.TrialPoints / 2, 1000) / components;
        if (left > (pilot.Budget.RunFitsControl ? PromiseBesideRun : Promise) || pilot.Left < 2 * pilot.Budget.TrialPoints) yield break;

        string[] bare = Array.ConvertAll(holder.Tuning.Maps, map => map == TuningData.EdgeMap ? map : TuningData.NoMap);
        var sampler = new Tails(survey, holder.Tuning with { Maps = bare }, leading);
        bulk.AddRange(
            survey.TrialsOf(form).Where(trial => trial != holder).Reverse().Take(FinalRows / holder.Sample.Count + 1).Select(Rows));
        if (form.IsNormal) tails.Add(sampler.OfEachVariable(pilot.Budget.TrialPoints / 2));
        Polynomial[] outlines = Fit(FirstRows, (data, c) => Fitter(OutlineTerms, controls[c].Inner).Outline(data, c));
        int rows = Math.Min(FinalRows, bulk.Sum(sample => sample.Count)) / components;
        FitRows?[] far = Array.ConvertAll(outlines, outline => extremes < 8 ? null
            : outline.Inner.Length == 0 ? sampler.OfSum(outline.Terms, extremes, rows)
            : form.IsNormal ? sampler.OfNormalRidge(outline.Inner, extremes, rows)
            : sampler.OfSum(outline.Inner, extremes, rows));
        tails.AddRange(far.OfType<FitRows>());

        // A ridge of normal variables is wild in tails that were not sampled, and nearly every run would miss that.
        Term[]? Guess(int c) => form.IsNormal && (far[c] is null || outlines[c].Inner.Length == 0) ? null : outlines[c].Inner;
        controls = Fit(FinalRows, (data, c) => Fitter(FinalTerms, Guess(c)).Of(data, c));
        yield return holder.Tuning with { Controls = Array.ConvertAll(controls, control => control.Renumbered(k => leading[k])) };

        ControlFit Fitter(int terms, Term[]? guess) => new((int)(terms / Math.Sqrt(components)), pilot.Cancellation) { Guess = guess };

        Polynomial[] Fit(int most, Func<FitData, int, Polynomial> fit)
        {
            double share = Math.Min(1, (double)most / bulk.Sum(sample => sample.Count));
            using var data =
                new FitData([.. bulk.Select(own => own with { Used = (int)Math.Ceiling(share * own.Count) }), .. tails], form.IsNormal);
            return Array.ConvertAll(all, c => fit(data, c));
        }
    }

    public override bool LearnsFrom(BatchShape batch, TuningData? tuning) =>
        RunFit.Suits(batch) && tuning?.Form.Strata(tuning.Points) is null;

    public override FoldControl? Learn(Fold fold, CancellationToken cancellation) => new RunFit(fold.Plan, cancellation).Of(fold);

    public override IEnumerable<string> Describe(TuningData tuning)
    {
        if (tuning.Controls.All(control => control.IsConstant)) yield break;
        string ridge = tuning.Controls.Any(control => control.Inner.Length > 0) ? "a function of one sum, and " : "";
        int links = tuning.Controls.Max(control => control.Links.Length), terms = tuning.Controls.Max(control => control.Terms.Length);
        string chain = links == 0 ? "" : $"a chain of {TuningSummary.Count(links, "link")}, and ";
        yield return $"control variate: {ridge}{chain}a polynomial of {TuningSummary.Count(terms, "term")}";
    }
}
