using LatticeGen.Core;

namespace LatticeGen;

/// <summary>
/// At thorough effort: the planner's whole contest, held on a model of what the pilot has seen. Its trials and gradients
/// then cost no call of the integrand, so it can afford many more of them. The winner challenges the holder like any other plan.
/// </summary>
internal sealed class Rehearsal : Mechanism
{
    // The job that it plans for, which sets the size of its trials.
    private const int LeastJob = 1 << 15;

    // A model that leaves more than this share of the variance would mislead.
    private const double MostLeft = 0.3;

    public override IEnumerable<TuningData> Propose(Survey survey)
    {
        if (survey.Pilot.Effort != Effort.Thorough || !survey.MayRisk() || Train(survey) is not { } model) yield break;
        Findings findings = Plan(survey.Pilot, model);
        TuningData plan = findings.Tuning;
        survey.KnowShares(plan.Form, findings.Shares);
        yield return plan with { Controls = [], Points = plan.Form.Strata(plan.Points) is null ? 0 : survey.Holder.Tuning.Points };
    }

    private static Findings Plan(Pilot pilot, Surrogate model)
    {
        var options = new IntegrationOptions
        {
            Seed = pilot.FreshSeed(),
            Measure = pilot.MeasureIsNormal ? Measure.Gaussian(pilot.Dimension) : null,
            Periodization = pilot.Periodization,
            MaxThreads = pilot.Threads,
        };
        Session session = Session.Open(() => model, options, _ => { }, pilot.Cancellation);
        session.Agree(() => "", () => []);
        long job = Math.Max(LeastJob, pilot.Budget.Job);
        Budget budget = pilot.Budget with { Job = job, Allowance = Budget.AllowanceFor(job) };

        // A polynomial is better fitted to the integrand itself.
        return Planner.Plan(new(session, pilot.Dimension, budget), [.. MechanismTable.All.Where(mechanism => mechanism is not Control)]);
    }

    // Every fourth point is held back.
    private static Surrogate? Train(Survey survey)
    {
        TrainingSet[] seen = survey.Pilot.TrainingSets();
        if (seen.Length == 0) return null;
        TrainingSet Part(TrainingSet set, bool isHeld) =>
            set with { Weights = [.. set.Weights.Select((weight, i) => i % 4 == 0 == isHeld ? weight : 0)] };
        TrainingSet[] held = Array.ConvertAll(seen, set => Part(set, isHeld: true));
        int inputs = ModelData.Inputs(survey.Pilot.Dimension, survey.Pilot.MeasureIsNormal);
        TrainingSet[] taught = Array.ConvertAll(seen, set => Part(set, isHeld: false));
        if (Training.Fit(taught, held, inputs, survey.Pilot.FreshSeed(), survey.Pilot.Cancellation) is not { } model) return null;
        double[][][] misses = Array.ConvertAll(held, model.Misses);
        double Left(int c) => Dense.Deviation([.. misses.SelectMany(own => own[c])])
            / Dense.Deviation([.. held.SelectMany(set => Dense.Product(set.Values[c], set.Weights))]);
        return Enumerable.Range(0, model.Components).Select(Left).Any(left => left * left > MostLeft) ? null : model;
    }
}
