namespace LatticeGen;

/// <summary>
/// A few points of a run, in the integrand's own variables, by which a checkpoint notices that the function was edited. One
/// fixed point cannot: a payoff or a rare event is 0 there whatever its parameters. They cost no evaluation until a resume.
/// </summary>
/// <remarks>
/// Blocks and components take turns at a few lanes. Each lane keeps the point with the largest weighted value, that with
/// the least, and an ordinary one. A witness is its rank among its kind, its point, and its values.
/// </remarks>
internal sealed class Witnesses(int components, Witnesses.Function function) : IWitnesses
{
    private const int Largest = 0, Least = 1, Ordinary = 2, Kinds = 3, MostLanes = 4;

    // There are fewer lanes where one witness in each would take more doubles than this.
    private const int Room = 1 << 19;

    private readonly double[][] kept = [.. Enumerable.Repeat<double[]>([], Kinds * MostLanes)];
    private long blocks;
    private int dimension;

    public delegate void Function(ReadOnlySpan<double> point, Span<double> values);

    /// <summary>The same integrand, which shows its values to witnesses.</summary>
    public static (BlockIntegrand Integrand, Witnesses Witnesses) Of(BlockIntegrand integrand)
    {
        if (integrand is IndirectIntegrand indirect)
            return (indirect, indirect.Witnesses = new(1, (x, values) => values[0] = indirect.Function(x)));
        var witnesses = new Witnesses(integrand.Components, (x, values) => integrand.Evaluate(x, x.Length, default, values, default));
        return (new Witnessed(integrand, witnesses), witnesses);
    }

    /// <summary>Takes in a block, as <see cref="BlockIntegrand.Evaluate"/> lays it out. A point with NaN is passed over.</summary>
    public void Note(ReadOnlySpan<double> points, int d, bool byColumns, Stakes stakes, ReadOnlySpan<double> values)
    {
        long block = Interlocked.Increment(ref blocks);
        int count = values.Length / components, lanes = Math.Clamp(Room / (d + components), 1, MostLanes);
        int groups = Math.Min(components, lanes);
        dimension = d;
        for (int c = 0; c < components; c++)
        {
            int lane = c % groups + groups * (int)(block % (lanes / groups));
            (double high, double low, int highest, int lowest) = (double.NegativeInfinity, double.PositiveInfinity, -1, -1);
            for (int i = 0; i < count; i++)
            {
                double value = stakes.IsSlight(i) ? double.NaN : stakes.Weight(i) * values[c * count + i];
                if (value > high) (high, highest) = (value, i);
                if (value < low) (low, lowest) = (value, i);
            }

            Offer(Kinds * lane + Largest, high, highest, points, byColumns, values);
            Offer(Kinds * lane + Least, -low, lowest, points, byColumns, values);
        }

        int middle = count / 2;
        if (long.IsPow2(block) && !stakes.IsSlight(middle) && !double.IsNaN(values[middle]))
            Offer(Kinds * (int)(long.Log2(block) % lanes) + Ordinary, block, middle, points, byColumns, values);
    }

    public double[][] Export()
    {
        lock (kept) return [.. kept];
    }

    public bool Fit(double[][] stored) => stored.Length <= kept.Length && Array.TrueForAll(stored, witness =>
        witness.Length == 0 || (witness.Length == 1 + dimension + components && Columns.AllFinite(witness.AsSpan(1, dimension))));

    public (double Before, double After)? Recall(double[][] stored)
    {
        double[][] all = Array.FindAll(stored, witness => witness.Length > 0);
        double[] values = new double[components], usual = [.. Enumerable.Range(1 + dimension, components).Select(k => UsualSize(all, k))];
        foreach (double[] witness in all)
        {
            function(witness.AsSpan(1, dimension), values);
            for (int c = 0; c < components; c++)
            {
                double before = witness[1 + dimension + c], change = Math.Abs(values[c] - before);
                bool isSame = values[c] == before
                    || (double.IsFinite(change) && change <= RunIdentity.Tolerance * Math.Max(Math.Abs(before), usual[c]));
                if (!isSame) return (before, values[c]);
            }
        }

        stored.CopyTo(kept, 0);
        return null;
    }

    // A value near 0 may be a difference of larger ones, and have their rounding. This is the median of those that are not 0.
    private static double UsualSize(double[][] witnesses, int place) =>
        witnesses.Select(witness => Math.Abs(witness[place])).Where(size => size is > 0 and <= double.MaxValue).Order().ToArray()
            is { Length: > 0 } sizes ? sizes[sizes.Length / 2] : 0;

    private void Offer(int slot, double rank, int index, ReadOnlySpan<double> points, bool byColumns, ReadOnlySpan<double> values)
    {
        bool IsBetter() => kept[slot] is not [double held, ..] || rank > held;
        if (index < 0 || !IsBetter()) return;
        int count = values.Length / components;
        double[] witness = new double[1 + dimension + components];
        witness[0] = rank;
        for (int j = 0; j < dimension; j++) witness[1 + j] = points[byColumns ? j * count + index : index * dimension + j];
        for (int c = 0; c < components; c++) witness[1 + dimension + c] = values[c * count + index];
        lock (kept)
        {
            if (IsBetter() && Columns.AllFinite(witness.AsSpan(1, dimension))) kept[slot] = witness;
        }
    }

    private sealed class Witnessed(BlockIntegrand inner, Witnesses witnesses) : BlockIntegrand(inner.Components)
    {
        public override bool TakesColumns => inner.TakesColumns;

        public override void Evaluate(
            ReadOnlySpan<double> points, int d, Stakes stakes, Span<double> values, CancellationToken cancellation)
        {
            inner.Evaluate(points, d, stakes, values, cancellation);
            witnesses.Note(points, d, TakesColumns, stakes, values);
        }
    }
}
