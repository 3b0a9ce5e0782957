using LatticeGen.Core;

namespace LatticeGen;

/// <summary>Decides which level to run next, and how large, so that bias and variance meet the tolerance at the least cost.</summary>
internal sealed class MultilevelRun(Func<int, IntegrationLevel?> source, IntegrationOptions options, CancellationToken cancellation)
{
    private const int FirstLevels = 3, MostLevels = 40, MostStalled = 7;

    // A run is this many times the one before. Small steps would repeat work, and large ones trust the forecast too far.
    private const double LeastGrowth = 2, MostGrowth = 4;

    // The bias may have this share of the tolerance, which is half of its square.
    private static readonly double BiasShare = Math.Sqrt(0.5);

    private readonly List<LevelRuns> levels = [];
    private double unit, spent, largestMean;
    private bool mayAdd = true;

    private double Left => (options.MaxEvaluations ?? SamplingPlan.DefaultBudget) - spent;

    private double Tolerance => options.Tolerance(levels.Sum(level => level.Estimate.Value));

    private double Variance => levels.Sum(level => level.Variance);

    private LevelDecay Decay => LevelDecay.Of(levels.Select(level => level.Estimate));

    public MultilevelEstimate Execute()
    {
        Begin();
        while (true)
        {
            (double bias, bool isResolved) = Decay;
            double goal = Tolerance * Tolerance - Math.Pow(Math.Min(bias, BiasShare * Tolerance), 2);
            bool isBiased = bias > BiasShare * Tolerance, isNoisy = Variance > goal;
            if (isBiased && isResolved && double.IsInfinity(bias) && levels.Count >= MostStalled) break;

            // Levels come first where that is sure, since each takes its share of the variance.
            if (isBiased && (isResolved || !isNoisy) && TryAdd()) continue;
            if (isNoisy && Refine(Math.Max(goal, isBiased && isResolved ? Math.Min(bias * bias / 100, Variance) : 0))) continue;
            if (isNoisy || Doubted().FirstOrDefault(level => level.IsBlind) is not { } blind || !TryRun(blind, LeastGrowth * blind.Size))
                break;
        }

        return Result();
    }

    private void Begin()
    {
        var first = new LevelRuns[FirstLevels];
        for (int l = 0; l < FirstLevels; l++)
        {
            if (source(l) is not { } level)
                throw Require.Invalid("levels", $"The bias can be judged only from {FirstLevels} levels or more, but level {l} is null.");
            first[l] = new(level, l, () => largestMean);
        }

        unit = first[0].Level.Cost;
        double least = first.Sum(level => level.Least(options) * level.Level.Cost / unit);
        if (Left < least)
        {
            throw Require.OutOfRange(
                nameof(options.MaxEvaluations),
                $"MaxEvaluations is {Left}, but the first {FirstLevels} levels take {Math.Ceiling(least)}.");
        }

        levels.AddRange(first);
        foreach (LevelRuns level in first) Run(level, level.Least(options));
    }

    private bool TryAdd()
    {
        IntegrationLevel? next = mayAdd && levels.Count < MostLevels ? source(levels.Count) : null;
        if (next is null || (next.Rule is null && next.Dimension > Limits.MaxDimension)) return mayAdd = false;
        var level = new LevelRuns(next, levels.Count, () => largestMean);
        if (!TryRun(level, level.Least(options))) return mayAdd = false;
        levels.Add(level);
        return true;
    }

    // With variances v (n / size)^-q, the cheapest sizes for a given sum are in proportion to (v n^q / cost)^(1 / (q + 1)).
    private bool Refine(double goal)
    {
        const double Q = LevelRuns.Rate;
        if (Variance <= goal) return false;
        double[] growths = [.. levels.Select(level => Math.Pow(level.Variance / (level.Size * level.Level.Cost), 1 / (Q + 1)))];
        double reached = levels.Zip(growths, (level, growth) => growth > 0 ? level.Variance * Math.Pow(growth, -Q) : 0).Sum();
        double common = Math.Min(Math.Pow(reached / goal, 1 / Q), MostGrowth / growths.Max());
        bool anyRan = false;
        foreach (int l in Enumerable.Range(0, levels.Count).OrderByDescending(l => growths[l]))
        {
            bool isWanted = common * growths[l] >= 0.8 * LeastGrowth || (!anyRan && levels[l].Variance > 0.1 * Variance / levels.Count);
            if (isWanted && Variance > goal) anyRan |= TryRun(levels[l], Math.Max(common * growths[l], LeastGrowth) * levels[l].Size);
        }

        return anyRan;
    }

    // What the budget allows of a size, unless that is no more than the level has had.
    private bool TryRun(LevelRuns level, double size)
    {
        long evaluations = (long)Math.Min(size, Left * unit / level.Level.Cost);
        if (evaluations < Math.Max(level.Size, level.Least(options))) return false;
        Run(level, evaluations);
        return true;
    }

    private void Run(LevelRuns level, long evaluations)
    {
        double cost = level.Level.Cost / unit;
        Estimate run = level.Run(evaluations, options with { Progress = ScaledProgress.Of(options.Progress, spent, cost) }, cancellation);
        if (spent == 0) options = options with { Seed = run.Seed };
        spent += run.Evaluations * cost;
        largestMean = Math.Max(largestMean, Math.Abs(run.Value));
    }

    // The levels whose error, if it were some times larger than it looks, would matter to the tolerance.
    private IEnumerable<LevelRuns> Doubted() => levels.Where(level => level.Variance > 0.05 * Math.Max(Variance, Tolerance * Tolerance));

    private MultilevelEstimate Result()
    {
        double bias = Decay.Bias;
        EstimateWarnings warnings =
            Doubted().Aggregate(EstimateWarnings.None, (all, level) => all | level.Estimate.Warnings) & ~EstimateWarnings.OnlyZeros;
        if (levels.TrueForAll(level => level.Estimate.Warnings.HasFlag(EstimateWarnings.OnlyZeros))) warnings |= EstimateWarnings.OnlyZeros;
        bool isMet = Variance + bias * bias <= Tolerance * Tolerance;
        if (!isMet && bias > BiasShare * Tolerance) warnings |= EstimateWarnings.LevelBias;
        return new([.. levels.Select(level => level.Estimate)], [.. levels.Select(level => level.Level.Cost)], bias, options.Seed!.Value)
        {
            Converged = isMet && warnings == EstimateWarnings.None,
            Warnings = warnings,
        };
    }
}
