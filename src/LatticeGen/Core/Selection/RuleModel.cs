namespace LatticeGen.Core;

/// <summary>A rule's checked parameters, with its space made ready. The one way in to selection.</summary>
internal sealed class RuleModel(RuleParameters parameters, SpaceModel space)
{
    // Draws run side by side only while their kernel tables fit in this many bytes together.
    private const long MemoryInFlight = 1L << 30;

    public RuleParameters Parameters { get; } = parameters;

    public SpaceModel Space { get; } = space;

    public int Candidates { get; } = (int)parameters.CountCandidates();

    /// <summary>How many draws may be under way at once. Each takes at most 16 bytes a point.</summary>
    public int MaxDrawsInFlight => (int)Math.Max(1, MemoryInFlight / (16L * (Parameters.MaxPoints + Space.Weights.Length)));

    /// <summary>Draw number <paramref name="index"/> of a seed.</summary>
    public GeneratingVector Select(long seed, int index, int threads, CancellationToken cancellation)
    {
        using var candidates = new Candidates(this, seed, index, threads, cancellation);
        return candidates.Vector(BestOfR.Winner(candidates));
    }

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
            new TableEntry(vectors[index], TableWriter.Round(Space.Report(SquaredError(vectors[index], innerThreads, token)))), cancellation);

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
