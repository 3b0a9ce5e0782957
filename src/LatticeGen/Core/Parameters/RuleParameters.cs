namespace LatticeGen.Core;

/// <summary>
/// A randomized rule as numbers. For polynomial lattices MaxPoints is 2^degree. Policy and Candidates are null
/// where the user gave none.
/// </summary>
internal sealed record RuleParameters(
    SpaceParameters Space, int MaxPoints, double Eta, CandidatePolicy? Policy, int? Candidates, PrimeChoice Prime)
{
    public RuleSearch Search { get; init; }

    public double Tau { get; init; }

    /// <summary>Whether a search by components takes the variables as listed, and not the heaviest first. Only CbcRule does.</summary>
    public bool KeepsOrder { get; init; }

    /// <summary>Set for a base-2 lattice sequence, which is made for all sizes from this one to MaxPoints.</summary>
    public int? MinPoints { get; init; }

    public bool ByComponents => Search == RuleSearch.ComponentByComponent;

    public CandidatePolicy EffectivePolicy => Policy ?? (Candidates is null ? CandidatePolicy.RootMeanSquare : CandidatePolicy.Fixed);

    public int Degree => BinaryPolynomial.Degree(MaxPoints);

    /// <summary>A rule with every option at its default.</summary>
    public static RuleParameters Of(SpaceParameters space, int maxPoints) =>
        new(space, maxPoints, Limits.DefaultEta, null, null, PrimeChoice.PerDraw);

    public static RuleParameters OfSequence(SpaceParameters space, int minPoints, int capacity) =>
        Of(space, capacity) with { Search = RuleSearch.ComponentByComponent, MinPoints = minPoints };

    /// <summary>Everything wrong with the parameters, short of weights that overflow.</summary>
    public List<Problem> Problems()
    {
        Problem?[] own =
        [
            MinPoints is int least ? Checks.SequenceRange(least, MaxPoints) : Checks.MaxPoints(MaxPoints) ?? Checks.Prime(Prime, MaxPoints),
            Checks.Search(Search),
            Checks.Tau(Tau),
            Checks.Eta(Eta),
            Checks.Policy(EffectivePolicy),
            Candidates is int r ? Checks.Candidates(r) : null,
        ];
        List<Problem> problems = [.. Space.Problems(), .. own.OfType<Problem>()];
        if (problems.Count == 0 && (ByComponents ? ComponentProblem() : CandidateProblem()) is Problem problem) problems.Add(problem);
        return problems;
    }

    /// <summary>The number r of candidates, as a double because a small eta can put it past any limit. CBC has none.</summary>
    public double CountCandidates()
    {
        if (ByComponents) return 0;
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
            ?? (Space == other.Space ? null : WeightDifference() ?? OrderDifference())
            ?? Compare("the least size of a sequence", MinPoints, other.MinPoints)
            ?? Compare("the search", Search, other.Search)
            ?? Compare("tau", Tau, other.Tau)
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

        string? OrderDifference() => Compare("the list of order weights", Space.Orders, other.Space.Orders);

        static string? Compare<T>(string name, T mine, T theirs) =>
            Equals(mine, theirs)
                ? null
                : FormattableString.Invariant($"{name} is {(object?)mine ?? "none"}, not {(object?)theirs ?? "none"}");
    }

    private Problem? ComponentProblem()
    {
        string? ofBestOfR = Candidates is not null ? "Candidates" : Policy is not null ? "Policy" : Eta != Limits.DefaultEta ? "Eta" : null;
        if (ofBestOfR is not null)
            return Problem.Of(ProblemKind.Option, ofBestOfR, $"CBC has no candidates, so {ofBestOfR} cannot be set.");
        if (Prime == PrimeChoice.PerCandidate)
            return Problem.Of(ProblemKind.Option, "Prime", $"CBC has no candidates, so Prime must be PerDraw or Fixed.");
        return Checks.Range("M", MaxPoints, 2, Limits.MaxComponentPoints);
    }

    private Problem? CandidateProblem() => (EffectivePolicy, Candidates) switch
    {
        _ when Tau != 0 =>
            Problem.Of(ProblemKind.Option, "tau", $"tau belongs to CBC: set Search to ComponentByComponent, or leave tau out."),
        (CandidatePolicy.Fixed, null) => Problem.Of(ProblemKind.Option, "Policy", $"The Fixed policy needs a number of Candidates."),
        (not CandidatePolicy.Fixed, not null) =>
            Problem.Of(ProblemKind.Option, "Candidates", $"A number of Candidates contradicts the {Policy} policy: give one or the other."),
        _ when CountCandidates() > Limits.MaxCandidates =>
            Problem.Of(
                ProblemKind.Limit, "Eta",
                $"Eta = {Eta:R} needs more than the limit of {Limits.MaxCandidates} candidates. Use a larger Eta."),
        _ => null,
    };
}
