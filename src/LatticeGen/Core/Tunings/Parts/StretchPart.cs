namespace LatticeGen.Core;

/// <summary>For normal y: z = Shift + Q (Scales y), where Q is the form's rotation. Either may be empty.</summary>
internal sealed record StretchPart(double[] Shift, double[] Scales) : FormPart
{
    /// <summary>Whether it narrows some variable, so that its weights have no bound.</summary>
    public bool Narrows => Array.Exists(Scales, scale => scale < 1);

    public static FormPart? Read(TuningLines lines, Form form)
    {
        double[] Optional(string key, double least, double most) => lines.IsNext(key) ? lines.PerVariable(key, least, most) : [];
        return form.IsNormal && (lines.IsNext("shift") || lines.IsNext("scales"))
            ? new StretchPart(Optional("shift", -40, 40), Optional("scales", 1e-12, 100))
            : null;
    }

    public override IEnumerable<string> Lines()
    {
        if (Shift.Length > 0) yield return TuningWriter.Line("shift", Shift);
        if (Scales.Length > 0) yield return TuningWriter.Line("scales", Scales);
    }
}
