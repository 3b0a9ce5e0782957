namespace LatticeGen.Core;

/// <summary>The table of a tuning: plain CBC for its weights, at each of the largest primes within its size. It takes no seed.</summary>
internal static class TunedLattices
{
    public static GeneratingVector[] Select(SpaceParameters parameters, int points, int entries, int threads, CancellationToken cancellation)
    {
        var space = new SpaceModel(parameters);
        var vectors = new List<GeneratingVector>();
        for (int n = Primes.AtMost(points); vectors.Count < entries && n > points / 2; n = Primes.AtMost(n - 1))
            vectors.Add(new RuleModel(Rule(parameters, n), space).Select(0, 0, threads, cancellation));
        return [.. vectors];
    }

    public static RuleParameters Rule(SpaceParameters space, int n) =>
        RuleParameters.Of(space, n) with { Search = RuleSearch.ComponentByComponent, Prime = PrimeChoice.Fixed };
}
