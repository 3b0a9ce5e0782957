using System.Text.Json.Nodes;

namespace LatticeGen.Cli;

/// <summary>A study's result as JSON, in which an infinite number is null.</summary>
internal static class StudyJson
{
    public static JsonObject Of(StudyResult result, QuestionOptions question)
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
            ["outputs"] = Report.List(result.Names.Zip(result.Estimates), output => Of(output.Second, ("name", output.First))),
            ["notes"] = Report.List(result.Notes, note => note),
        };
        if (question.Threshold is double threshold) report["failureBelow"] = threshold;
        if (question.FarLevel is double level) report["level"] = level;
        if (result.Estimates is not [var first, ..]) return report;
        report["quantity"] = result.Quantity;
        report["confidenceLevel"] = first.ConfidenceLevel;
        report["converged"] = result.Estimates.All(estimate => estimate.Converged);
        IEnumerable<EstimateWarnings> warnings = result.Estimates.Select(estimate => estimate.Warnings)
            .Concat(result.Sensitivities.Where(indices => !indices.IsConstant).Select(indices => indices.Warnings));
        report["warnings"] = Report.List(warnings.SelectMany(flags => flags.Explain()).Distinct(), line => line);
        if (first.CallFailureProbability is { } failing)
        {
            report["callFailureProbability"] =
                new JsonObject { ["value"] = failing.Value, ["halfWidth"] = Report.Finite(failing.HalfWidth) };
        }

        if (question.Levels is double[] levels)
            report["distributions"] = Report.List(result.Distributions, output => Of(output.Key, output.Value, levels));
        if (question.IsSensitivity)
            report["sensitivities"] = Report.List(result.Names.Zip(result.Sensitivities), output => Of(output.First, output.Second));
        return report;
    }

    private static JsonObject Of(string name, OutputDistribution output, double[] levels) => new()
    {
        ["name"] = name,
        ["mean"] = Of(output.Mean),
        ["standardDeviation"] = Of(output.StandardDeviation),
        ["minimum"] = Report.Finite(output.Minimum),
        ["maximum"] = Report.Finite(output.Maximum),
        ["quantiles"] = Report.List(levels, level => Of(output.Quantile(level), ("level", level))),
        ["shortfalls"] = Report.List(levels, level => Of(output.ExpectedShortfall(level), ("level", level))),
    };

    private static JsonObject Of(string name, SobolIndices indices) => new()
    {
        ["name"] = name,
        ["variance"] = Of(indices.Variance),
        ["inputs"] = Report.List(Enumerable.Range(0, indices.Names.Count), j => new JsonObject
        {
            ["name"] = indices.Names[j],
            ["firstOrder"] = Of(indices.FirstOrder[j]),
            ["total"] = Of(indices.Total[j]),
        }),
    };

    private static JsonObject Of(Estimate estimate, (string Name, JsonNode? Value)? key = null)
    {
        JsonObject fields = key is var (name, value) ? new() { [name] = value } : [];
        fields["value"] = Report.Finite(estimate.Value);
        fields["halfWidth"] = Report.Finite(estimate.HalfWidth);
        fields["standardError"] = Report.Finite(estimate.StandardError);
        fields["interval"] = new JsonArray(Report.Finite(estimate.Interval.Lower), Report.Finite(estimate.Interval.Upper));
        fields["lowerBound"] = Report.Finite(estimate.LowerBound);
        fields["upperBound"] = Report.Finite(estimate.UpperBound);
        fields["converged"] = estimate.Converged;
        fields["warnings"] = Report.List(estimate.Warnings.Explain(), line => line);
        return fields;
    }
}
