namespace LatticeGen.Core;

/// <summary>The check of each single parameter: null where the value is allowed.</summary>
internal static class Checks
{
    public static Problem? Dimension(int d) => Range("d", d, 1, Limits.MaxDimension, ProblemKind.Dimension);

    public static Problem? MaxPoints(int m) => Range("M", m, 2, Limits.MaxPoints, ProblemKind.Points);

    public static Problem? TunedPoints(int points) => Range("points", points, 2, Limits.MaxComponentPoints, ProblemKind.Points);

    public static Problem? Degree(int degree) => Range("degree", degree, 1, Limits.MaxDegree, ProblemKind.Points);

    public static Problem? Candidates(int r) => Range("Candidates", r, 1, Limits.MaxCandidates, ProblemKind.Option);

    public static Problem? Entries(int entries, int d) =>
        Range("entries", entries, 1, Limits.MaxEntries, ProblemKind.Option)
        ?? ((long)entries * d <= Limits.MaxTableValues ? null
            : Problem.Of(
                ProblemKind.Limit, "entries",
                $"A table holds at most {Limits.MaxTableValues} values, but entries * d is {(long)entries * d}."));

    public static Problem? Alpha(double alpha) =>
        Finite("alpha", "alpha", alpha)
        ?? (alpha <= 0.5 ? Problem.Of(ProblemKind.Smoothness, "alpha", $"alpha must be greater than 1/2, but is {alpha:R}.")
            : alpha > Limits.MaxAlpha
                ? Problem.Of(ProblemKind.Limit, "alpha", $"alpha must be at most {Limits.MaxAlpha}, but is {alpha:R}.")
            : null);

    public static Problem? GammaDecay(double decay) => Finite("gammaDecay", "gammaDecay", decay);

    public static Problem? Weights(IReadOnlyList<double> weights, int d)
    {
        if (weights.Count != d)
        {
            return Problem.Of(
                ProblemKind.WeightCount, "weights",
                $"There must be one weight for each of the d = {d} dimensions, but there are {weights.Count}.");
        }

        return NotNegative("weights", weights);
    }

    public static Problem? OrderWeights(IReadOnlyList<double> weights)
    {
        const string Name = "orderWeights";
        if (weights.Count is 0 or > Limits.MaxOrder)
        {
            return Problem.Of(
                ProblemKind.WeightCount, Name, $"There must be 1 to {Limits.MaxOrder} order weights, but there are {weights.Count}.");
        }

        return NotNegative(Name, weights);
    }

    public static Problem? FactorialPower(double power) =>
        Between("factorialPower", power, -Limits.MaxFactorialPower, Limits.MaxFactorialPower);

    public static Problem? Tau(double tau) => Between("tau", tau, 0, 1);

    public static Problem? Search(RuleSearch search) => search is RuleSearch.BestOfR or RuleSearch.ComponentByComponent ? null
        : Problem.Of(ProblemKind.Option, "Search", $"Search must be BestOfR or ComponentByComponent, but is {(int)search}.");

    /// <summary>A size of a lattice sequence.</summary>
    public static Problem? PowerOfTwo(string name, int points, int most) =>
        Range(name, points, 2, most, ProblemKind.Points)
        ?? ((points & (points - 1)) == 0 ? null : Problem.Of(ProblemKind.Points, name, $"{name} must be a power of two, but is {points}."));

    public static Problem? SequenceRange(int minPoints, int capacity) =>
        PowerOfTwo("minPoints", minPoints, Limits.MaxComponentPoints)
        ?? PowerOfTwo("capacity", capacity, Limits.MaxComponentPoints)
        ?? (minPoints <= capacity ? null
            : Problem.Of(ProblemKind.Points, "minPoints", $"minPoints must be at most the capacity {capacity}, but is {minPoints}."));

    public static Problem? Eta(double eta) =>
        Finite("Eta", "Eta", eta)
        ?? (eta is > 0 and < 1 ? null : Problem.Of(ProblemKind.Option, "Eta", $"Eta must lie strictly between 0 and 1, but is {eta:R}."));

    public static Problem? Policy(CandidatePolicy policy) => policy is >= CandidatePolicy.RootMeanSquare and <= CandidatePolicy.Fixed ? null
        : Problem.Of(ProblemKind.Option, "Policy", $"Policy must be RootMeanSquare, MeanAbsolute, Stable or Fixed, but is {(int)policy}.");

    public static Problem? Prime(PrimeChoice prime, int m) => prime switch
    {
        PrimeChoice.PerDraw or PrimeChoice.PerCandidate => null,
        PrimeChoice.Fixed =>
            Primes.IsPrime(m) ? null : Problem.Of(ProblemKind.Points, "M", $"A fixed number of points must be prime, but is {m}."),
        _ => Problem.Of(ProblemKind.Option, "Prime", $"Prime must be PerDraw, PerCandidate or Fixed, but is {(int)prime}."),
    };

    /// <summary>A whole number in [least, most]. Too large a value is always a <see cref="ProblemKind.Limit"/>.</summary>
    public static Problem? Range(string name, long value, long least, long most, ProblemKind tooSmall = ProblemKind.Option) =>
        value < least ? Problem.Of(tooSmall, name, $"{name} must be at least {least}, but is {value}.")
        : value > most ? Problem.Of(ProblemKind.Limit, name, $"{name} must be at most {most}, but is {value}.")
        : null;

    public static Problem? Finite(string parameter, string label, double value) => double.IsNaN(value) || double.IsInfinity(value)
        ? Problem.Of(ProblemKind.NotFinite, parameter, $"{label} must be a finite number, but is {value}.")
        : null;

    public static Problem? NotNegative(string name, IReadOnlyList<double> weights)
    {
        for (int j = 0; j < weights.Count; j++)
        {
            if (weights[j] is >= 0 and <= double.MaxValue) continue;
            return Finite(name, $"{name}[{j}]", weights[j])
                ?? Problem.Of(ProblemKind.NegativeWeight, name, $"{name}[{j}] must be at least 0, but is {weights[j]:R}.");
        }

        return null;
    }

    private static Problem? Between(string name, double value, double least, double most) =>
        Finite(name, name, value)
        ?? (value >= least && value <= most
            ? null
            : Problem.Of(ProblemKind.Option, name, $"{name} must lie in [{least}, {most}], but is {value:R}."));
}
