namespace LatticeGen.Core;

/// <summary>
/// The r random vectors of one draw. Each has its own random stream and is drawn again when it is needed, and
/// one kernel table is kept at a time, so memory is O(M + d).
/// </summary>
internal sealed class Candidates(RuleModel rule, long seed, int index, int threads, CancellationToken cancellation) : IDisposable
{
    private readonly int[] exponents = new int[rule.Space.Weights.Length];
    private readonly int[] offsets = new int[rule.Space.ByWeight.Length];
    private (int Item, Ring Ring, int Root)? current;
    private int drawn = -1;
    private CyclicTable? table;

    public int Count => rule.Candidates;

    public SpaceModel Space => rule.Space;

    /// <summary>Whether all candidates have the same error for certain: with one N, one dimension is always the same grid.</summary>
    public bool AllTie => Space.ByWeight.Length == 0 || (Space.ByWeight.Length == 1 && rule.Parameters.Prime != PrimeChoice.PerCandidate);

    /// <summary>A lower bound on a candidate's e^2 that needs no kernel table.</summary>
    public double QuickBound(int candidate)
    {
        cancellation.ThrowIfCancellationRequested();
        int count = Math.Min(Space.ByWeight.Length, PairBound.DimensionsFor(rule.Parameters.MaxPoints));
        if (Space.Parameters.Family != Family.Korobov || count == 0) return 0;
        int length = 0;
        for (int j = 0; j < count; j++) length = Math.Max(length, Space.ByWeight[j] + 1);
        (Ring ring, int root) = Draw(candidate, length);
        return PairBound.Of(Space, ring, root, exponents, count);
    }

    public DoubleDouble SquaredError(int candidate, Stage stage, bool precise)
    {
        (Ring ring, int root) = Draw(candidate, exponents.Length);
        if (table?.Ring.Modulus != ring.Modulus)
        {
            Dispose();
            table = new CyclicTable(Space.Kernel, ring, root, threads, cancellation);
        }

        for (int j = 0; j < stage.Dimensions.Length; j++) offsets[j] = exponents[stage.Dimensions[j]] % table.Period;
        return table.SquaredError(stage, offsets, precise, threads, cancellation);
    }

    public GeneratingVector Vector(int candidate)
    {
        (Ring ring, int root) = Draw(candidate, exponents.Length);
        return new(ring.Modulus, Array.ConvertAll(exponents, k => ring.Power(root, k)));
    }

    public void Dispose()
    {
        table?.Dispose();
        table = null;
    }

    // Draws the candidate's modulus and its first exponents. The first is 0, so z_1 = 1.
    private (Ring Ring, int Root) Draw(int candidate, int length)
    {
        int item = rule.Parameters.Prime == PrimeChoice.PerCandidate ? candidate : 0;
        if (current?.Item != item)
        {
            Ring next = rule.Parameters.DrawRing(seed, index, item);
            current = (item, next, next.PrimitiveRoot());
        }

        (_, Ring ring, int root) = current.Value;
        if (drawn != candidate)
        {
            var random = new RandomStream(seed, Purpose.Candidate, index, candidate);
            for (int j = 1; j < length; j++) exponents[j] = random.NextBelow(ring.Size - 1);
            drawn = length == exponents.Length ? candidate : -1;
        }

        return (ring, root);
    }
}
