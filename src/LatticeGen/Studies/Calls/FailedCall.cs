namespace LatticeGen;

/// <summary>A point of a study at which every call failed.</summary>
public sealed class FailedCall
{
    internal FailedCall(int row, InputValues inputs, string cause) => (Row, Inputs, Cause) = (row, inputs, cause);

    /// <summary>The number of its last call in the journal.</summary>
    public int Row { get; }

    /// <summary>What the model was given.</summary>
    public InputValues Inputs { get; }

    /// <summary>Why that call failed.</summary>
    public string Cause { get; }

    /// <summary>The number, the cause and the inputs.</summary>
    public override string ToString() => FormattableString.Invariant($"Call {Row} failed: {Cause.TrimEnd('.')}. Inputs: {Inputs}");
}
