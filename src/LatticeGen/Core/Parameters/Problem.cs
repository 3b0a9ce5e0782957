using System.Globalization;

namespace LatticeGen.Core;

/// <summary>What is wrong with a parameter. The generator gives each kind its own diagnostic.</summary>
internal enum ProblemKind
{
    Dimension,
    Smoothness,
    NotFinite,
    Points,
    NegativeWeight,
    WeightCount,
    Limit,
    Option,
}

/// <summary>A refusal, in the words that both the runtime and the generator use.</summary>
internal sealed record Problem(ProblemKind Kind, string Parameter, string Message)
{
    public static Problem Of(ProblemKind kind, string parameter, FormattableString message) =>
        new(kind, parameter, message.ToString(CultureInfo.InvariantCulture));

    /// <summary>Throws the problem, if there is one.</summary>
    public static void Throw(Problem? problem)
    {
        if (problem is null) return;
        throw problem.Kind == ProblemKind.WeightCount
            ? new ArgumentException(problem.Message, problem.Parameter)
            : new ArgumentOutOfRangeException(problem.Parameter, problem.Message);
    }
}
