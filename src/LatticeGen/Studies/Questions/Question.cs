namespace LatticeGen;

/// <summary>The outputs at a point of the present round, or the substitute for them. Null where a failed call is skipped.</summary>
internal delegate double[]? Lookup(ReadOnlySpan<double> point);

/// <summary>What is asked of a study. It runs on values that the study has ready, and knows nothing of how they were got.</summary>
internal abstract class Question : IOutputUse
{
    /// <summary>Tells its plans from those of other questions. Journals hold it: never reword it.</summary>
    public abstract string Key { get; }

    /// <summary>Those of its estimates.</summary>
    public string[] Names { get; protected set; } = ["y"];

    /// <summary>The rounds that a pilot gets where the calls are made by hand.</summary>
    public abstract int PilotRoundsByHand { get; }

    public abstract void Bind(string[] outputs);

    public abstract int Unusable(double[] values);

    /// <summary>The components of its integrand, which a plan must have too.</summary>
    public abstract int Components(FailurePolicy policy);

    /// <summary>What a call's outputs add to each estimate.</summary>
    public abstract double[] Terms(double[] values);

    /// <summary>Refuses options that do not suit it, before any call is made.</summary>
    public abstract void Check(IntegrationOptions options);

    /// <param name="d">The number of inputs.</param>
    /// <param name="lookup">The model.</param>
    /// <param name="options">With the study's measure and schedule.</param>
    /// <param name="failedShare">The probability that a call fails, as the last batch shows it.</param>
    /// <param name="cancellation">Stops the run.</param>
    public abstract Estimate[] Answer(
        int d, Lookup lookup, IntegrationOptions options, Func<Estimate, Estimate> failedShare, CancellationToken cancellation);
}
