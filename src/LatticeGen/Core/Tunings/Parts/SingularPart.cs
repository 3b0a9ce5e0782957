namespace LatticeGen.Core;

/// <summary>The uniform variables at whose 0 the integrand is singular, and which may come much closer to it.</summary>
internal sealed record SingularPart(int[] Variables) : FormPart
{
    public override bool HasWeights => false;

    public static FormPart? Read(TuningLines lines, Form form) =>
        lines.IsNext("singular") ? new SingularPart(lines.Variables("singular", 1, lines.Dimension)) : null;

    public override IEnumerable<string> Lines() => ["singular " + NumberText.Join(" ", Variables)];
}
