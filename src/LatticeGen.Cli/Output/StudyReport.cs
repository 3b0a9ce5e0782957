using System.Text.Json.Nodes;

namespace LatticeGen.Cli;

/// <summary>Prints what became of a study: its estimates, the calls that it waits for, or the failure that stopped it.</summary>
internal static class StudyReport
{
    private const string Choices = """
          --retries 2          make a failed call again
          --on-failure skip    go on, and report the mean over the calls that work and the probability that one fails
          --on-failure 0       go on, and count a failed call as this value
        """;

    public static void Print(Invocation call, StudyResult result, string? journal, double? threshold)
    {
        if (call.Json)
        {
            call.Output.WriteLine(Json(result, threshold).ToJsonString());
            return;
        }

        if (result.Pending == 0 && threshold is double value) call.Output.WriteLine($"The probability that {result.Names[0]} <= {value}:");
        call.Output.WriteLine(result);
        if (result.Pending > 0) call.Output.WriteLine($"Fill in the outputs of the pending rows of {journal}, and run this command again.");
    }

    public static void Print(Invocation call, ModelFailedException failure, string? journal)
    {
        call.Errors.WriteLine("latticegen: " + failure.Details);
        call.Errors.WriteLine(journal is null
            ? "Repair the model, or run again with:"
            : $"{journal} keeps the calls that finished. Repair the model and add --accept-changed-model, or run again with:");
        call.Errors.WriteLine(Choices);
    }

    private static JsonObject Json(StudyResult result, double? threshold)
    {
        var report = new JsonObject
        {
            ["evaluations"] = result.Evaluations,
            ["reused"] = result.Reused,
            ["calls"] = result.Calls,
            ["failed"] = result.Failed,
            ["pending"] = result.Pending,
            ["roundsLeft"] = result.RoundsLeft,
            ["seed"] = result.Seed,
            ["outputs"] = Report.List(result.Names.Zip(result.Estimates), output => Json(output.First, output.Second)),
            ["notes"] = Report.List(result.Notes, note => note),
        };
        if (threshold is not null) report["failureBelow"] = threshold;
        if (result.Estimates is not [var first, ..]) return report;
        report["confidenceLevel"] = first.ConfidenceLevel;
        report["converged"] = result.Estimates.All(estimate => estimate.Converged);
        report["warnings"] = Report.List(result.Estimates.SelectMany(estimate => estimate.Warnings.Explain()).Distinct(), line => line);
        if (first.CallFailureProbability is { } failing)
        {
            report["callFailureProbability"] =
                new JsonObject { ["value"] = failing.Value, ["halfWidth"] = Report.Finite(failing.HalfWidth) };
        }

        return report;
    }

    private static JsonObject Json(string name, Estimate estimate) => new()
    {
        ["name"] = name,
        ["value"] = Report.Finite(estimate.Value),
        ["halfWidth"] = Report.Finite(estimate.HalfWidth),
        ["standardError"] = Report.Finite(estimate.StandardError),
        ["converged"] = estimate.Converged,
        ["warnings"] = Report.List(estimate.Warnings.Explain(), line => line),
    };
}
