using System.Runtime.CompilerServices;
using LatticeGen.Core;
using MathNet.Numerics;
using static LatticeGen.VectorMath;

namespace LatticeGen;

/// <summary>A map with phi(1 - u) = 1 - phi(u), computed on the lower half, where it has full relative accuracy.</summary>
internal interface ILowerHalf
{
    T Value<T>(T u, out T derivative)
        where T : struct, ILaneMath<T>;
}

/// <summary>The whole map, from its lower half.</summary>
internal readonly struct Mirrored<THalf>(THalf half) : ILaneUpdate
    where THalf : struct, ILowerHalf
{
    [MethodImpl(Lanes.Inline)]
    public void Apply<T>(ref T x, ref T weight)
        where T : struct, ILaneMath<T>
    {
        T value = half.Value(x.Min(1 - x), out T derivative);
        weight *= derivative;

        // A point with weight must not round onto the boundary, where an integrand may be singular.
        x = T.IfLess(0.5, x, 1 - T.IfZero(derivative, value, value.Max(DoubleDouble.Roundoff)), value);
    }
}

/// <summary>phi(u) = u^(r+1) sum_{k&lt;=r} binom(r + k, k) (1 - u)^k, a sum of positive terms.</summary>
internal sealed class KorobovMap(int order) : Periodization($"Korobov {order}")
{
    private readonly double[] binomials = [.. Enumerable.Range(0, order + 1).Select(k => SpecialFunctions.Binomial(order + k, k))];

    internal override void Apply(Span<double> u, Span<double> weights) => LaneLoop.Update(new Mirrored<Half>(new(binomials)), u, weights);

    private readonly struct Half(double[] binomials) : ILowerHalf
    {
        private readonly double top = binomials[^1], scale = (2 * binomials.Length - 1) * binomials[^1];

        [MethodImpl(Lanes.Inline)]
        public T Value<T>(T u, out T derivative)
            where T : struct, ILaneMath<T>
        {
            T rest = 1 - u, both = u * rest, sum = top, power = u, bump = scale;
            for (int k = binomials.Length - 2; k >= 0; k--)
            {
                sum = sum * rest + binomials[k];
                power *= u;
                bump *= both;
            }

            derivative = bump;
            return power * sum;
        }
    }
}

/// <summary>
/// With s = sin^2(pi u / 2), phi(u) = phi'(u) sin(pi u) / (pi (r + 1)) * sum_k (r + 1)_k / ((r + 3) / 2)_k s^k. The terms
/// are positive, where the usual recurrence in r cancels near 0. That sum is slow, so it only gives the values for an
/// interpolant of phi(u) / (u phi'(u)), which is smooth in t = 8 u^2 - 1.
/// </summary>
internal sealed class SidiMap(int order) : Periodization($"Sidi {order}")
{
    private const int Terms = 24;

    private readonly double scale = Enumerable.Range(0, order / 2)
        .Aggregate(order % 2 == 0 ? 1 : Math.PI / 2, (c, k) => c * (order - 2 * k) / (order - 2 * k - 1));

    private double[]? interpolant;

    internal override void Apply(Span<double> u, Span<double> weights) =>
        LaneLoop.Update(new Mirrored<Half>(new(order, scale, interpolant ??= Interpolate())), u, weights);

    /// <summary>sin(pi u) / u for u in [0, 1/2], by Taylor's series.</summary>
    [MethodImpl(Lanes.Inline)]
    private static T SineOver<T>(T u)
        where T : struct, ILaneMath<T>
    {
        T x = u * Math.PI, y = x * x, y2 = y * y;
        T low = Septic(
            y, -1.0 / 6, 1.0 / 120, -1.0 / 5040, 1.0 / 362880, -1.0 / 39916800, 1.0 / 6227020800, -1 / 1307674368e3, 1 / 355687428096e3);
        return Math.PI + Math.PI * y * (low + y2 * y2 * (y2 * y2) * (y / 5109094217170944e4 - 1 / 121645100408832e3));
    }

    private static double Sine(double u) => u * LaneLoop.First(SineOver<NativeLanes>(u));

    // Newton's form at Chebyshev's nodes, multiplied out. Nothing here depends on the machine's own sine.
    private double[] Interpolate()
    {
        double[] nodes = [.. Enumerable.Range(0, Terms).Select(k => (k + 0.5) / Terms - 0.5).Select(u => Math.Sign(u) * Sine(Math.Abs(u)))];
        DoubleDouble[] c = Array.ConvertAll(nodes, t => (DoubleDouble)Ratio(Math.Sqrt((t + 1) / 8)));
        for (int step = 1; step < Terms; step++)
        {
            for (int k = Terms - 1; k >= step; k--) c[k] = (c[k] - c[k - 1]) / ((DoubleDouble)nodes[k] - nodes[k - step]);
        }

        for (int step = Terms - 2; step >= 0; step--)
        {
            for (int k = step; k < Terms - 1; k++) c[k] -= c[k + 1] * nodes[step];
        }

        return Array.ConvertAll(c, value => value.Hi);
    }

    private double Ratio(double u)
    {
        double s = Sine(u / 2) * Sine(u / 2), term = 1;
        DoubleDouble sum = 1;
        for (int k = 0; term > 1e-18; k++) sum += term *= s * (order + 1 + k) / ((order + 3) / 2.0 + k);
        return Sine(u) / u * sum.Hi / (Math.PI * (order + 1));
    }

    private readonly struct Half(int order, double scale, double[] c) : ILowerHalf
    {
        [MethodImpl(Lanes.Inline)]
        public T Value<T>(T u, out T derivative)
            where T : struct, ILaneMath<T>
        {
            T sine = u * SineOver(u), t = 8 * u * u - 1, t4 = t * t * (t * t), t8 = t4 * t4, bump = scale, ratio = 0;
            for (int k = 0; k < order; k++) bump *= sine;
            for (int k = Terms - 8; k >= 0; k -= 8)
                ratio = ratio * t8 + Septic(t, c[k], c[k + 1], c[k + 2], c[k + 3], c[k + 4], c[k + 5], c[k + 6], c[k + 7]);
            derivative = bump;
            return (bump * u * ratio).Min(0.5);
        }
    }
}
