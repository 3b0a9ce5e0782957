using LatticeGen.Core;

namespace LatticeGen;

/// <summary>Gives a measure of uniforms its variables strictly between 0 and 1, from uniform or from normal ones.</summary>
internal sealed class OpenCube(Form form, int d) : BlockTransform
{
    // At the first, 1 + x still differs from 1, so that x / (e^x - 1) and its like are finite. The second is for
    // singular ends, and its cube is still a normal double.
    private const double Least = 2 * DoubleDouble.Roundoff, Deepest = 1e-100, Most = 1 - DoubleDouble.Roundoff;

    private readonly double[] least =
        [.. Enumerable.Range(0, d).Select(j => form.Part<SingularPart>()?.Variables.Contains(j) == true ? Deepest : Least)];

    public override void Apply(ref Block block)
    {
        if (form.IsNormal) NormalCdf.Of(block.Points, block.Points);
        if (!Columns.AnyOutside(block.Points, Least, Most)) return;
        for (int j = 0; j < least.Length; j++)
        {
            block.MarkUnresolved(block[j], least[j], Most);
            Columns.Clamp(block[j], least[j], Most);
        }
    }
}
