namespace LatticeGen.Core;

/// <summary>Reads the .latticetuning format, and refuses whatever would not keep the integral.</summary>
internal static class TuningReader
{
    /// <exception cref="TableFormatException">The text is not a whole, undamaged tuning.</exception>
    public static TuningData Read(IEnumerable<string> source)
    {
        var lines = new TuningLines(source);
        TuningData tuning = Header(lines);
        bool isNormal = lines.Text.Choice("variables", TuningWriter.VariableNames) == 1;
        if (tuning.MeasureIsNormal && !isNormal) throw lines.Fail("a normal measure has normal variables");
        Form form = Form.Read(lines, isNormal);
        if (Array.LastIndexOf(tuning.Maps, TuningData.EdgeMap) != (form.Part<EdgePart>() is null ? -1 : 0))
            throw lines.Fail("the first map, and no other, is 'edge' where there is an edge");
        if (tuning.Entries > 1 && form.Strata(tuning.Points) is not null) throw lines.Fail("a tuning with a mixture has one entry");

        double[] offsets = lines.Coefficients(lines.Words("offsets", 0, Limits.MaxComponents));
        var controls = new List<Polynomial>();
        while (lines.IsNext("control") && lines.Text.Take("control") is not null)
            controls.Add(PolynomialText.Read(lines, firstVariable: 0));
        if (controls.Count != 0 && controls.Count != offsets.Length) throw lines.Fail("there must be a control for each offset, or none");

        ModelData? model = ModelText.Read(lines, tuning.MeasureIsNormal, offsets.Length);
        var regions = new List<RegionData>();
        while (lines.Version >= 2 && lines.IsNext("region"))
        {
            string[] words = lines.Words("region", 1 + lines.Dimension, 1 + lines.Dimension);
            regions.Add(new(lines.Between(words[0], 0, 1), [.. words.Skip(1).Select(lines.Text.ToReal)]));
        }

        lines.Text.End();
        return tuning with { Form = form, Offsets = offsets, Controls = [.. controls], Model = model, Regions = [.. regions] };
    }

    private static TuningData Header(TuningLines lines)
    {
        (KeyedLines text, int d) = (lines.Text, lines.Dimension);
        bool measureIsNormal = text.Choice("measure", TuningWriter.VariableNames) == 1;
        (long pilot, double rate, int points) = (text.Whole("pilot"), text.Real("rate"), text.Count("points"));
        text.Check(Checks.TunedPoints(points));
        int entries = text.Count("entries");
        text.Check(Checks.Entries(entries, d));
        double alpha = text.Real("alpha");
        text.Check(Checks.Alpha(alpha));
        double[] weights = lines.PerVariable("weights", 0, TuningLines.Huge);
        text.Check(new SpaceModel(new(Family.Korobov, d, alpha, null, new(weights))).Overflow);

        string[] maps = lines.Words("maps", d, d);
        if (maps.Distinct().FirstOrDefault(name => !TuningData.IsMap(name)) is string unknown)
            throw lines.Fail($"there is no map named {NumberText.Quote(unknown)}");
        return new(measureIsNormal, new(measureIsNormal), maps)
        {
            Version = lines.Version,
            Alpha = alpha,
            Weights = weights,
            Points = points,
            Entries = entries,
            Rate = rate,
            PilotEvaluations = pilot,
        };
    }
}
