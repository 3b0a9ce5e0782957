namespace LatticeGen.Reports;

/// <summary>What only a study can tell: its answer, its cost, and its notes.</summary>
internal static class StudySections
{
    private const string Probability = "probability";

    private const string NotConverged = "The tolerance was not met, or a warning puts it in doubt. Allow a larger budget.";

    public static bool IsOfFailure(StudyResult study) => study.Quantity.StartsWith(Probability, StringComparison.Ordinal);

    public static PointTable Points(StudyResult study) => new(study.InputNames, study.Inputs.Distributions);

    /// <summary>A far quantile or shortfall. A probability has its own section, and so has a mean with a distribution.</summary>
    public static IEnumerable<Section> Answer(StudyResult study)
    {
        bool areMeans = study.Quantity == Question.Mean;
        if (IsOfFailure(study) || (areMeans && study.Distributions.Count > 0)) yield break;
        IEnumerable<string[]> rows = study.Names.Zip(study.Estimates, (name, answer) => EstimateTable.Row(UserText.Name(name), answer));
        Markup table = EstimateTable.Of("output", Shown.Confidence(study.Estimates[0]), rows).ToHtml("What the study was asked");
        string note = areMeans
            ? "The study had too few points for a distribution."
            : "The points were chosen for this one number. The rest of the page comes from the same points.";
        yield return new($"The {study.Quantity}", Markup.Lines(table, Markup.Paragraph(note))) { Cautions = [.. Cautions(study, 0)] };
    }

    /// <summary>The warnings of the means of outputs that the page has no room for.</summary>
    public static IEnumerable<Caution> Unlisted(StudyResult? study) => study is null ? [] : Cautions(study, OutputSections.MostInOverview);

    public static IEnumerable<string> Notes(StudyResult? study)
    {
        if (study is null) return [];
        return study.Estimates.All(estimate => estimate.Converged) ? study.Notes : study.Notes.Prepend(NotConverged);
    }

    public static string Facts(StudyResult study) =>
        $"{Shown.Count(study.InputNames.Count, "input")}, {Shown.Count(study.Evaluations, "evaluation")} and "
        + $"{(study.Failed == 0 ? "no failed call" : Shown.Count(study.Failed, "failed call"))}. Seed {Core.NumberText.Of(study.Seed)}.";

    private static IEnumerable<Caution> Cautions(StudyResult study, int skipped) => study.Names
        .Zip(study.Estimates, (name, answer) => new Caution($"the {study.Quantity} of {UserText.Name(name)}", answer.Warnings))
        .Skip(skipped);
}
