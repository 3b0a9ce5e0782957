namespace LatticeGen;

/// <summary>One question, put to one study whose journal is open.</summary>
internal sealed class StudyRun
{
    public StudyRun(Journal journal, Inputs inputs, Question question, IntegrationOptions options, Dispatcher? dispatcher)
    {
        (Journal, Question, Options, Dispatcher) = (journal, question, options, dispatcher);
        Ledger = new(journal, inputs, question, options.OnFailure, canCall: dispatcher is not null);
        Plans = new(journal, question, options);
    }

    public Journal Journal { get; }

    public Question Question { get; }

    /// <summary>With the study's measure, seed and budget.</summary>
    public IntegrationOptions Options { get; }

    /// <summary>Null where the calls are made by hand.</summary>
    public Dispatcher? Dispatcher { get; }

    public Ledger Ledger { get; }

    public PlanBook Plans { get; }

    public required RoundLimits Limits { get; init; }

    public required IProgress<StudyProgress>? Progress { get; init; }

    public StudyResult Answer(CancellationToken cancellation)
    {
        while (true)
        {
            var schedule = new StudySchedule(this);
            try
            {
                IntegrationOptions options = Options with { Schedule = schedule };
                Estimate[] estimates = Question.Answer(options.Measure!.Dimension, schedule, options, cancellation);
                Journal.Request([]);
                StudyResult result = Result();
                return result with
                {
                    Names = Question.Names,
                    Estimates = Array.ConvertAll(estimates, estimate => estimate.After(result.Failed)),
                    Sensitivities = [.. Question.Sensitivities.Select(indices => indices.After(result.Failed))],
                    Evaluations = estimates[0].Evaluations,
                    Reused = estimates[0].Evaluations - schedule.Fresh,
                };
            }
            catch (PendingCallsException needed)
            {
                return Result() with { Pending = needed.Pending, RoundsLeft = needed.RoundsLeft };
            }
            catch (OutputsLearnedException)
            {
                // The next attempt finds the first round's answers in the journal.
            }
        }
    }

    private StudyResult Result()
    {
        Journal.Tidy();
        return new()
        {
            Seed = Options.Seed!.Value,
            Calls = Journal.Rows.Count(row => row.IsNew),
            Failed = Ledger.Failed,
            Notes = [.. new[] { Journal.Note, Plans.Note }.OfType<string>()],
        };
    }
}
