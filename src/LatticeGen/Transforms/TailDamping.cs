using System.Runtime.CompilerServices;
using LatticeGen.Core;

namespace LatticeGen;

/// <summary>
/// Draws the leading normal variables wider, and weighs them back. The weights vanish in the tails, so an integrand that
/// grows there becomes bounded and periodic. The more variables share it, the less each is widened.
/// </summary>
internal sealed class TailDamping(int variables) : BlockTransform
{
    private readonly double scale = 1 + 1.2 / Math.Pow(variables, 0.65);

    public override bool HasWeights => true;

    public override int Roundings => 4 * variables;

    public override void Apply(ref Block block)
    {
        Span<double> logWeights = block.Spare[..block.Count];
        logWeights.Fill(variables * Math.Log(scale));
        for (int j = 0; j < variables; j++) Widen(block[j], 0, scale, logWeights);
        VectorMath.MultiplyByExp(logWeights, block.Weights);
    }

    /// <summary>Makes each y into z = shift + scale y, and adds the logarithm of the normal density at z over that at y.</summary>
    public static void Widen(Span<double> y, double shift, double scale, Span<double> logWeights) =>
        LaneLoop.Update(new Wider(shift, scale), y, logWeights);

    private readonly struct Wider(double shift, double scale) : ILaneUpdate
    {
        [MethodImpl(Lanes.Inline)]
        public void Apply<T>(ref T x, ref T weight)
            where T : struct, ILaneMath<T>
        {
            T z = shift + scale * x;
            weight += 0.5 * (x - z) * (x + z);
            x = z;
        }
    }
}
