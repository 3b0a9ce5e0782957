using LatticeGen.Core;

namespace LatticeGen;

/// <summary>Gives a measure of uniforms its variables strictly between 0 and 1, from uniform or from normal ones.</summary>
internal sealed class OpenCube(bool fromNormals) : BlockTransform
{
    // Small enough for any integrable singularity, and its square is still a normal double.
    private const double Least = 1e-100, Most = 1 - DoubleDouble.Roundoff;

    public override void Apply(ref Block block)
    {
        if (fromNormals) NormalCdf.Of(block.Points, block.Points);
        Columns.Clamp(block.Points, Least, Most);
    }
}
