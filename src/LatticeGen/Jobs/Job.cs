namespace LatticeGen;

/// <summary>
/// Work in numbered parts, each of which gives a few doubles that depend on its number alone. Threads, processes
/// and checkpoints only decide who fills in which; the owner then merges them in order.
/// </summary>
internal sealed class Job(int count, int width, int threads, Job.Part compute)
{
    private readonly double[] results = new double[count * width];
    private readonly bool[] finished = new bool[count];

    public delegate void Part(int part, Span<double> result, CancellationToken cancellation);

    public int Count => finished.Length;

    /// <summary>The most parts that one process may compute at once.</summary>
    public int Threads { get; } = threads;

    /// <summary>The leading doubles of a result that a checkpoint of version 1 holds. The others are then left at 0.</summary>
    public int? FirstReleaseWidth { get; init; }

    public Span<double> this[int part] => results.AsSpan(part * width, width);

    public int[] Pending() => [.. Enumerable.Range(0, Count).Where(part => !finished[part])];

    public void Compute(int part, CancellationToken cancellation)
    {
        compute(part, this[part], cancellation);
        finished[part] = true;
    }

    /// <summary>The finished ones among some parts, each as its number followed by its result.</summary>
    public double[] Export(IEnumerable<int> parts)
    {
        var records = new List<double>();
        foreach (int part in parts.Where(part => finished[part]))
        {
            records.Add(part);
            records.AddRange(this[part]);
        }

        return [.. records];
    }

    /// <summary>Whether <see cref="Export"/> could have given these.</summary>
    public bool Fits(double[] records, bool ofFirstRelease)
    {
        int size = 1 + StoredWidth(ofFirstRelease);
        bool IsPart(double number) => double.IsInteger(number) && number >= 0 && number < Count;
        return records.Length % size == 0 && Enumerable.Range(0, records.Length / size).All(k => IsPart(records[k * size]));
    }

    /// <summary>Takes in what <see cref="Export"/> gave, and tells of each part that is new.</summary>
    public void Import(ReadOnlySpan<double> records, Action<int>? onNew, bool ofFirstRelease = false)
    {
        int stored = StoredWidth(ofFirstRelease);
        for (; !records.IsEmpty; records = records[(stored + 1)..])
        {
            int part = (int)records[0];
            if (finished[part]) continue;
            records.Slice(1, stored).CopyTo(this[part]);
            finished[part] = true;
            onNew?.Invoke(part);
        }
    }

    private int StoredWidth(bool ofFirstRelease) => ofFirstRelease ? FirstReleaseWidth ?? width : width;
}
