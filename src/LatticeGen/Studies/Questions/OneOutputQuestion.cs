namespace LatticeGen;

/// <summary>A question about the tail of one output. With no name given, the model must have just one.</summary>
/// <param name="output">Its name.</param>
/// <param name="role">What it is to the question.</param>
internal abstract class OneOutputQuestion(string? output, string role) : Question
{
    public override int PilotRoundsByHand => 11;

    protected int Place { get; private set; }

    public override void Bind(string[] outputs)
    {
        Place = output is null ? outputs.Length == 1 ? 0 : -1
            : Array.FindIndex(outputs, name => name.Equals(output, StringComparison.OrdinalIgnoreCase));
        string wanted = output is null ? $"Name the output {role}" : $"There is no output '{output}'";
        Names = Place >= 0
            ? [outputs[Place]]
            : throw Require.Invalid(nameof(output), $"{wanted}. The model has {string.Join(", ", outputs)}.");
    }

    public override int Components(FailurePolicy policy) => 1;

    /// <summary>On the way to a tolerance, the search for the tail is made anew as the study grows.</summary>
    protected static void CheckRounds(IntegrationOptions options, bool limitsRounds, string figure)
    {
        if (limitsRounds && options.HasTolerance)
            throw Require.Invalid(nameof(options), $"By hand or in limited rounds, {figure} takes a budget and no tolerance.");
    }
}
