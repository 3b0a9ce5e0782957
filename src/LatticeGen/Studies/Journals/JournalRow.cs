namespace LatticeGen;

internal enum CallState
{
    /// <summary>It is to be run by hand.</summary>
    Pending,

    /// <summary>It was pending for an earlier question. An answer is still taken.</summary>
    Unneeded,
    Done,
    Failed,
}

/// <summary>One call of the model. A call that is made again has another row.</summary>
internal sealed class JournalRow(int number, double[] point)
{
    public int Number => number;

    public double[] Point => point;

    public CallState State { get; set; }

    /// <summary>A failed call has them if it gave numbers, of which some are not finite.</summary>
    public double[]? Values { get; set; }

    public string Seconds { get; set; } = "";

    public string Note { get; set; } = "";

    /// <summary>A piece of a plan, which this row carries for the study.</summary>
    public byte[] Piece { get; set; } = [];

    /// <summary>Its cells in the columns that the user has added.</summary>
    public string[] Extras { get; init; } = [];

    /// <summary>Whether it was answered in this run, and not read from the file.</summary>
    public bool IsNew { get; set; }

    public bool IsAnswered => State is CallState.Done or CallState.Failed;
}
