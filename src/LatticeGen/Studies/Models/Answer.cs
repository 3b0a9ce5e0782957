namespace LatticeGen;

/// <summary>What one call gave: its outputs, which need not be finite, or else why it gave none.</summary>
internal sealed record Answer(double[]? Values, string Cause = "")
{
    public int? ExitCode { get; init; }

    /// <summary>The end of a program's standard error.</summary>
    public string Errors { get; init; } = "";

    /// <summary>What a delegate threw, in this process.</summary>
    public Exception? Thrown { get; init; }

    public double Seconds { get; init; }

    public bool IsFinite => Values is not null && Array.TrueForAll(Values, double.IsFinite);

    public static Answer Failure(string cause) => new(null, cause);
}

/// <summary>A model that is ready to be called, for one run of a study. Any number of calls may be in flight.</summary>
internal interface ICaller : IAsyncDisposable
{
    /// <summary>Once the token is cancelled, it ends the call's work and returns soon, with a failure unless it had finished.</summary>
    /// <param name="point">The inputs.</param>
    /// <param name="outputs">How many there are, if that is known yet.</param>
    /// <param name="cancellation">For a timeout too.</param>
    Task<Answer> CallAsync(double[] point, int? outputs, CancellationToken cancellation);

    /// <summary>After the last call: throws if it now turns out that the answers cannot be trusted.</summary>
    Task FinishAsync(CancellationToken cancellation) => Task.CompletedTask;
}
