using LatticeGen.Core;

namespace LatticeGen;

/// <summary>How large a level's values and its mean may be, going by it and its neighbours.</summary>
internal readonly record struct Neighbourhood(double ValueSize, double Mean);

/// <summary>One level's runs, each larger than the last, and pooled with weights that depend on their sizes alone.</summary>
internal sealed class LevelRuns
{
    /// <summary>A level's variance is taken to fall with this power of its size.</summary>
    public const double Rate = 2;

    // A pilot gets a small share of a run. It sees enough rare values only in one this many times as large as the last that saw few.
    private const int BeyondBlind = 128;

    // A first run has so many points for each replication. With fewer, a difference that is seldom other than 0 is not seen.
    private const int FirstPoints = 16;

    // Small lattices often all count a step alike, and are all wrong by up to one value. Only larger runs count as exact.
    private const int LeastExact = 4096;

    // As in Giles's driver, a level's mean is taken to be at least a share of its neighbours'. But where that would have given
    // more than so many values, a run would have met some, at odds of 3,000 to 1.
    private const double OfNeighbours = 0.5, MostMissed = 8;

    private readonly int index;
    private readonly Func<Neighbourhood> around;
    private Estimate? pooled;
    private double weight, largest;
    private long inZeros, blindSize;
    private int runs;

    /// <param name="level">As the caller gave it.</param>
    /// <param name="index">Its number.</param>
    /// <param name="around">What the levels around it have shown so far.</param>
    public LevelRuns(IntegrationLevel level, int index, Func<Neighbourhood> around)
    {
        if (level.Integrand is null) throw Require.Invalid("levels", $"Level {index} has no integrand.");
        if (level.Cost is not (> 0 and <= double.MaxValue))
            throw Require.OutOfRange("levels", $"The cost of level {index} must be positive and finite, but is {level.Cost}.");
        if (level.Dimension < 1 || (level.Rule?.Dimension ?? level.Dimension) != level.Dimension
            || (level.Measure?.Dimension ?? level.Dimension) != level.Dimension)
        {
            throw Require.Invalid(
                "levels",
                $"Level {index} has the dimension {level.Dimension}. That must be at least 1, and equal to its measure's and its rule's.");
        }

        (Level, this.index, this.around) = (level, index, around);
    }

    public IntegrationLevel Level { get; }

    /// <summary>Where few values or none carry the level, its spread says little, and its neighbours put a floor under its error.</summary>
    public Estimate Estimate => IsBlind ? pooled! with { StandardError = double.Hypot(pooled.StandardError, Floor()) } : pooled!;

    /// <summary>The size of its mean, as sampled.</summary>
    public double Mean => Math.Abs(pooled?.Value ?? 0);

    /// <summary>The largest value of the first run with any. Tuning weights them down, but rare ones must make up the mean.</summary>
    public double ValueSize => Math.Max(largest, Mean * inZeros);

    public bool HasOnlyZeros => largest == 0 && Mean == 0;

    /// <summary>The evaluations of the last run.</summary>
    public long Size { get; private set; }

    /// <summary>The variance that work is shared out by. It allows for skew.</summary>
    public double Variance => Math.Pow(Estimate.StandardError * Estimate.Verdict.Widening, 2);

    public bool IsBlind => (pooled!.Warnings & (Assessment.Blind | EstimateWarnings.OnlyZeros)) != 0;

    // A pilot that sees a handful of rare differences learns their noise, and steers the run away from the others.
    private bool IsPlain => index > 0 && Level.Rule is null && Size < BeyondBlind * blindSize;

    /// <summary>The fewest evaluations that a run can have.</summary>
    public long Least(IntegrationOptions options) =>
        Level.Rule is null ? 4L * Replications(options) : SamplingPlan.Cost(Level.Rule, Replications(options));

    /// <summary>The evaluations of a first run, where the budget allows.</summary>
    public long First(IntegrationOptions options) => Math.Max(Least(options), (long)FirstPoints * Replications(options));

    /// <summary>The budget in the checkpoint of the next run, or 0 where there is none.</summary>
    public long StoredSize(IntegrationOptions options) =>
        PathOf(options) is string path ? BudgetIn(StoredRun.Description(options.Processes, path)) : 0;

    /// <summary>
    /// Runs with at most so many evaluations. The very first run has the caller's seed, or finds one, and the others follow from it.
    /// </summary>
    public Estimate Run(long evaluations, IntegrationOptions options, CancellationToken cancellation)
    {
        bool isFirst = index == 0 && runs == 0;
        options = options with
        {
            Seed = isFirst ? options.Seed : (long)(new RandomStream(options.Seed!.Value, Purpose.Level, index, runs).NextBits() >> 11),
            Measure = Level.Measure,
            AbsoluteTolerance = null,
            RelativeTolerance = null,
            MaxEvaluations = evaluations,
            CheckpointPath = PathOf(options),
        };
        Estimate run = Level.Rule is not null ? OnRule(Level.Rule, options, cancellation)
            : IsPlain ? OnRule(Plain(options), options with { Periodization = options.Periodization ?? Periodization.Tent }, cancellation)
            : Integrator.Integrate(Level.Dimension, Level.Integrand, options, cancellation);
        if (evaluations < LeastExact && run.Spread <= run.Verdict.Rounding)
            run = run with { StandardError = run.Verdict.Largest / run.Evaluations };
        double added = Math.Pow(run.Evaluations, Rate), share = added / (weight += added);
        pooled = pooled is null ? run : run with
        {
            Value = pooled.Value + share * (run.Value - pooled.Value),
            StandardError = double.Hypot((1 - share) * pooled.StandardError, share * run.StandardError),
            Evaluations = pooled.Evaluations + run.Evaluations,
        };
        if (largest == 0) largest = run.Verdict.Largest;
        if (HasOnlyZeros) inZeros = pooled.Evaluations;
        if (IsBlind) blindSize = evaluations;
        (runs, Size) = (runs + 1, evaluations);
        return run;
    }

    private static int Replications(IntegrationOptions options) => options.GivenReplications ?? Integrator.UsualReplications;

    private static long BudgetIn(string[] description) =>
        Array.Find(description, line => line.StartsWith("tolerances: ", StringComparison.Ordinal)) is string tolerances
            && NumberText.TryParse(tolerances.Split(' ')[^1], out long budget) ? budget : 0;

    // Values of the size s that are rare enough to give the mean m have the variance s m, and one more of them adds s / n.
    private double Floor()
    {
        (double size, double near) = around();
        double one = size / pooled!.Evaluations, expected = Math.Max(Mean, Math.Min(OfNeighbours * near, MostMissed * one));
        return Math.Sqrt(one) * Math.Sqrt(one + expected);
    }

    private string? PathOf(IntegrationOptions options) =>
        options.CheckpointPath is string path ? FormattableString.Invariant($"{path}.{index}-{runs}{(IsPlain ? "-plain" : "")}") : null;

    private PointSource Plain(IntegrationOptions options) =>
        BoxRule.Padded(Level.Dimension, options.MaxEvaluations!.Value / Replications(options));

    private Estimate OnRule(PointSource rule, IntegrationOptions options, CancellationToken cancellation)
    {
        long budget = options.MaxEvaluations!.Value;
        while (2 * SamplingPlan.Cost(rule, Replications(options)) <= budget && rule.Doubled() is { } larger) rule = larger;
        int replications = (int)Math.Min(budget / SamplingPlan.Cost(rule, 1), 1 << 24);
        return rule.Integrate(Level.Integrand, options with { Replications = replications }, cancellation);
    }
}
