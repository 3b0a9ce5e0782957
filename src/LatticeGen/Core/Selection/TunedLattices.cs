namespace LatticeGen.Core;

/// <summary>The table of a tuning: plain CBC for its weights, at each of the largest primes within its size. It takes no seed.</summary>
internal static class TunedLattices
{
    public static GeneratingVector[] Select(
        SpaceParameters parameters, int points, int entries, int threads, CancellationToken cancellation)
    {
        var space = new SpaceModel(parameters);
        return [.. Rules(parameters, points, entries).Select(rule => new RuleModel(rule, space).Select(0, 0, threads, cancellation))];
    }

    public static IEnumerable<RuleParameters> Rules(SpaceParameters space, int points, int entries)
    {
        for (int n = Primes.AtMost(points); entries-- > 0 && n > points / 2; n = Primes.AtMost(n - 1))
            yield return RuleParameters.Of(space, n) with { Search = RuleSearch.ComponentByComponent, Prime = PrimeChoice.Fixed };
    }
}
