using LatticeGen.Core;

namespace LatticeGen;

/// <summary>A map whose Jacobian is constant but for a ramp to 0 at each end. Unlike the tent, it hardly stretches the inside.</summary>
internal sealed class TaperMap() : Periodization(TuningData.Taper)
{
    private const double Ramp = 0.25;

    internal override void Apply(Span<double> u, Span<double> weights)
    {
        double slope = 1 / (1 - Ramp);
        for (int i = 0; i < u.Length; i++)
        {
            double near = Math.Min(u[i], 1 - u[i]), risen = Math.Min(near / Ramp, 1), depth = slope * (near - Ramp * risen * (1 - risen / 2));
            weights[i] *= slope * risen;
            u[i] = u[i] < 0.5 ? depth : 1 - Math.Max(depth, DoubleDouble.Roundoff);
        }
    }
}
