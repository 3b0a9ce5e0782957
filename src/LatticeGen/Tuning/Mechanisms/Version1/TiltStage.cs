using System.Runtime.CompilerServices;
using LatticeGen.Core;

namespace LatticeGen;

/// <summary>u = k y / (1 - y + k y) for each uniform variable: an importance map whose weights stay between k and 1 / k.</summary>
internal sealed class TiltStage(double[] tilts) : BlockTransform
{
    public override bool HasWeights => true;

    public override void Apply(ref Block block)
    {
        for (int j = 0; j < tilts.Length; j++)
        {
            if (tilts[j] != 1) LaneLoop.Update(new Lean(tilts[j]), block[j], block.Weights);
        }
    }

    private readonly struct Lean(double k) : ILaneUpdate
    {
        [MethodImpl(Lanes.Inline)]
        public void Apply<T>(ref T x, ref T weight)
            where T : struct, ILaneMath<T>
        {
            T inverse = 1 / (1 - x + k * x);
            x *= k * inverse;
            weight *= k * inverse * inverse;
        }
    }
}
