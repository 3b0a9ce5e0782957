namespace LatticeGen.Reports;

/// <summary>Which inputs matter, for each of the first outputs.</summary>
internal static class SensitivitySections
{
    private const int MostInputs = 30;

    public static IEnumerable<Section> Of(IReadOnlyList<(string Name, SobolIndices Indices)> outputs)
    {
        foreach ((string name, SobolIndices indices) in outputs.Take(OutputSections.MostInFull)) yield return Of(name, indices);
        if (outputs.Count <= OutputSections.MostInFull) yield break;
        string note = $"Only the first {OutputSections.MostInFull} of {Shown.Count(outputs.Count)} outputs have their sensitivity shown.";
        yield return new("Sensitivity of the other outputs", Markup.Paragraph(note))
        {
            Cautions = [.. outputs.Skip(OutputSections.MostInFull).Select(output => CautionOf(output.Name, output.Indices))],
        };
    }

    private static Section Of(string name, SobolIndices indices)
    {
        Markup body = indices.IsConstant
            ? Markup.Paragraph(SensitivityFigure.NoVariance(indices))
            : Markup.Of($"""<div class="beside">{SensitivityFigure.Draw(indices, name).Markup}{Numbers(name, indices)}</div>""");
        return new($"Sensitivity of {UserText.Name(name)}", body) { Cautions = [CautionOf(name, indices)] };
    }

    private static Caution CautionOf(string name, SobolIndices indices) =>
        new($"the sensitivity of {UserText.Name(name)}", indices.IsConstant ? EstimateWarnings.None : indices.Warnings);

    private static Markup Numbers(string name, SobolIndices indices)
    {
        string interval = $"{Shown.Confidence(indices.Mean)} interval";
        string[][] rows = [.. SensitivityFigure.Ranked(indices).Take(MostInputs).Select(Row)];
        var table = new Table(["input", "first order", interval, "total", interval, EstimateTable.Warnings], rows)
        {
            Wordy = [EstimateTable.Warnings],
        };
        string which = rows.Length < indices.Total.Count ? $": the {rows.Length} largest of {Shown.Count(indices.Total.Count)} inputs" : "";
        return table.ToHtml($"Shares of the variance of {UserText.Name(name)}{which}");

        string[] Row(int j)
        {
            (Bracket first, Bracket total) = (Bracket.Of(indices.FirstOrder[j]), Bracket.Of(indices.Total[j]));
            string flags = EstimateTable.Flags(indices.FirstOrder[j].Warnings | indices.Total[j].Warnings);
            return [UserText.Name(indices.Names[j]), first.ValueText, first.IntervalText, total.ValueText, total.IntervalText, flags];
        }
    }
}
