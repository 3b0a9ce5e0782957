using LatticeGen.Core;

namespace LatticeGen;

/// <summary>What is kept of a batch's points: all while they fit, and then a thinned sample for each group of replications.</summary>
/// <param name="outputs">The leading components.</param>
/// <param name="width">The doubles of a point's record. After its weight and the outputs there may be a mark for a skipped call.</param>
/// <param name="room">The doubles that whole records may take.</param>
/// <param name="seed">Decides the thinning.</param>
internal sealed class Records(int outputs, int width, int room, long seed)
{
    // Thinned samples have one value for so many doubles of the room, and each has this many at least.
    private const int RoomPerValue = 4, LeastSize = 256;

    private readonly List<double[]> whole = [];
    private Outcomes[][]? thinned;

    public int Replications { get; private set; }

    /// <summary>Whether every point is still there, in its own order.</summary>
    public bool IsWhole => thinned is null;

    public void Add(double[][] records, int threads, CancellationToken cancellation)
    {
        if (records.Min(LeastWeight) is < 0 and double least)
            throw Require.Invalid(nameof(Measure), $"A distribution needs weights of at least 0, but the measure gave {least}.");
        whole.AddRange(records);
        Replications += records.Length;
        if (IsWhole && (long)whole.Count * whole[0].Length <= room) return;

        thinned ??= [.. Enumerable.Range(0, outputs).Select(_ => Enumerable.Repeat(Outcomes.None, PooledSample.MostGroups).ToArray())];
        int first = Replications - whole.Count, size = Math.Max(room / RoomPerValue / PooledSample.MostGroups / outputs, LeastSize);
        int groups = Math.Min(whole.Count, PooledSample.MostGroups);
        Workers.For(outputs * groups, threads, (part, token) =>
        {
            (int c, int start) = Math.DivRem(part, groups);
            for (int r = start; r < whole.Count; r += PooledSample.MostGroups)
            {
                token.ThrowIfCancellationRequested();
                ref Outcomes group = ref thinned[c][(first + r) % PooledSample.MostGroups];
                group = group.Merged(Read(whole[r], c), size, new(seed, Purpose.Thinning, first + r, c));
            }
        }, cancellation);
        whole.Clear();
    }

    /// <summary>One output, for each replication or each group of them.</summary>
    public Outcomes[] Of(int output) =>
        thinned?[output][..Math.Min(Replications, PooledSample.MostGroups)] ?? [.. whole.Select(record => Read(record, output))];

    /// <summary>As a checkpoint holds it: the number of replications, then 1 and their records, or 0 and each thinned sample.</summary>
    public double[] ToDoubles()
    {
        List<double> flat = [Replications, IsWhole ? 1 : 0];
        foreach (double[] record in whole) flat.AddRange(record);
        foreach (Outcomes group in thinned?.SelectMany(groups => groups) ?? [])
            flat.AddRange([group.Values.Length, group.Heaviest, .. group.Values, .. group.Weights, .. group.Counts!]);
        return [.. flat];
    }

    /// <summary>Takes what <see cref="ToDoubles"/> gave, for replications of so many points, in place of all that it has.</summary>
    /// <exception cref="FormatException">The numbers are damaged. So they are where an index is out of range.</exception>
    public void Restore(double[] flat, int points)
    {
        int next = 2;
        double[] Take(int count) => flat[next..(next += count)];
        Outcomes Group()
        {
            (int count, double heaviest) = ((int)flat[next++], flat[next++]);
            return new(Take(count), Take(count)) { Counts = Take(count), Heaviest = heaviest };
        }

        whole.Clear();
        (Replications, thinned) = ((int)flat[0], null);
        if (flat[1] == 1) whole.AddRange(Enumerable.Range(0, Replications).Select(_ => Take(points * width)));
        else thinned = [.. Enumerable.Range(0, outputs * PooledSample.MostGroups).Select(_ => Group()).Chunk(PooledSample.MostGroups)];
        if (Replications < 1 || next != flat.Length || !Columns.AllFinite(flat)) throw new FormatException("The records are damaged.");
        if (whole.Exists(record => LeastWeight(record) < 0)) throw new FormatException("A weight is negative.");
    }

    private double LeastWeight(double[] record) => Enumerable.Range(0, record.Length / width).Min(i => record[i * width]);

    private Outcomes Read(double[] record, int output)
    {
        (double[] values, double[] weights) = (new double[record.Length / width], new double[record.Length / width]);
        for (int i = 0, k = 0; i < values.Length; i++, k += width)
        {
            bool isSkipped = width > 1 + outputs && record[k + 1 + outputs] != 0;
            (values[i], weights[i]) = (isSkipped ? double.NaN : record[k + 1 + output] + 0.0, record[k]);
        }

        return new(values, weights);
    }
}
