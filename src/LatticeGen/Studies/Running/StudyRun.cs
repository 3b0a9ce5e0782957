namespace LatticeGen;

/// <summary>One question, put to one study whose journal is open.</summary>
internal sealed class StudyRun
{
    private readonly Inputs inputs;

    public StudyRun(Journal journal, Inputs inputs, Question question, IntegrationOptions options, Dispatcher? dispatcher)
    {
        (Journal, this.inputs, Question, Options, Dispatcher) = (journal, inputs, question, options, dispatcher);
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
                estimates = Array.ConvertAll(estimates, estimate => estimate.After(result.Failed));
                return result with
                {
                    Names = Question.Names,
                    Estimates = estimates,
                    Distributions = schedule.Batch.Distributions(Journal.Identity.Outputs, estimates),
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
        return new(inputs)
        {
            Quantity = Question.Quantity,
            Seed = Options.Seed!.Value,
            Calls = Journal.Rows.Count(row => row.IsNew),
            FailedCalls = [.. Ledger.FailedCalls],
            Notes = [.. new[] { Journal.Note, Plans.Note }.OfType<string>()],
        };
    }
}
