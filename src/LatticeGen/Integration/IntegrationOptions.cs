using LatticeGen.Core;

namespace LatticeGen;

/// <summary>How to integrate. Every option works with every source.</summary>
public sealed record IntegrationOptions
{
    private const long MostMinEvaluations = 1_000_000_000_000_000;

    /// <summary>
    /// The number of independent replications; 32 by default, because with fewer a skewed integrand's interval covers
    /// too seldom. One gives no error estimate. With a tolerance this is the size of a first batch, and the result
    /// has at least twice as many where the budget allows. <see cref="Integrator"/> chooses it where it is not set.
    /// </summary>
    public int Replications
    {
        get => GivenReplications ?? 32;
        init => GivenReplications = value;
    }

    /// <summary>
    /// Decides every random choice; 0 is a seed like any other. With none, a fresh one is drawn and recorded in the result.
    /// </summary>
    public long? Seed { get; init; }

    /// <summary>
    /// Whether lattices are shifted at random; true by default. Unshifted estimates are biased, and their spread
    /// says nothing of that bias, so the result then claims no error estimate.
    /// </summary>
    public bool RandomShift { get; init; } = true;

    /// <summary>A transform for integrands that are not periodic, applied before the measure. None by default.</summary>
    public Periodization? Periodization { get; init; }

    /// <summary>What to integrate against. The unit cube by default.</summary>
    public Measure? Measure { get; init; }

    /// <summary>
    /// The number of leading normal variables whose tails are damped; 0 by default. Set it to the few that matter most
    /// where the integrand grows with them, as a price or a lognormal coefficient does.
    /// </summary>
    public int DampedTails { get; init; }

    /// <summary>The level of the result's interval and of the tolerances; 0.95 by default.</summary>
    public double ConfidenceLevel { get; init; } = 0.95;

    /// <summary>Go on until every component's interval has at most this half-width, or meets the relative tolerance.</summary>
    public double? AbsoluteTolerance { get; init; }

    /// <summary>Go on until every component's half-width is at most this share of its value, or meets the absolute tolerance.</summary>
    public double? RelativeTolerance { get; init; }

    /// <summary>The most evaluations to spend. With a tolerance the default is 100,000,000, or two first batches if that is more.</summary>
    public long? MaxEvaluations { get; init; }

    /// <summary>
    /// The least evaluations to spend, however well the first ones agree; 0 by default. A run of n cannot have seen what covers
    /// less than about 3 / n of the domain.
    /// </summary>
    public long MinEvaluations { get; init; }

    /// <summary>
    /// What <see cref="Integrator"/> may compute to save evaluations; <see cref="Effort.Usual"/> by default. It is not a
    /// measured time, so a seed keeps its result. A rule of your own learns nothing, and ignores it.
    /// </summary>
    public Effort Effort
    {
        get => GivenEffort ?? Effort.Usual;
        init => GivenEffort = value;
    }

    /// <summary>What to do about a call that throws or is not finite; <see cref="FailurePolicy.Stop"/> by default.</summary>
    public FailurePolicy OnFailure { get; init; } = FailurePolicy.Stop;

    /// <summary>The most threads that call the integrand at once; 1, the caller's own, by default. No result depends on it.</summary>
    public int MaxThreads { get; init; } = 1;

    /// <summary>Receives reports as the run goes, from one thread at a time.</summary>
    public IProgress<IntegrationProgress>? Progress { get; init; }

    /// <summary>
    /// Processes that share the run, such as MPI ranks. All make the same call, and all get the bits that one alone would.
    /// </summary>
    public IProcessGroup? Processes { get; init; }

    /// <summary>A file that keeps finished work. A run that finds it there resumes from it, to the same bits.</summary>
    public string? CheckpointPath { get; init; }

    /// <summary>The time between writes of the checkpoint; 30 seconds by default.</summary>
    public TimeSpan CheckpointInterval { get; init; } = TimeSpan.FromSeconds(30);

    /// <summary>Text that stands for the integrand's own parameters. Processes and checkpoints must agree on it.</summary>
    public string? Label { get; init; }

    internal bool HasTolerance => AbsoluteTolerance is not null || RelativeTolerance is not null;

    internal int? GivenReplications { get; private init; }

    internal Effort? GivenEffort { get; private init; }

    /// <summary>Set once the integrand's calls are under <see cref="OnFailure"/>.</summary>
    internal CallGuard? Guard { get; init; }

    /// <summary>Set where the integrand only looks up values that are computed a round at a time.</summary>
    internal ISchedule? Schedule { get; init; }

    /// <summary>The independent places that one evaluation looks at. A tolerance's least sizes are counted in those.</summary>
    internal int Breadth { get; init; } = 1;

    /// <summary>Where the tolerances are on something else than each component: from the estimates to the components' own.</summary>
    internal Func<Estimate[], double[]>? ToleranceShares { get; init; }

    /// <summary>What is reported in place of the components, if anything.</summary>
    internal Summary? Summary { get; init; }

    internal double[] Tolerances(Estimate[] estimates) =>
        ToleranceShares?.Invoke(estimates) ?? Array.ConvertAll(estimates, estimate => Tolerance(estimate.Value));

    /// <summary>The tolerance of a component with this value.</summary>
    internal double Tolerance(double value) => Math.Max(AbsoluteTolerance ?? 0, (RelativeTolerance ?? 0) * Math.Abs(value));

    internal void Check(int dimension, int maxReplications)
    {
        Require.InRange(Replications, 1, maxReplications, nameof(Replications));
        Require.InRange(MaxThreads, 1, int.MaxValue, nameof(MaxThreads));
        Require.Level(ConfidenceLevel, nameof(ConfidenceLevel));
        if (!Enum.IsDefined(Effort)) throw Require.OutOfRange(nameof(Effort), $"Effort must be Usual or Thorough, but is {Effort}.");
        ArgumentNullException.ThrowIfNull(OnFailure);
        if (Measure is not null && Measure.Dimension != dimension)
        {
            throw Require.Invalid(
                nameof(Measure),
                $"The measure has {Measure.Dimension} variables, but d is {dimension}. Make them equal; PadTo extends a source.");
        }

        Require.InRange(DampedTails, 0, dimension, nameof(DampedTails));
        if (DampedTails > 0 && Measure is not { TakesNormals: true })
            throw Require.Invalid(nameof(DampedTails), $"DampedTails needs a Gaussian or Brownian measure.");
        if (CheckpointInterval < TimeSpan.Zero)
            throw Require.OutOfRange(nameof(CheckpointInterval), $"CheckpointInterval must not be negative, but is {CheckpointInterval}.");
        if (CheckpointPath is not null) ArgumentException.ThrowIfNullOrWhiteSpace(CheckpointPath);
        if (MinEvaluations < 0 || MinEvaluations > (MaxEvaluations ?? MostMinEvaluations) && MinEvaluations > 0)
        {
            string most = MaxEvaluations is null ? "10^15" : "MaxEvaluations";
            throw Require.OutOfRange(nameof(MinEvaluations), $"MinEvaluations must lie between 0 and {most}, but is {MinEvaluations}.");
        }

        if (HasTolerance) CheckTolerances();
    }

    /// <summary>Everything that decides the result but the seed, a line each. Checkpoints hold it: never reword it.</summary>
    internal string[] Describe(string source, int components) =>
    [
        "source: " + source,
        "components: " + NumberText.Of(components),
        "replications: " + NumberText.Of(Replications),
        "random shift: " + RandomShift,
        "periodization: " + Periodization,
        "measure: " + Measure?.Describe(),
        FormattableString.Invariant($"confidence level: {ConfidenceLevel}"),
        FormattableString.Invariant($"tolerances: absolute {AbsoluteTolerance}, relative {RelativeTolerance}, within {MaxEvaluations}"),
        "label: " + Label,
        .. DampedTails == 0 ? [] : (string[])["damped tails: " + NumberText.Of(DampedTails)],
        .. MinEvaluations == 0 ? [] : (string[])["least evaluations: " + NumberText.Of(MinEvaluations)],
        .. Effort == Effort.Usual ? [] : (string[])["effort: " + Effort],
        .. OnFailure.Stops ? [] : (string[])["on failure: " + OnFailure],
    ];

    private void CheckTolerances()
    {
        foreach ((string name, double? value) in new[] { (nameof(AbsoluteTolerance), AbsoluteTolerance),
            (nameof(RelativeTolerance), RelativeTolerance) })
        {
            if (value is not (null or (>= 0 and <= double.MaxValue)))
                throw Require.OutOfRange(name, $"{name} must be finite and at least 0, but is {value}.");
        }

        if (!(AbsoluteTolerance > 0 || RelativeTolerance > 0))
        {
            throw Require.OutOfRange(
                AbsoluteTolerance is null ? nameof(RelativeTolerance) : nameof(AbsoluteTolerance),
                $"At least one tolerance must be greater than 0.");
        }

        if (Replications < 2)
        {
            throw Require.OutOfRange(
                nameof(Replications), $"A tolerance needs an error estimate, so Replications must be at least 2, but is {Replications}.");
        }

        if (!RandomShift) throw Require.Invalid(nameof(RandomShift), $"A tolerance needs an error estimate, so RandomShift must be on.");
    }
}
