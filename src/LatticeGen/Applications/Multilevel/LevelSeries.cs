namespace LatticeGen;

/// <summary>The size of a level's mean, and how far off that may be.</summary>
internal readonly record struct LevelMean(double Size, double Error)
{
    // The share by which a mean may stray from any series, however well it is sampled.
    private const double Irregular = 0.05;

    // In units of the largest mean, none is known better than rounding.
    public double Weight => 1 / (Error * Error + Irregular * Irregular * Size * Size + 1e-32);
}

/// <summary>One way in which the levels' means might fall, fitted to the last of them by weighted least squares.</summary>
/// <param name="Ratio">Of the next term to the last.</param>
/// <param name="Tail">The sum of all later terms, over the last.</param>
/// <param name="IsStalled">Whether it falls too slowly for that sum to mean anything.</param>
/// <param name="Step">The ratio of the term so many before the last to the one before it.</param>
internal readonly record struct LevelSeries(double Ratio, double Tail, bool IsStalled, Func<int, double> Step)
{
    /// <summary>From this ratio on, a geometric series counts as not converging.</summary>
    public const double Slowest = 0.9;

    // The levels to come are taken to fall no faster than under a method of second order.
    private const double Fastest = 0.25;

    // Among fewer means than this, a steep fall may be an error that is changing its sign. Only the first order is then believed.
    private const int LeastForFastest = 4;
    private const double FirstOrder = 0.5;

    // Up to this power, the same for a power of the level's number. At 1 the sum is infinite.
    private const double LeastPower = 1.1;

    // From 0.02 to 2 in steps of 1%, and on to 1,000 in steps of 20%.
    private static readonly double[] Ratios =
        [.. Enumerable.Range(0, 464).Select(k => 0.02 * Math.Pow(1.01, k)), .. Enumerable.Range(1, 34).Select(k => 2 * Math.Pow(1.2, k))];

    // From 1 to 10 in steps of 4%.
    private static readonly double[] Exponents = [.. Enumerable.Range(0, 60).Select(k => Math.Pow(1.04, k))];

    /// <summary>The last term.</summary>
    public double Last { get; private init; }

    /// <summary>Of the last term.</summary>
    public double Error { get; private init; }

    /// <summary>Chi-squared.</summary>
    public double Misfit { get; private init; }

    /// <summary>Whether the last term stands clear of its error.</summary>
    public bool IsResolved => Last > Error;

    /// <summary>The series with a constant ratio, as where each level halves a step. The means run from the last level backwards.</summary>
    public static LevelSeries[] Geometric(LevelMean[] means) => Array.ConvertAll(Ratios, ratio =>
    {
        double slowed = Math.Clamp(ratio, means.Length < LeastForFastest ? FirstOrder : Fastest, Slowest);
        return new LevelSeries(slowed, slowed / (1 - slowed), ratio >= Slowest, _ => ratio).Fitted(means);
    });

    /// <summary>The series n^-p, as where each level adds a step. Its ratio creeps up to 1, so its tail is longer.</summary>
    public static LevelSeries[] Powers(LevelMean[] means, int levels) => Array.ConvertAll(Exponents, power =>
    {
        double ratio = Math.Pow(1 + 1.0 / levels, -power), slowed = Math.Max(power, LeastPower);
        double tail = Math.Max(levels * Math.Pow(1 + 0.5 / levels, 1 - slowed) / (slowed - 1), Fastest / (1 - Fastest));
        return new LevelSeries(Math.Max(ratio, Fastest), tail, power <= LeastPower, back => Math.Pow(1 - 1.0 / (levels - back), power))
            .Fitted(means);
    });

    /// <summary>The term so many before the last.</summary>
    public double Term(int back) => back == 0 ? Last : Term(back - 1) / Step(back - 1);

    private LevelSeries Fitted(LevelMean[] means)
    {
        (double squares, double products, double sizes, double term) = (0, 0, 0, 1);
        for (int back = 0; back < means.Length; term /= Step(back++))
        {
            (double size, double weight) = (means[back].Size, means[back].Weight);
            (squares, products, sizes) = (squares + weight * term * term, products + weight * term * size, sizes + weight * size * size);
        }

        return this with { Last = products / squares, Error = 1 / Math.Sqrt(squares), Misfit = sizes - products * products / squares };
    }
}
