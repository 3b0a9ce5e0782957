namespace LatticeGen.Reports;

/// <summary>All the results that a report holds.</summary>
internal sealed record ReportContent
{
    public (string Name, OutputDistribution Output)[] Outputs { get; init; } = [];

    public (string Name, SobolIndices Indices)[] Sensitivities { get; init; } = [];

    public FailureFinding[] Failures { get; init; } = [];

    public StudyResult? Study { get; init; }

    /// <summary>An output that a study was asked about comes first, so that no cap leaves it out.</summary>
    public static ReportContent Of(StudyResult study)
    {
        HashSet<string> asked = [.. study.Names];
        return new()
        {
            Study = study,
            Outputs = [.. study.Distributions.OrderBy(pair => !asked.Contains(pair.Key)).Select(pair => (pair.Key, pair.Value))],
            Sensitivities = [.. study.Names.Zip(study.Sensitivities)],
            Failures = StudySections.IsOfFailure(study)
                ? [new(study.Names[0], study.Quantity, study.Estimates[0], StudySections.Points(study))]
                : [],
        };
    }

    /// <summary>The warnings, then what was asked, then the rest.</summary>
    public Section[] Sections(IReadOnlyList<double> levels)
    {
        Section[] results =
        [
            .. Study is null ? [] : StudySections.Answer(Study),
            .. Failures.Select(FailureSection.Of),
            .. SensitivitySections.Of(Sensitivities),
            .. OutputSections.Of(Outputs, levels),
            .. Study is { Failed: > 0 } ? [FailedCallsSection.Of(Study)] : (Section[])[],
        ];
        IEnumerable<Caution> cautions = results.SelectMany(section => section.Cautions).Concat(StudySections.Unlisted(Study));
        Section? warnings = WarningsSection.Of(cautions, StudySections.Notes(Study));
        Section glossary = Glossary.Of(Outputs.Length > 0, Sensitivities.Length > 0, Failures.Length > 0);
        return warnings is null ? [.. results, glossary] : [warnings, .. results, glossary];
    }
}
