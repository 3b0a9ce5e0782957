namespace LatticeGen.Core;

/// <summary>A rule's checked parameters, with its space made ready. The one way in to selection.</summary>
internal sealed class RuleModel(RuleParameters parameters, SpaceModel space)
{
    // Draws run side by side only while their kernel tables fit in this many bytes together.
    private const long MemoryInFlight = 1L << 30;

    public RuleParameters Parameters { get; } = parameters;

    public SpaceModel Space { get; } = space;

    public int Candidates { get; } = (int)parameters.CountCandidates();

    /// <summary>How many draws may be under way at once.</summary>
    public int MaxDrawsInFlight => (int)Math.Max(1, MemoryInFlight / MostBytes);

    /// <summary>The most memory that one draw takes.</summary>
    public long MostBytes => BytesPerPoint * (Parameters.MaxPoints + Space.Weights.Length);

    /// <summary>What only the space made ready shows: weights that overflow, or more orders than memory allows.</summary>
    public Problem? Refusal
    {
        get
        {
            int orders = Space.Whole.Interactions.Rows, points = Parameters.MaxPoints;
            if (!Parameters.ByComponents || (long)orders * points <= Limits.MaxOrderPoints) return Space.Overflow;
            return Problem.Of(
                ProblemKind.Limit,
                Parameters.MinPoints is null ? "M" : "capacity",
                $"CBC holds {orders} orders for each of {points} points, and their product may be at most 2^29. Use fewer points or fewer order weights.");
        }
    }

    // At most. CBC has the kernel, the slopes, the scores, and both correlators at twice the size that they need.
    private long BytesPerPoint => Parameters.ByComponents ? 136 + 8 * Space.Whole.Interactions.Rows : 16;

    /// <summary>The model of parameters that have not been checked yet.</summary>
    public static RuleModel Checked(RuleParameters parameters, SpaceModel space)
    {
        Problem.Throw(parameters.Problems().FirstOrDefault());
        var model = new RuleModel(parameters, space);
        Problem.Throw(model.Refusal);
        return model;
    }

    /// <summary>The parameters for twice the points, or null where the size is fixed or would pass a limit.</summary>
    public RuleParameters? Doubled()
    {
        RuleParameters doubled = Parameters with { MaxPoints = 2 * Parameters.MaxPoints };
        bool allowed = doubled.Prime != PrimeChoice.Fixed && doubled.Problems().Count == 0 && new RuleModel(doubled, Space).Refusal is null;
        return allowed ? doubled : null;
    }

    /// <summary>Draw number <paramref name="index"/> of a seed.</summary>
    public GeneratingVector Select(long seed, int index, int threads, CancellationToken cancellation) => SearchMemory.Within(this, () =>
    {
        if (Parameters.ByComponents) return ComponentSearch.Construct(this, seed, index, threads, cancellation);
        using var candidates = new Candidates(this, seed, index, threads, cancellation);
        return candidates.Vector(BestOfR.Winner(candidates));
    });

    /// <summary>The first draws of a seed.</summary>
    public GeneratingVector[] SelectTable(long seed, int count, int threads, Action? onEntry, CancellationToken cancellation) =>
        ForEachEntry(count, threads, (index, innerThreads, token) =>
        {
            GeneratingVector vector = Select(seed, index, innerThreads, token);
            onEntry?.Invoke();
            return vector;
        }, cancellation);

    /// <summary>Adds to each vector its e^2, rounded as a table file holds it.</summary>
    public TableEntry[] WithErrors(GeneratingVector[] vectors, int threads, CancellationToken cancellation) =>
        ForEachEntry(vectors.Length, threads, (index, innerThreads, token) =>
            new TableEntry(vectors[index], TableWriter.Round(Space.Report(SquaredError(vectors[index], innerThreads, token)))),
            cancellation);

    // A selected vector is over a field, so the slices serve it, several times as fast as the general sum.
    private DoubleDouble SquaredError(GeneratingVector vector, int threads, CancellationToken cancellation)
    {
        Ring ring = Space.Parameters.RingOf(vector.Modulus);
        int root = ring.PrimitiveRoot();
        using var table = new CyclicTable(Space.Kernel, ring, root, threads, cancellation);
        int[] exponents = ring.Logarithms(root, Array.ConvertAll(Space.Whole.Dimensions, j => vector.Components[j]), cancellation);
        return table.SquaredError(Space.Whole, Array.ConvertAll(exponents, k => k % table.Period), precise: true, threads, cancellation);
    }

    private T[] ForEachEntry<T>(int count, int threads, Func<int, int, CancellationToken, T> compute, CancellationToken cancellation)
    {
        var results = new T[count];
        int inFlight = Math.Min(Math.Min(threads, count), MaxDrawsInFlight);
        Workers.For(count, inFlight, (index, token) => results[index] = compute(index, threads / inFlight, token), cancellation);
        return results;
    }
}
