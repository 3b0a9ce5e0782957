namespace LatticeGen.Core;

/// <summary>Writes the .latticetuning format, which docs/files.md describes.</summary>
internal static class TuningWriter
{
    public const string Keyword = "latticetuning";
    public const int Version = 1;

    public static readonly string[] VariableNames = ["uniform", "normal"];

    /// <summary>The lines of the file, the checksum last.</summary>
    public static List<string> Lines(TuningData tuning) => KeyedLines.Sealed([.. Header(tuning), .. Of(tuning.Form), .. Controls(tuning)]);

    private static IEnumerable<string> Header(TuningData tuning)
    {
        yield return $"{Keyword} {NumberText.Of(Version)}";
        yield return "d " + NumberText.Of(tuning.Dimension);
        yield return "measure " + VariableNames[tuning.MeasureIsNormal ? 1 : 0];
        yield return "pilot " + NumberText.Of(tuning.PilotEvaluations);
        yield return "rate " + NumberText.Of(tuning.Rate);
        yield return "points " + NumberText.Of(tuning.Points);
        yield return "entries " + NumberText.Of(tuning.Entries);
        yield return "alpha " + NumberText.Of(tuning.Alpha);
        yield return Line("weights", tuning.Weights);
        yield return Line("maps", tuning.Maps);
    }

    private static IEnumerable<string> Of(Form form)
    {
        yield return "variables " + VariableNames[form.IsNormal ? 1 : 0];
        if (form.Singular.Length > 0) yield return "singular " + NumberText.Join(" ", form.Singular);
        if (form.Tilts.Length > 0) yield return Line("tilts", form.Tilts);
        if (form.Shift.Length > 0) yield return Line("shift", form.Shift);
        if (form.Scales.Length > 0) yield return Line("scales", form.Scales);
        foreach (double[] reflection in form.Reflections) yield return Line("reflection", reflection);
        if (form.Edge is null) yield break;
        yield return "edge " + NumberText.Of(form.EdgeSide);
        foreach (string line in Of(form.Edge)) yield return line;
    }

    private static IEnumerable<string> Controls(TuningData tuning) =>
        [Line("offsets", tuning.Offsets), .. tuning.Controls.SelectMany(control => Of(control).Prepend("control"))];

    private static IEnumerable<string> Of(Polynomial polynomial)
    {
        foreach (Term term in polynomial.Terms) yield return Line("term", term);
        foreach (Term term in polynomial.Inner) yield return Line("inner", term);
        if (polynomial.Outer.Length > 0) yield return "outer " + NumberText.Join(" ", polynomial.Outer);
        foreach (Link link in polynomial.Links)
            yield return $"link {NumberText.Join(" ", [link.Variable, link.Columns])} {NumberText.Join(" ", link.Coefficients)}";
    }

    private static string Line(string key, Term term) =>
        string.Join(
            " ",
            [key, NumberText.Of(term.Coefficient), .. term.Factors.Select(f => $"{NumberText.Of(f.Variable)}:{NumberText.Of(f.Degree)}")]);

    private static string Line(string key, double[] values) => Line(key, Array.ConvertAll(values, NumberText.Of));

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
