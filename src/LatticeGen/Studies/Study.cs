namespace LatticeGen;

/// <summary>
/// A costly model with its uncertain inputs. Calls are made one point at a time, many at once, and each answer is kept in a journal.
/// </summary>
/// <remarks>
/// A question takes <see cref="IntegrationOptions"/> with a tolerance or a budget. Its effort is <see cref="Effort.Thorough"/> unless
/// they say otherwise. <see cref="IntegrationOptions.Processes"/> share the calls, and <see cref="IntegrationOptions.Label"/> stands
/// for a delegate's code in the journal. No result depends on the jobs, the processes or the order of answers.
/// </remarks>
public sealed class Study(Inputs inputs, Model model)
{
    private readonly Inputs inputs = inputs ?? throw new ArgumentNullException(nameof(inputs));
    private readonly Model model = model ?? throw new ArgumentNullException(nameof(model));

    /// <summary>A CSV file with every call. A study that finds it there goes on from it. With none, nothing is kept.</summary>
    public string? JournalPath { get; init; }

    /// <summary>The calls in flight on each process, 1 to 4,096; 1 by default.</summary>
    public int Jobs { get; init; } = 1;

    /// <summary>A call that takes longer is ended, and has failed. At most 49 days; none by default.</summary>
    public TimeSpan? Timeout { get; init; }

    /// <summary>
    /// The most rounds, where a round is the points that are needed before the next can be chosen. Fewer keep more jobs busy, and
    /// more let the pilot learn more.
    /// </summary>
    public int? MaxRounds { get; init; }

    /// <summary>Go on with a journal although the model has changed, as after a repair that leaves its earlier answers right.</summary>
    public bool AcceptChangedModel { get; init; }

    /// <summary>Receives up to ten reports a second, from one thread at a time.</summary>
    public IProgress<StudyProgress>? Progress { get; init; }

    /// <summary>Estimates the mean of every output.</summary>
    /// <param name="options">With a tolerance or a budget.</param>
    /// <param name="cancellationToken">Ends the calls in flight. Those that have finished are in the journal.</param>
    /// <exception cref="ModelFailedException">A call failed, and <see cref="IntegrationOptions.OnFailure"/> says to stop.</exception>
    /// <exception cref="InvalidDataException">The journal is damaged, or of another study.</exception>
    /// <exception cref="IOException">The journal cannot be written, or another run has it.</exception>
    public Task<StudyResult> MeansAsync(IntegrationOptions options, CancellationToken cancellationToken = default) =>
        AskAsync(new MeansQuestion(), options, cancellationToken);

    /// <summary>
    /// Estimates the means, and the <see cref="StudyResult.Distributions"/> as <see cref="Uncertainty"/> does. After
    /// <see cref="MeansAsync"/> with the same journal and options, it makes no call.
    /// </summary>
    /// <inheritdoc cref="MeansAsync" path="/param|/exception"/>
    public Task<StudyResult> PropagateAsync(IntegrationOptions options, CancellationToken cancellationToken = default) =>
        AskAsync(new DistributionQuestion(), options, cancellationToken);

    /// <summary>Estimates one far quantile of an output, as <see cref="Uncertainty.Quantile"/> does.</summary>
    /// <param name="output">Its name, or null for the only one.</param>
    /// <param name="level">From 1e-15 to 1 - 1e-15.</param>
    /// <param name="options">With a tolerance or a budget. Failed calls cannot be skipped.</param>
    /// <param name="cancellationToken">Ends the calls in flight. Those that have finished are in the journal.</param>
    /// <inheritdoc cref="MeansAsync" path="/exception"/>
    public Task<StudyResult> QuantileAsync(
        string? output, double level, IntegrationOptions options, CancellationToken cancellationToken = default) =>
            AskAsync(new FarQuestion(output, FarFigure.Quantile(level)), options, cancellationToken);

    /// <summary>Estimates the mean of an output's largest values, as <see cref="Uncertainty.ExpectedShortfall"/> does.</summary>
    /// <inheritdoc cref="QuantileAsync" path="/param|/exception"/>
    public Task<StudyResult> ExpectedShortfallAsync(
        string? output, double level, IntegrationOptions options, CancellationToken cancellationToken = default) =>
            AskAsync(new FarQuestion(output, FarFigure.Shortfall(level)), options, cancellationToken);

    /// <summary>Estimates the probability that an output is at or below a threshold, as <see cref="Reliability"/> does.</summary>
    /// <param name="output">Its name, or null for the only one. It may be infinite.</param>
    /// <param name="threshold">Where failure begins.</param>
    /// <param name="options">With a tolerance or a budget.</param>
    /// <param name="cancellationToken">Ends the calls in flight. Those that have finished are in the journal.</param>
    /// <inheritdoc cref="MeansAsync" path="/exception"/>
    public Task<StudyResult> FailureProbabilityAsync(
        string? output, double threshold, IntegrationOptions options, CancellationToken cancellationToken = default) =>
            AskAsync(new FailureQuestion(output, threshold), options, cancellationToken);

    /// <summary>Estimates the Sobol' indices of every output, as <see cref="Sensitivity"/> does, and its mean.</summary>
    /// <remarks>The inputs must be independent. The outputs times one more than the inputs must be below 50,000.</remarks>
    /// <param name="options">With a budget of calls, or a tolerance on the half-width of every index.</param>
    /// <param name="cancellationToken">Ends the calls in flight. Those that have finished are in the journal.</param>
    /// <inheritdoc cref="MeansAsync" path="/exception"/>
    public Task<StudyResult> SensitivityAsync(IntegrationOptions options, CancellationToken cancellationToken = default) =>
        AskAsync(new SensitivityQuestion(inputs), options, cancellationToken);

    // The planner computes between rounds and waits during them, so it gets a thread of its own.
    internal Task<StudyResult> AskAsync(Question question, IntegrationOptions options, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(options);
        var collective = new Collective(options.Processes);
        return Task.Factory.StartNew(
            () => collective.Guard(() => Ask(question, options, collective, cancellation)),
            CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    private StudyResult Ask(Question question, IntegrationOptions given, Collective collective, CancellationToken cancellation)
    {
        Check(question, given);
        IntegrationOptions options = StudyLimits.Complete(given, inputs, model.Outputs?.Length ?? 1);
        ICaller? caller = model.Start(inputs, Timeout);
        JournalFile? file = null;
        try
        {
            Journal journal =
                new JournalOpening(JournalPath, inputs, model, given.Label, given.Seed, AcceptChangedModel).Open(collective, ref file);
            Dispatcher? dispatcher = caller is null ? null : new(caller, Jobs, Timeout, collective, cancellation);
            var run = new StudyRun(journal, inputs, question, options with { Seed = journal.Identity.Seed }, dispatcher)
            {
                Limits = StudyLimits.Rounds(MaxRounds, options, question, model.IsByHand),
                Progress = Progress,
            };
            StudyResult result = run.Answer(cancellation);
            caller?.FinishAsync(cancellation).GetAwaiter().GetResult();

            // A process whose last work failed meets the others here.
            collective.Step(() => []);
            return result;
        }
        finally
        {
            file?.Dispose();
            caller?.DisposeAsync().AsTask().GetAwaiter().GetResult();
        }
    }

    private void Check(Question question, IntegrationOptions options)
    {
        Require.InRange(Jobs, 1, StudyLimits.MostJobs, nameof(Jobs));
        Require.InRange(MaxRounds ?? 1, 1, int.MaxValue, nameof(MaxRounds));
        if (Timeout <= TimeSpan.Zero || Timeout > StudyLimits.LongestTimeout)
            throw Require.OutOfRange(nameof(Timeout), $"A timeout must be positive and at most 49 days, but is {Timeout}.");
        if (model.IsByHand && JournalPath is null)
            throw Require.Invalid(nameof(JournalPath), $"With no model to call, a study needs a journal to write its points into.");
        options.Check(inputs.Count, maxReplications: 1 << 16);
        question.Check(options, limitsRounds: model.IsByHand || MaxRounds is not null);
        if (model.Outputs is null) return;
        ColumnNames.Check(inputs.Names.Concat(model.Outputs), "outputs");
        question.Bind(model.Outputs);
    }
}
