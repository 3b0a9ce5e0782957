using LatticeGen.Core;

namespace LatticeGen;

/// <summary>Decides which level to run next, and how large, so that bias and variance meet the tolerance at the least cost.</summary>
internal sealed class MultilevelRun(Func<int, IntegrationLevel?> source, IntegrationOptions options, CancellationToken cancellation)
{
    private const int FirstLevels = 3, MostLevels = 40;

    // Means that have not begun to fall by so many levels never will. Those of a far barrier rise for six.
    private const int MostStalled = 10;

    // A run is this many times the one before. Small steps would repeat work, and large ones trust the forecast too far.
    private const double LeastGrowth = 2, MostGrowth = 4;

    // While no level but the first has shown anything but zeros, each is searched with runs of up to so many evaluations.
    private const int LongestSearch = 1 << 16;

    // A level matters if its variance is this share of the squared tolerance, since it might be some times larger than it looks.
    private const double Material = 0.05;

    // The bias may have this share of the tolerance, which is half of its square.
    private static readonly double BiasShare = Math.Sqrt(0.5);

    private readonly List<LevelRuns> levels = [];
    private double unit, spent;
    private bool mayAdd = true;

    private double Left => (options.MaxEvaluations ?? SamplingPlan.DefaultBudget) - spent;

    private double Tolerance => options.Tolerance(levels.Sum(level => level.Estimate.Value));

    private double Variance => levels.Sum(level => level.Variance);

    private bool ShowsNoDifference => levels.Skip(1).All(level => level.HasOnlyZeros);

    public MultilevelEstimate Execute()
    {
        Begin();
        while (true)
        {
            if (ShowsNoDifference && Search()) continue;
            LevelDecay decay = Decay();
            double bias = decay.Bias, goal = Tolerance * Tolerance - Math.Pow(Math.Min(bias, BiasShare * Tolerance), 2);
            bool isBiased = bias > BiasShare * Tolerance, isNoisy = Variance > goal;
            if (decay.IsStalled && levels.Count >= MostStalled) break;

            // The bias comes first where it is sure, since each further level takes its share of the variance.
            if (isBiased && (decay.IsResolved || !isNoisy) && Narrow(decay)) continue;
            if (isNoisy && Refine(Math.Max(goal, isBiased && decay.IsResolved ? Math.Min(bias * bias / 100, Variance) : 0))) continue;
            if (isNoisy || Doubted().FirstOrDefault(level => level.IsBlind) is not { } blind || !Grow(blind)) break;
        }

        return Result();
    }

    private LevelDecay Decay() => new([.. levels.Select(level => level.Estimate)]);

    private void Begin()
    {
        if (options.OnFailure is { Stops: false })
        {
            throw Require.Invalid(
                nameof(options.OnFailure), $"The levels cancel only if every call counts, so OnFailure can only retry and stop.");
        }

        var first = new LevelRuns[FirstLevels];
        for (int l = 0; l < FirstLevels; l++)
        {
            if (source(l) is not { } level)
                throw Require.Invalid("levels", $"The bias can be judged only from {FirstLevels} levels or more, but level {l} is null.");
            first[l] = Open(level, l);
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
        bool isAmple = 2 * first.Sum(level => level.First(options) * level.Level.Cost / unit) <= Left;
        foreach (LevelRuns level in first) Run(level, isAmple ? level.First(options) : level.Least(options));
    }

    private LevelRuns Open(IntegrationLevel level, int l) => new(level, l, () => Around(l));

    // Levels of zeros take their values' size from the last before them. The first level is no difference, so its mean does not count.
    private Neighbourhood Around(int l)
    {
        int from = Math.Max(l - 1, 0);
        while (from > 0 && levels[from].HasOnlyZeros) from--;
        return new(
            levels.Take(from..(l + 2)).Max(level => level.ValueSize),
            levels.Take(Math.Max(l - 1, 1)..(l + 2)).Max(level => level.Mean));
    }

    private bool Search() =>
        levels.Where(level => level.HasOnlyZeros && MostGrowth * level.Size <= LongestSearch).MinBy(level => level.Size)
            is { } smallest && TryRun(smallest, MostGrowth * smallest.Size);

    // A further level takes its mean off the bias, and a larger run takes off doubt. The most for its cost is done.
    private bool Narrow(LevelDecay decay)
    {
        if (double.IsInfinity(decay.Bias)) return TryAdd();
        double Cost(LevelRuns level) => LeastGrowth * level.Size * level.Level.Cost;
        (LevelRuns best, double worth) = decay.Gains()
            .Select((gain, back) => (levels[^(back + 1)], Worth: gain / Cost(levels[^(back + 1)]))).MaxBy(choice => choice.Worth);

        // A new level must then be sampled as the last one must, until its variance is a small part of the whole.
        double owed = Math.Max(1, levels[^1].Variance / (Material * Tolerance * Tolerance));
        double ofAdding = decay.GainOfLevel / (owed * Cost(levels[^1]) * Math.Max(1, levels[^1].Level.Cost / levels[^2].Level.Cost));
        if (ofAdding >= worth && TryAdd()) return true;

        // With no level to come, sampling helps only if it is doubt that keeps the bias above its share.
        return worth > 0 && (mayAdd || decay.Likely < BiasShare * Tolerance) && Grow(best);
    }

    private bool Grow(LevelRuns level) => TryRun(level, LeastGrowth * level.Size);

    private bool TryAdd()
    {
        IntegrationLevel? next = mayAdd && levels.Count < MostLevels ? source(levels.Count) : null;
        if (next is null || (next.Rule is null && next.Dimension > Limits.MaxDimension)) return mayAdd = false;
        LevelRuns level = Open(next, levels.Count);
        if (!TryRun(level, level.First(options))) return mayAdd = false;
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
        long stored = level.StoredSize(options);
        if (stored >= level.Least(options) && stored * cost <= Left) evaluations = stored;
        Estimate run = level.Run(evaluations, options with { Progress = ScaledProgress.Of(options.Progress, spent, cost) }, cancellation);
        if (spent == 0) options = options with { Seed = run.Seed };
        spent += run.Evaluations * cost;
    }

    private IEnumerable<LevelRuns> Doubted() =>
        levels.Where(level => level.Variance > Material * Math.Max(Variance, Tolerance * Tolerance));

    private MultilevelEstimate Result()
    {
        double bias = Decay().Bias;
        EstimateWarnings warnings = Doubted().Aggregate(
            ShowsNoDifference ? EstimateWarnings.OnlyZeros : EstimateWarnings.None, (all, level) => all | level.Estimate.Warnings);
        bool isMet = Variance + bias * bias <= Tolerance * Tolerance;
        if (!isMet && bias > BiasShare * Tolerance) warnings |= EstimateWarnings.LevelBias;
        return new([.. levels.Select(level => level.Estimate)], [.. levels.Select(level => level.Level.Cost)], bias, options.Seed!.Value)
        {
            Converged = isMet && warnings == EstimateWarnings.None,
            Warnings = warnings,
        };
    }
}
