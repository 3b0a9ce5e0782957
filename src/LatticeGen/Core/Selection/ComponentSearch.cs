namespace LatticeGen.Core;

/// <summary>
/// Component-by-component construction for a prime N. The error that the next component g^k adds grows with
/// sum_i q[i] W[i + k]: one cyclic correlation for all k (Nuyens and Cools).
/// </summary>
internal sealed class ComponentSearch : IScores
{
    private readonly Orbit orbit;
    private readonly double[] rough;
    private DoubleDouble[]? precise;

    private ComponentSearch(Orbit orbit) => (this.orbit, rough) = (orbit, new double[orbit.Period]);

    public double Tolerance => ToleranceFor(orbit.Size);

    /// <summary>Twice the error of an exact score that sums terms of this size.</summary>
    public static double ToleranceFor(double size) => 256 * DoubleDouble.Roundoff * DoubleDouble.Roundoff * size;

    /// <summary>Draw number <paramref name="index"/> of a seed.</summary>
    public static GeneratingVector Construct(RuleModel rule, long seed, int index, int threads, CancellationToken cancellation)
    {
        SpaceModel space = rule.Space;
        Ring ring = rule.Parameters.DrawRing(seed, index);
        int n = ring.Size, root = ring.PrimitiveRoot();
        using var table = new CyclicTable(space.Kernel, ring, root, threads, cancellation);
        var search = new ComponentSearch(new(table, space.Whole.Interactions, threads, cancellation));
        var origin = new Origin(space);

        // The share tau of the N - 1 values, rounded up unless it is whole but for rounding.
        int best = Math.Max(1, (int)Math.Ceiling(rule.Parameters.Tau * (n - 1) * (1 - 1e-13)));
        RandomStream ranks = new(seed, Purpose.Rank, index), free = new(seed, Purpose.Candidate, index);
        HashSet<int> weighty = [.. space.ByWeight];
        bool asListed = rule.Parameters.KeepsOrder;
        int[] all = [.. Enumerable.Range(0, space.Weights.Length)], order = asListed ? all : [.. space.ByWeight, .. all.Except(weighty)];
        int[] z = new int[order.Length];
        z[order[0]] = 1;
        for (int step = 1, k = 0; step < order.Length; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            int last = order[step - 1], j = order[step];
            if (weighty.Contains(last))
            {
                origin.Fold(space.SquaredWeights[last]);
                search.orbit.Fold(k, space.SquaredWeights[last], origin.Scale);
            }

            // Where every value is as good as any other, a random one at least does not repeat the last.
            bool allTie = search.orbit.Size == 0, isFree = !asListed && (allTie || !weighty.Contains(j));

            // z and N - z always tie, and take neighbouring ranks.
            int rank = isFree ? free.NextBelow(n - 1) : ranks.NextBelow(best);
            k = isFree || allTie ? rank / ring.Multiplicity : Ranking.Pick(search, rank / ring.Multiplicity, threads);
            int value = ring.Power(root, k);
            z[j] = rank % 2 == 0 ? Math.Min(value, n - value) : Math.Max(value, n - value);
        }

        search.orbit.Release();
        return new(n, z);
    }

    public (ArraySegment<double> Values, double Error) Roughly()
    {
        orbit.Correlate(rough);
        return (new(rough), DoubleCorrelator.RelativeError(orbit.Period) * orbit.Size);
    }

    public (ArraySegment<DoubleDouble> Values, double Error) Precisely()
    {
        precise ??= new DoubleDouble[orbit.Period];
        orbit.Correlate(precise);
        return (new(precise), PreciseCorrelator.RelativeError(orbit.Period) * orbit.Size);
    }

    public DoubleDouble Exactly(int index) => orbit.Sum(index);
}
