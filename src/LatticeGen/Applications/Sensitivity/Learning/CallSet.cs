namespace LatticeGen;

/// <summary>The calls of one replication: those of each pair in turn, and then those at single points.</summary>
/// <param name="Index">Tells it from every other replication of the run.</param>
/// <param name="Pairs">Their number.</param>
/// <param name="Sources">For each call, its point in the measure's own uniform or normal variables.</param>
/// <param name="Weights">For each call, that of its pair, or 1.</param>
internal sealed record CallSet(int Index, int Pairs, double[][] Sources, double[] Weights)
{
    /// <summary>For each call, its outputs. They are NaN where it was skipped.</summary>
    public double[][] Values { get; init; } = [];

    /// <summary>The calls whose points share no variable: each pair's A and B, and the single ones.</summary>
    public int[] Separate(int callsPerPair) =>
        [.. Enumerable.Range(0, Sources.Length).Where(call => call >= Pairs * callsPerPair || call % callsPerPair < 2)];

    /// <summary>The points of some calls, as a column for each variable, one after another.</summary>
    public double[] Columns(int[] calls)
    {
        double[] columns = new double[calls.Length * Sources[0].Length];
        for (int k = 0; k < columns.Length; k++) columns[k] = Sources[calls[k % calls.Length]][k / calls.Length];
        return columns;
    }
}
