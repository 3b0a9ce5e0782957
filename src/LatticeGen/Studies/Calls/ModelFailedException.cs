namespace LatticeGen;

/// <summary>A call of a study's model failed, and the study stopped. Its journal holds every call that had finished.</summary>
public sealed class ModelFailedException : Exception
{
    private const string Choices = "Repair the model, or set IntegrationOptions.OnFailure to retry, to substitute a value, or to skip.";

    internal ModelFailedException(int call, InputValues point, Answer answer)
        : this(Describe(call, point, answer), point, answer)
    {
    }

    private ModelFailedException(string details, InputValues point, Answer answer)
        : base($"{details}\n{Choices}", answer.Thrown) =>
            (Details, Point, ExitCode, StandardError) = (details, point, answer.ExitCode, answer.Errors);

    /// <summary>The inputs that the model was given.</summary>
    public InputValues Point { get; }

    /// <summary>Null for a delegate, and for a program that had not exited.</summary>
    public int? ExitCode { get; }

    /// <summary>The last lines that a program wrote there.</summary>
    public string StandardError { get; }

    /// <summary>The cause, the point and the end of standard error: the message without its last line, which gives the choices.</summary>
    public string Details { get; }

    private static string Describe(int call, InputValues point, Answer answer)
    {
        string text = FormattableString.Invariant($"Call {call} failed: {answer.Cause.TrimEnd('.')}.\n  inputs: {point}");
        if (answer.ExitCode is int code && !answer.Cause.Contains("exit code"))
            text += FormattableString.Invariant($"\n  exit code: {code}");
        return answer.Errors.Length == 0 ? text : $"{text}\n  end of standard error:\n    {answer.Errors.Replace("\n", "\n    ")}";
    }
}
