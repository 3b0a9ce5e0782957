namespace LatticeGen;

/// <summary>The calls that a run has made, with the scales that the first round of its present batch gave.</summary>
internal sealed class CallRecord(int outputs)
{
    public OutputScales Scales { get; private set; } = new(outputs);

    /// <summary>The replications of the present batch.</summary>
    public List<CallSet> Batch { get; } = [];

    /// <summary>Those of earlier batches, which only teach.</summary>
    public List<CallSet> Earlier { get; } = [];

    public void BeginBatch(bool keepsEarlier)
    {
        if (keepsEarlier) Earlier.InsertRange(0, Batch);
        Batch.Clear();
        Scales = new(outputs);
    }

    public void Add(CallSet[] round)
    {
        if (Batch.Count == 0)
        {
            foreach (double[] values in round.SelectMany(set => set.Values)) Scales.Add(values);
            if (Scales.Count == 0) throw SkippedCalls.NoneWorked();
        }

        Batch.AddRange(round);
    }
}
