namespace LatticeGen.Core;

/// <summary>
/// A randomized rule as numbers. For polynomial lattices MaxPoints is 2^degree. Policy and Candidates are null
/// where the user gave none.
/// </summary>
internal sealed record RuleParameters(SpaceParameters Space, int MaxPoints, double Eta, CandidatePolicy? Policy, int? Candidates, PrimeChoice Prime)
{
    public CandidatePolicy EffectivePolicy => Policy ?? (Candidates is null ? CandidatePolicy.RootMeanSquare : CandidatePolicy.Fixed);

    public int Degree => BinaryPolynomial.Degree(MaxPoints);

    /// <summary>Everything wrong with the parameters, short of weights that overflow.</summary>
    public List<Problem> Problems()
    {
        Problem?[] own =
        [
            Checks.MaxPoints(MaxPoints) ?? Checks.Prime(Prime, MaxPoints),
            Checks.Eta(Eta),
            Checks.Policy(EffectivePolicy),
            Candidates is int r ? Checks.Candidates(r) : null,
        ];
        List<Problem> problems = [.. Space.Problems(), .. own.OfType<Problem>()];
        if (problems.Count == 0 && CandidateProblem() is Problem problem) problems.Add(problem);
        return problems;
    }

    /// <summary>The number r of candidates, as a double because a small eta can put it past any limit.</summary>
    public double CountCandidates()
    {
        if (Candidates is int count) return count;
        DoubleDouble logM = DoubleDouble.Log(MaxPoints);
        double factor = EffectivePolicy switch
        {
            CandidatePolicy.MeanAbsolute => Space.Alpha + 0.5,
            CandidatePolicy.Stable => Math.Max(DoubleDouble.Log(logM).Hi, 1),
            _ => 2 * Space.Alpha + 1,
        };
        double r = factor * logM.Hi / Math.Abs(DoubleDouble.Log((DoubleDouble)1 - Eta).Hi);

        // A value that is whole but for rounding, such as 5 * log2(65536), must not go up by one.
        return Math.Ceiling(r * (1 - 1e-13));
    }

    /// <summary>The modulus of a draw, or of one of its candidates.</summary>
    public Ring DrawRing(long seed, int index, int item = 0)
    {
        var random = new RandomStream(seed, Purpose.Modulus, index, item);
        return Space.Family == Family.Walsh
            ? new PolynomialRing(BinaryPolynomial.DrawIrreducible(Degree, ref random))
            : new IntegerRing(Prime == PrimeChoice.Fixed ? MaxPoints : Primes.Draw(MaxPoints, ref random));
    }

    /// <summary>The first thing that makes two rules draw differently, or null where they draw the same.</summary>
    public string? Difference(RuleParameters other)
    {
        return Compare("the kind of space", Space.Family, other.Space.Family)
            ?? Compare("d", Space.Dimension, other.Space.Dimension)
            ?? Compare("alpha", Space.Alpha, other.Space.Alpha)
            ?? Compare("M", MaxPoints, other.MaxPoints)
            ?? (Space == other.Space ? null : WeightDifference())
            ?? Compare("the choice of prime", Prime, other.Prime)
            ?? Compare("the number of candidates", CountCandidates(), other.CountCandidates());

        string? WeightDifference()
        {
            double[] mine = Space.ComputeWeights(), theirs = other.Space.ComputeWeights();
            int j = Enumerable.Range(0, mine.Length).FirstOrDefault(i => mine[i] != theirs[i]);
            return mine[j] == theirs[j] ? null
                : Space.GammaDecay is double a && other.Space.GammaDecay is double b ? Compare("gammaDecay", a, b)
                : Compare($"weights[{j}]", mine[j], theirs[j]);
        }

        static string? Compare<T>(string name, T mine, T theirs) =>
            Equals(mine, theirs) ? null : FormattableString.Invariant($"{name} is {mine}, not {theirs}");
    }

    private Problem? CandidateProblem() => (EffectivePolicy, Candidates) switch
    {
        (CandidatePolicy.Fixed, null) => Problem.Of(ProblemKind.Option, "Policy", $"The Fixed policy needs a number of Candidates."),
        (not CandidatePolicy.Fixed, not null) => Problem.Of(ProblemKind.Option, "Candidates", $"A number of Candidates contradicts the {Policy} policy: give one or the other."),
        _ when CountCandidates() > Limits.MaxCandidates =>
            Problem.Of(ProblemKind.Limit, "Eta", $"Eta = {Eta:R} needs more than the limit of {Limits.MaxCandidates} candidates. Use a larger Eta."),
        _ => null,
    };
}
