namespace LatticeGen.Core;

/// <summary>Writes the .latticetuning format, which docs/files.md describes.</summary>
internal static class TuningWriter
{
    public const string Keyword = "latticetuning";

    public static readonly string[] VariableNames = ["uniform", "normal"];

    /// <summary>The lines of the file, the checksum last.</summary>
    public static List<string> Lines(TuningData tuning) => KeyedLines.Sealed(
    [
        $"{Keyword} {NumberText.Of(tuning.Version)}",
        "d " + NumberText.Of(tuning.Dimension),
        "measure " + VariableNames[tuning.MeasureIsNormal ? 1 : 0],
        "pilot " + NumberText.Of(tuning.PilotEvaluations),
        "rate " + NumberText.Of(tuning.Rate),
        "points " + NumberText.Of(tuning.Points),
        "entries " + NumberText.Of(tuning.Entries),
        "alpha " + NumberText.Of(tuning.Alpha),
        Line("weights", tuning.Weights),
        Line("maps", tuning.Maps),
        "variables " + VariableNames[tuning.Form.IsNormal ? 1 : 0],
        .. tuning.Form.Parts.SelectMany(part => part.Lines()),
        Line("offsets", tuning.Offsets),
        .. tuning.Controls.SelectMany(control => PolynomialText.Lines(control).Prepend("control")),
        .. ModelText.Lines(tuning.Model),
        .. tuning.Regions.Select(region => Line("region", [region.Share, .. region.Place])),
    ]);

    public static string Line(string key, double[] values) => Line(key, Array.ConvertAll(values, NumberText.Of));

    // A word that comes k times in a row is written once, as word*k.
    private static string Line(string key, string[] words)
    {
        var runs = new List<string> { key };
        for (int first = 0, end; first < words.Length; first = end)
        {
            for (end = first + 1; end < words.Length && words[end] == words[first];) end++;
            runs.Add(end - first == 1 ? words[first] : $"{words[first]}*{NumberText.Of(end - first)}");
        }

        return string.Join(" ", runs);
    }
}
