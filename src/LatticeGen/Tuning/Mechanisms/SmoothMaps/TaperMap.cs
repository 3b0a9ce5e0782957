using System.Runtime.CompilerServices;
using LatticeGen.Core;

namespace LatticeGen;

/// <summary>A map whose Jacobian is constant but for a ramp to 0 at each end. Unlike the tent, it hardly stretches the inside.</summary>
internal sealed class TaperMap() : Periodization(TuningData.Taper)
{
    private const double Ramp = 0.25;

    internal override void Apply(Span<double> u, Span<double> weights) => LaneLoop.Update(default(Ramps), u, weights);

    private readonly struct Ramps : ILaneUpdate
    {
        [MethodImpl(Lanes.Inline)]
        public void Apply<T>(ref T x, ref T weight)
            where T : struct, ILaneMath<T>
        {
            const double Slope = 1 / (1 - Ramp);
            T near = x.Min(1 - x), risen = (near * (1 / Ramp)).Min(1), depth = Slope * (near - Ramp * risen * (1 - risen * 0.5));
            weight *= Slope * risen;
            x = T.IfLess(x, 0.5, depth, 1 - depth.Max(DoubleDouble.Roundoff));
        }
    }
}
