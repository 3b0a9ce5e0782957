using LatticeGen.Core;

namespace LatticeGen;

/// <summary>What a run does about a call that fails: one that throws, gives NaN or an infinity, or as a program crashes.</summary>
public sealed record FailurePolicy
{
    private const int MostRetries = 100;

    private FailurePolicy()
    {
    }

    /// <summary>The run ends with the failure. This is the default.</summary>
    public static FailurePolicy Stop { get; } = new();

    /// <summary>
    /// The run goes on. It gives the mean over the calls that worked, with <see cref="Estimate.CallFailureProbability"/>,
    /// under the warning <see cref="EstimateWarnings.FailedCalls"/>.
    /// </summary>
    public static FailurePolicy Skip { get; } = new() { Skips = true };

    /// <summary>How often a call is made again before it counts as failed.</summary>
    public int Retries { get; private init; }

    internal bool Skips { get; private init; }

    internal double? Value { get; private init; }

    internal bool Stops => !Skips && Value is null;

    /// <summary>Every output of a failed call counts as this value, under the warning <see cref="EstimateWarnings.FailedCalls"/>.</summary>
    /// <param name="value">It may be infinite only for a limit state or a logarithm.</param>
    public static FailurePolicy Substitute(double value) =>
        double.IsNaN(value)
            ? throw Require.OutOfRange(nameof(value), $"A substitute must be a number, but is NaN.")
            : new() { Value = value };

    /// <summary>The same, once a call has failed and then failed again so many times, 0 to 100.</summary>
    public FailurePolicy AfterRetries(int retries) => this with { Retries = Require.InRange(retries, 0, MostRetries, nameof(retries)) };

    /// <summary>The choice in words.</summary>
    /// <remarks>Checkpoints and journals hold it, so it is never reworded.</remarks>
    public override string ToString() => (Skips ? "skip" : Value is double value ? "substitute " + NumberText.Of(value) : "stop")
        + (Retries == 0 ? "" : $" after {NumberText.Of(Retries)} retries");

    /// <summary>Refuses a substitute that the run could not use.</summary>
    internal void Check(Predicate<double> isUsable)
    {
        if (Value is double value && !isUsable(value))
        {
            throw Require.OutOfRange(
                nameof(IntegrationOptions.OnFailure), $"The substitute for a failed call must be finite, but is {value}.");
        }
    }
}
