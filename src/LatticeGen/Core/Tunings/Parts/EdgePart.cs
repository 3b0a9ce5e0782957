namespace LatticeGen.Core;

/// <summary>
/// Where the integrand is constant beyond a surface: the surface, as a function of the other variables. The integrand varies
/// where <paramref name="Side"/> times y_0 is below it.
/// </summary>
internal sealed record EdgePart(int Side, Polynomial Surface) : FormPart
{
    public static FormPart? Read(TuningLines lines, Form form)
    {
        if (!form.IsNormal || !lines.IsNext("edge")) return null;
        if (form.HasWeights) throw lines.Fail("an edge goes with no shift, no scales and no mixture");
        return new EdgePart(2 * lines.Text.Choice("edge", ["-1", "1"]) - 1, PolynomialText.Read(lines, firstVariable: 1));
    }

    public override IEnumerable<string> Lines() => PolynomialText.Lines(Surface).Prepend("edge " + NumberText.Of(Side));
}
