using LatticeGen.Core;

namespace LatticeGen;

/// <summary>One level's runs, each larger than the last, and pooled with weights that depend on their sizes alone.</summary>
internal sealed class LevelRuns
{
    /// <summary>A level's variance is taken to fall with this power of its size.</summary>
    public const double Rate = 2;

    private readonly int index;
    private readonly Func<double> largestMean;
    private Estimate? pooled;
    private double weight;
    private int runs;

    public LevelRuns(IntegrationLevel level, int index, Func<double> largestMean)
    {
        if (level.Integrand is null) throw Require.Invalid("levels", $"Level {index} has no integrand.");
        if (level.Cost is not (> 0 and <= double.MaxValue))
            throw Require.OutOfRange("levels", $"The cost of level {index} must be positive and finite, but is {level.Cost}.");
        if (level.Dimension < 1 || (level.Rule?.Dimension ?? level.Dimension) != level.Dimension
            || (level.Measure?.Dimension ?? level.Dimension) != level.Dimension)
        {
            throw Require.Invalid(
                "levels",
                $"Level {index} has the dimension {level.Dimension}. That must be at least 1, and equal to that of its measure and of its rule.");
        }

        (Level, this.index, this.largestMean) = (level, index, largestMean);
    }

    public IntegrationLevel Level { get; }

    /// <summary>A level that has given only zeros may still have rare values, as large as the sum, and gets an error for them.</summary>
    public Estimate Estimate =>
        pooled is { Value: 0, StandardError: 0 } ? pooled with { StandardError = largestMean() / pooled.Evaluations } : pooled!;

    /// <summary>The evaluations of the last run.</summary>
    public long Size { get; private set; }

    /// <summary>The variance that work is shared out by. It allows for skew, and doubts a level that few points carry.</summary>
    public double Variance => Math.Pow(Estimate.StandardError * Estimate.Verdict.Widening * (IsBlind ? 2 : 1), 2);

    public bool IsBlind => (Estimate.Warnings & Assessment.Blind) != 0;

    /// <summary>The fewest evaluations that a run can have.</summary>
    public long Least(IntegrationOptions options) =>
        Level.Rule is null ? 4L * Replications(options) : SamplingPlan.Cost(Level.Rule, Replications(options));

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
            CheckpointPath = options.CheckpointPath is string path ? FormattableString.Invariant($"{path}.{index}-{runs}") : null,
        };
        Estimate run = Level.Rule is null
            ? Integrator.Integrate(Level.Dimension, Level.Integrand, options, cancellation)
            : OnRule(Level.Rule, options, cancellation);
        double added = Math.Pow(run.Evaluations, Rate), share = added / (weight += added);
        pooled = pooled is null ? run : run with
        {
            Value = pooled.Value + share * (run.Value - pooled.Value),
            StandardError = double.Hypot((1 - share) * pooled.StandardError, share * run.StandardError),
            Evaluations = pooled.Evaluations + run.Evaluations,
        };
        (runs, Size) = (runs + 1, evaluations);
        return run;
    }

    private static int Replications(IntegrationOptions options) => options.GivenReplications ?? Integrator.UsualReplications;

    private Estimate OnRule(PointSource rule, IntegrationOptions options, CancellationToken cancellation)
    {
        long budget = options.MaxEvaluations!.Value;
        while (2 * SamplingPlan.Cost(rule, Replications(options)) <= budget && rule.Doubled() is { } larger) rule = larger;
        int replications = (int)Math.Min(budget / SamplingPlan.Cost(rule, 1), 1 << 24);
        return rule.Integrate(Level.Integrand, options with { Replications = replications }, cancellation);
    }
}
