namespace LatticeGen;

/// <summary>Integrates a box's integrand on a sequence that the generator has embedded, so with no search.</summary>
/// <remarks>
/// The weights are gamma_j = 1 / (4 sqrt j) up to order 4, which did best on random and on equicorrelated boxes. The table file
/// beside this one spares the build the search; the warning LG0013 gives the command that writes it.
/// </remarks>
[LatticeSequence(StandardBox.MaxDimension, alpha: 1, gammaDecay: 0.5, minPoints: FirstPoints, capacity: 1 << 20,
    OrderWeights = [1, 0.25, 0.0625, 0.015625])]
internal static partial class BoxRule
{
    private const int FirstPoints = 32;

    private static readonly Periodization Smooth = Periodization.Korobov(2);

    /// <summary>Whether all sizes get the smooth map, whose points reach far into the tails.</summary>
    public static bool IsSmoothAtOnce(int d, IntegrationOptions options) => options.Periodization is null && SmoothFrom(d) == FirstPoints;

    /// <summary>Where the small sizes keep their checkpoint, if they are a run of their own.</summary>
    public static string FirstPath(string checkpointPath) => checkpointPath + ".first";

    /// <summary>To a tolerance it starts with at least so many points in all. Else it takes the largest size within the budget.</summary>
    public static Estimate Integrate(
        int d, BatchIntegrand integrand, double least, IntegrationOptions options, CancellationToken cancellation)
    {
        int smoothFrom = options.Periodization is null ? SmoothFrom(d) : int.MaxValue, first = FirstPoints;
        long budget = options.MaxEvaluations ?? SamplingPlan.DefaultBudget, smoothCost = (long)smoothFrom * options.Replications;
        int most = 1 << (int)long.Log2(Math.Clamp(budget / options.Replications, 2, Table.Capacity));
        if (!options.HasTolerance) return Run(most, options, isSmooth: most >= smoothFrom);
        while (first < most && (double)first * options.Replications < least) first *= 2;
        if (first > smoothFrom / 4 || smoothFrom > most / 2) return Run(Math.Min(first, most), options, isSmooth: first >= smoothFrom / 2);

        // The tent gets the small sizes. If they are not enough, the smooth map starts afresh, on other shifts.
        string? firstPath = options.CheckpointPath is null ? null : FirstPath(options.CheckpointPath);
        Estimate small = Run(first, options with { MaxEvaluations = smoothCost / 4, CheckpointPath = firstPath }, isSmooth: false);
        if (small.Converged) return small;
        IProgress<IntegrationProgress>? progress = ScaledProgress.Of(options.Progress, small.Evaluations, 1);
        options = options with { Seed = ~small.Seed, MaxEvaluations = budget - small.Evaluations, Progress = progress };
        Estimate large = Run(smoothFrom, options, isSmooth: true);
        return large with { Seed = small.Seed, Evaluations = small.Evaluations + large.Evaluations };

        Estimate Run(int points, IntegrationOptions given, bool isSmooth)
        {
            IntegrationOptions folded = given with { Periodization = given.Periodization ?? Periodization.Tent };
            if (!isSmooth) return Padded(d, points).IntegrateBatch(integrand, folded, cancellation);
            LatticeSequence rule = Leading(d, points);
            return rule.IntegrateBatch(Smoothed(integrand, rule), given, cancellation);
        }
    }

    /// <summary>The sequence's largest lattice of at most so many points, with random coordinates beyond its own.</summary>
    public static PointSource Padded(int d, long points)
    {
        LatticeSequence rule = Leading(d, 1 << (int)long.Log2(Math.Clamp(points, 2, Table.Capacity)));
        return d > rule.Dimension ? rule.PadTo(d) : rule;
    }

    private static LatticeSequence Leading(int d, int points) =>
        new(new Lattice(Table.Capacity, Table.Lattice.Z.AsSpan()[..Math.Min(d, Table.Dimension)]), points) { IsForOwnIntegrand = true };

    // The Jacobian multiplies only what is left after a rough mean, so that an integrand that is nearly constant stays so.
    private static BatchIntegrand Smoothed(BatchIntegrand integrand, LatticeSequence rule)
    {
        int d = rule.Dimension;
        double[] some = new double[d * FirstPoints], seen = new double[FirstPoints];
        rule.WithPoints(FirstPoints).Sample(seed: 0, index: int.MaxValue).GetBlock(0, some);
        integrand(new(some, d), seen);
        double mean = Columns.Sum(seen) / seen.Length;
        return (u, values) =>
        {
            Span<double> mapped = stackalloc double[d * u.Count], jacobians = stackalloc double[u.Count];
            jacobians.Fill(1);
            for (int j = 0; j < d; j++)
            {
                u[j].CopyTo(mapped[(j * u.Count)..]);
                Smooth.Apply(mapped.Slice(j * u.Count, u.Count), jacobians);
            }

            integrand(new(mapped, d), values);
            Columns.Affine(-mean, 1, values, values);
            Columns.Weigh(values, jacobians);
            Columns.Affine(mean, 1, values, values);
        };
    }

    // The size from which Korobov's map beats the tent, in so many variables.
    private static int SmoothFrom(int d) => d switch
    {
        <= 3 => FirstPoints,
        4 => 512,
        5 => 4096,
        6 => 32768,
        _ => int.MaxValue,
    };
}
