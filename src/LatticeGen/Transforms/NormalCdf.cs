using System.Runtime.CompilerServices;
using LatticeGen.Core;
using static LatticeGen.VectorMath;

namespace LatticeGen;

/// <summary>The standard normal distribution function, good to about 1e-15 relative down to 1e-300.</summary>
internal static class NormalCdf
{
    public static double Of(double z)
    {
        Of(new(in z), new(ref z));
        return z;
    }

    /// <summary>The spans may be the same.</summary>
    public static void Of(ReadOnlySpan<double> z, Span<double> p) => LaneLoop.Map(default(Function), z, z, p);

    /// <summary>P(Z > x) exp(x^2 / 2) for a finite x >= 0. Times x + 4, it is Chebyshev's interpolant in (x - 4) / (x + 4).</summary>
    [MethodImpl(Lanes.Inline)]
    public static T ScaledTail<T>(T x)
        where T : struct, ILaneMath<T>
    {
        T inverse = 1 / (x + 4), t = (x - 4) * inverse, t4 = t * t * (t * t), t8 = t4 * t4;
        T low = Septic(t, 0.7552851304157514, -0.6078966419718921, 0.3871374007422269, -0.18652185795965176,
            0.06039657489034808, -0.007540188966996623, -0.0034796923564507777, 0.0016308184627789688);
        T middle = Septic(t, 0.00013334420755153713, -0.00023109498674854848, -1.9076685133202144e-06, 3.514498813160344e-05,
            7.145802592193101e-07, -5.921289422115028e-06, -6.249141680900659e-07, 1.0242368988565404e-06);
        T high = Septic(t, 2.6468456126470355e-07, -1.5916439391794904e-07, -7.874694430470838e-08, 1.7419125179458914e-08,
            1.6051942514282524e-08, -4.1774838524334276e-10, -1.6858481937278877e-09, -1.493647950995503e-10);
        return (low + t8 * (middle + t8 * high)) * inverse;
    }

    private readonly struct Function : ILaneFunction
    {
        [MethodImpl(Lanes.Inline)]
        public T Of<T>(T x, T y)
            where T : struct, ILaneMath<T>
        {
            // The square is taken in two parts, the first exact, because the exponential magnifies its rounding.
            T size = x.Abs().Min(40), high = size & T.Bits(-1L << 27);
            T tail = ScaledTail(size) * Exp(high * high * -0.5, (high - size) * (high + size) * 0.5);
            return T.IfLess(x, 0, tail, 1 - tail);
        }
    }
}
