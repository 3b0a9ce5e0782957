namespace LatticeGen.Cli;

/// <summary>Prints what became of a study: its estimates, the calls that it waits for, or the failure that stopped it.</summary>
internal static class StudyReport
{
    private const string Choices = """
          --retries 2          make a failed call again
          --on-failure skip    go on, and report the mean over the calls that work and the probability that one fails
          --on-failure 0       go on, and count a failed call as this value
        """;

    public static void Print(Invocation call, StudyResult result, string? journal, QuestionOptions question)
    {
        if (call.Json)
        {
            call.Output.WriteLine(StudyJson.Of(result, question).ToJsonString());
        }
        else if (result.Pending > 0)
        {
            call.Output.WriteLine(result);
            call.Output.WriteLine($"Fill in the outputs of the pending rows of {journal}, and run this command again.");
        }
        else
        {
            foreach (string line in Lines(result, question)) call.Output.WriteLine(line);
        }
    }

    public static void Print(Invocation call, ModelFailedException failure, string? journal)
    {
        call.Errors.WriteLine("latticegen: " + failure.Details);
        call.Errors.WriteLine(journal is null
            ? "Repair the model, or run again with:"
            : $"{journal} keeps the calls that finished. Repair the model and add --accept-changed-model, or run again with:");
        call.Errors.WriteLine(Choices);
    }

    // A warning that several tables share is explained only under the first.
    private static IEnumerable<string> Lines(StudyResult result, QuestionOptions question)
    {
        HashSet<string> explained = [];
        IEnumerable<string> lines = Blocks(result, question).SelectMany(block => block.Split(Environment.NewLine));
        return lines.Where(line => !line.StartsWith("warning ", StringComparison.Ordinal) || explained.Add(line));
    }

    private static IEnumerable<string> Blocks(StudyResult result, QuestionOptions question)
    {
        if (question.Threshold is double value) yield return $"The probability that {result.Names[0]} <= {value}:";
        yield return result.ToString();
        if (question.Levels is not double[] levels) yield break;
        yield return "";
        yield return result.Distributions.Count > 0
            ? new ResultReport(result) { Levels = levels }.ToString()
            : "The study had too few points for quantiles.";
    }
}
