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

    /// <summary>Each of the form's variables' share of the variance. A milestone does not keep them.</summary>
    public double[] Shares { get; init; } = [];
}

/// <summary>The plain lattice holds the title, and each mechanism in turn may challenge the holder on fresh points.</summary>
internal static class Planner
{
    public static Findings Plan(Pilot pilot, IReadOnlyList<Mechanism> mechanisms)
    {
        var survey = new Survey(pilot);
        TuningData Completed(TuningData plan) => mechanisms.Aggregate(plan, (sofar, mechanism) => mechanism.Complete(survey, sofar));
        if (!pilot.Budget.AllowsTrials)
        {
            survey.Reading.FindScale(pilot, survey.Plain);
            return new(Finished(Completed(survey.Plain), survey), [], pilot.Budget.FinalPoints, survey.Reading.LogShift);
        }

        survey.Begin(Completed(survey.Plain));
        try
        {
            foreach (Mechanism mechanism in mechanisms) Challenge(survey, mechanism, Completed);
        }
        catch (OutOfRoundsException)
        {
            // The holder keeps the title.
        }

        Trial winner = survey.Holder;
        TuningData tuning = Completed(winner.Plan) with { Rate = Math.Round(winner.Rate, 1) };
        return new(Finished(tuning, survey), winner.Errors, winner.Sample.Count, survey.Reading.LogShift)
        {
            Warnings = survey.Warnings,
            Shares = survey.Shares(tuning.Form),
        };
    }

    private static void Challenge(Survey survey, Mechanism mechanism, Func<TuningData, TuningData> completed)
    {
        Pilot pilot = survey.Pilot;
        int points = Math.Max(pilot.Budget.FinalPoints, pilot.Budget.TrialPoints);
        foreach (TuningData proposal in mechanism.Propose(survey).TakeWhile(_ => pilot.Left >= pilot.Budget.TrialPoints))
        {
            Trial challenger = survey.Try(completed(proposal));
            if (Judgement.Beats(challenger, survey.Holder, survey.Reading, points, mechanism.HasProof)) survey.Crown(challenger);
        }

        survey.WriteOff();
    }

    private static TuningData Finished(TuningData tuning, Survey survey) => tuning with
    {
        Offsets = survey.Pilot.Watch.IsWhole ? survey.Reading.Offsets : new double[survey.Pilot.Watch.Components],
        Regions = survey.Regions,
        PilotEvaluations = survey.Pilot.Evaluations,
    };
}
