namespace LatticeGen;

/// <summary>A study's answers, as a question sees them.</summary>
internal interface IAnswers
{
    /// <summary>About the means of the question's terms, from the first round of the present batch.</summary>
    double[] Levels { get; }

    /// <summary>The outputs at a point of a round, or the substitute for them. Null where a failed call is skipped.</summary>
    double[]? At(ReadOnlySpan<double> point);

    /// <summary>The probability that a call is skipped, from the batch behind an estimate.</summary>
    Estimate SkippedShare(Estimate like);
}

/// <summary>What is asked of a study. It runs on values that the study has ready, and knows nothing of how they were got.</summary>
internal abstract class Question : IOutputUse
{
    public const string Mean = "mean";

    /// <summary>What its estimates are of.</summary>
    public virtual string Quantity => Mean;

    /// <summary>One for each output, once it has been answered, where it knows more of them than its calls alone show.</summary>
    public OutputDistribution[]? Distributions { get; protected set; }

    /// <summary>Tells its plans from those of other questions. Journals hold it: never reword it.</summary>
    public abstract string Key { get; }

    /// <summary>
    /// The integrator's, but for the search for singular ends. That takes a round to call a model at probabilities of 1e-12, where a
    /// simulator is apt to crash.
    /// </summary>
    protected static Mechanism[] Mechanisms { get; } = [.. MechanismTable.All.Where(mechanism => mechanism is not SingularEnds)];

    /// <summary>Those of its estimates.</summary>
    public string[] Names { get; protected set; } = ["y"];

    /// <summary>The rounds that a pilot gets where the calls are made by hand.</summary>
    public abstract int PilotRoundsByHand { get; }

    /// <summary>The calls that each point of its plans stands for.</summary>
    public virtual int CallsPerPoint => 1;

    /// <summary>One for each name, once a question about them has been answered.</summary>
    public IReadOnlyList<SobolIndices> Sensitivities { get; protected set; } = [];

    public abstract void Bind(string[] outputs);

    public abstract int Unusable(double[] values);

    /// <summary>The components of its integrand, which a plan must have too.</summary>
    public abstract int Components(FailurePolicy policy);

    /// <summary>What a call's outputs add to each estimate.</summary>
    public abstract double[] Terms(double[] values);

    /// <summary>Refuses options that do not suit it, before any call is made.</summary>
    public abstract void Check(IntegrationOptions options, bool limitsRounds);

    /// <summary>Runs on options that hold the study's measure and schedule.</summary>
    public abstract Estimate[] Answer(int d, IAnswers answers, IntegrationOptions options, CancellationToken cancellation);
}
