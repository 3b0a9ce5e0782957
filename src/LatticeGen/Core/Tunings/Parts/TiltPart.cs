namespace LatticeGen.Core;

/// <summary>For uniform y: u_j = k y_j / (1 - y_j + k y_j), which leans towards 0 for k below 1.</summary>
internal sealed record TiltPart(double[] Tilts) : FormPart
{
    public static FormPart? Read(TuningLines lines, Form form) =>
        !form.IsNormal && lines.IsNext("tilts") ? new TiltPart(lines.PerVariable("tilts", 1e-6, 1e6)) : null;

    public override IEnumerable<string> Lines() => [TuningWriter.Line("tilts", Tilts)];
}
