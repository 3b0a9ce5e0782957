namespace LatticeGen.Core;

/// <summary>
/// The lattices of a tuning: plain CBC for its weights, at each of the largest primes within its size, or at the size of each
/// of its strata. It takes no seed.
/// </summary>
internal static class TunedLattices
{
    public static GeneratingVector[] Select(TuningData tuning, int threads, CancellationToken cancellation)
    {
        var space = new SpaceModel(tuning.Space);
        return [.. Rules(tuning).Select(rule => new RuleModel(rule, space).Select(0, 0, threads, cancellation))];
    }

    public static IEnumerable<RuleParameters> Rules(TuningData tuning) =>
        from n in tuning.Form.Strata(tuning.Points) ?? Largest(tuning.Points, tuning.Entries)
        where n > 0
        select RuleParameters.Of(tuning.Space, n) with { Search = RuleSearch.ComponentByComponent, Prime = PrimeChoice.Fixed };

    private static IEnumerable<int> Largest(int points, int entries)
    {
        for (int n = Primes.AtMost(points); entries-- > 0 && n > points / 2; n = Primes.AtMost(n - 1)) yield return n;
    }
}
