namespace LatticeGen.Reports;

/// <summary>A section for each of the first outputs, and before them a table that compares many.</summary>
internal static class OutputSections
{
    public const int MostInFull = 24, MostInOverview = 200;

    private const int MostLevelsInOverview = 3, MostValuesListed = 12;

    public static IEnumerable<Section> Of(IReadOnlyList<(string Name, OutputDistribution Output)> outputs, IReadOnlyList<double> levels)
    {
        if (outputs.Count > 1) yield return Overview(outputs, levels);
        foreach ((string name, OutputDistribution output) in outputs.Take(MostInFull)) yield return InFull(name, output, levels);
    }

    private static Section InFull(string name, OutputDistribution output, IReadOnlyList<double> levels)
    {
        var numbers = new OutputNumbers(name, output, levels, levels);
        Markup body = output.Minimum == output.Maximum
            ? Markup.Paragraph($"It was {Shown.Exact(output.Minimum)} at every point tried, so there is nothing to draw.")
            : Markup.Lines(Drawn(name, output), Markup.Paragraph(Range(output)));
        Markup table = numbers.Table("quantity").ToHtml($"The numbers of {numbers.Name}");
        return new($"Output {numbers.Name}", Markup.Lines(body, table)) { Cautions = [.. numbers.Cautions] };
    }

    private static Markup Drawn(string name, OutputDistribution output)
    {
        var outline = new Outline(output);
        Markup figures = Section.Figures(HistogramFigure.Draw(outline, name), CdfFigure.Draw(outline, name));
        if (outline.Atoms.Length is 0 or > MostValuesListed) return figures;
        var atoms = new Table(["value", "probability", $"{outline.Confidence} interval"], Array.ConvertAll(outline.Atoms, Row));
        return Markup.Lines(figures, atoms.ToHtml($"Values that {UserText.Name(name)} takes exactly"));

        static string[] Row(Atom atom) => [Shown.InFull(atom.Value), atom.Probability.ValueText, atom.Probability.IntervalText];
    }

    private static string Range(OutputDistribution output)
    {
        // Each end keeps four digits of its own, or more if the range is narrow.
        const double Digits = 1e-2;
        string End(double value) => Shown.Trimmed(value, Digits * Math.Min(Math.Abs(value), output.Maximum - output.Minimum));
        return $"The values seen run from {End(output.Minimum)} to {End(output.Maximum)}.";
    }

    private static Section Overview(IReadOnlyList<(string Name, OutputDistribution Output)> outputs, IReadOnlyList<double> levels)
    {
        double[] few = levels.Count <= MostLevelsInOverview ? [.. levels] : [levels[0], levels[levels.Count / 2], levels[^1]];
        OutputNumbers[] listed = [.. outputs.Take(MostInOverview).Select(output => Numbers(output.Name, output.Output))];
        string[] headings = ["output", .. listed[0].Rows.Select(row => row.Label), EstimateTable.Warnings];
        var table = new Table(headings, Array.ConvertAll(listed, Row)) { Wordy = [EstimateTable.Warnings] };
        string count = $"There are {Shown.Count(outputs.Count)} outputs.";
        string? note = outputs.Count > MostInOverview ? $"{count} This table has the first {MostInOverview}, and {MostInFull} have figures."
            : outputs.Count > MostInFull ? $"{count} Only the first {MostInFull} have figures."
            : null;
        string caption = $"Estimates, with the longer side of each {Shown.Confidence(listed[0].Output.Mean)} interval";
        Markup body = Markup.Lines(Markup.Paragraph(note), table.ToHtml(caption));
        return new("All outputs", body) { Cautions = [.. listed.Skip(MostInFull).SelectMany(numbers => numbers.Cautions)] };

        OutputNumbers Numbers(string name, OutputDistribution output) => new(name, output, few, shortfalls: []);

        static string[] Row(OutputNumbers numbers)
        {
            Estimate[] estimates = [.. numbers.Rows.Select(row => row.Estimate)];
            EstimateWarnings warnings = estimates.Aggregate(EstimateWarnings.None, (all, estimate) => all | estimate.Warnings);
            return [numbers.Name, .. estimates.Select(EstimateTable.Brief), EstimateTable.Flags(warnings)];
        }
    }
}
