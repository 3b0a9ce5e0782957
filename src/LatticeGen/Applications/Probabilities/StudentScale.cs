using System.Runtime.CompilerServices;
using LatticeGen.Core;
using MathNet.Numerics;
using MathNet.Numerics.RootFinding;
using static LatticeGen.VectorMath;

namespace LatticeGen;

/// <summary>Student's variables are normal ones over r, where n r^2 is chi-squared. This draws the r that multiplies the bounds.</summary>
/// <remarks>
/// The chi quantile is slow, and for a small probability it would put r in the wrong place. So ln r is a smooth function of
/// a normal score that imitates the logarithm of a gamma variable about the best r, and a weight corrects for that.
/// </remarks>
internal sealed class StudentScale
{
    // Drawing wider makes the weights vanish in both tails.
    private const double Wider = 1.2;

    private readonly double freedom, mode, power, logConstant;

    /// <summary>Centres on the r where a bound on the rest of the integrand, times the density of ln r, is largest.</summary>
    /// <param name="freedom">The degrees of freedom.</param>
    /// <param name="guess">Where to start.</param>
    /// <param name="boundAt">The bound's logarithm at an r, and its derivative by ln r. The last call is at the best r.</param>
    public StudentScale(double freedom, double guess, Func<double, (double Log, double Slope)> boundAt)
    {
        double Slope(double log) => boundAt(Math.Exp(log)).Slope - freedom * 2 * Math.Exp(log) * Math.Sinh(log);
        double near = Math.Log(guess), step = Math.Min(0.5, 1 / Math.Sqrt(freedom)), sign = Slope(near) > 0 ? 1 : -1;
        double precision = 0.02 * step;
        double Far() => Math.Clamp(near + sign * step, -700, 20);
        for (; Far() != near && sign * Slope(Far()) > 0; step *= 2) near = Far();
        (double left, double right) = (Math.Min(near, Far()), Math.Max(near, Far()));
        mode = Brent.TryFindRoot(log => precision * Slope(log), left, right, precision, 40, out double root) ? root : near;
        (this.freedom, power) = (freedom, Math.Min(2, 1 + Math.Exp(2 * mode)));
        logConstant = LogPeak(freedom) + Math.Log(Step / power) + Constants.LogSqrt2Pi;
        LogBound = boundAt(Math.Exp(mode)).Log + LogPeak(freedom) - freedom * LaneLoop.First(Excess<NativeLanes>(mode))
            + Math.Log(Step / power * Constants.Sqrt2Pi);
    }

    /// <summary>About the logarithm of the largest weight.</summary>
    public double LogBound { get; }

    private double Step => Wider * Math.Sqrt(power / freedom);

    /// <summary>A first guess: far bounds are met where r brings them near.</summary>
    public static double Guess(double freedom, double distance) => 1 / double.Hypot(1, distance / Math.Sqrt(freedom + 1));

    /// <summary>Makes each uniform into an r, and adds the logarithm of its weight.</summary>
    public void Draw(ReadOnlySpan<double> uniforms, Span<double> scales, Span<double> logWeights)
    {
        NormalQuantiles.Of(uniforms, scales, DoubleDouble.Roundoff);
        LaneLoop.Update(new Place(mode, Step, 1 / power, logConstant), scales, logWeights);
        LaneLoop.Update(new Weigh(freedom), scales, logWeights);
    }

    // The logarithm of the density of ln r at 0. From 30 on by Stirling's series, since the terms of the formula cancel.
    private static double LogPeak(double freedom)
    {
        double a = freedom / 2, s = 1 / (a * a);
        if (a < 30) return Ln2 + a * Math.Log(a) - a - SpecialFunctions.GammaLn(a);
        return Math.Log(freedom / Math.PI) / 2 - (1.0 / 12 - s * (1.0 / 360 - s * (1.0 / 1260 - s / 1680))) / a;
    }

    // (e^x - 1 - x) / 2 at x = 2 ln r. The density of ln r falls by n times this.
    [MethodImpl(Lanes.Inline)]
    private static T Excess<T>(T log)
        where T : struct, ILaneMath<T>
    {
        T x = (log + log).Min(600);
        T series = x * x * Septic(x, 1.0 / 2, 1.0 / 6, 1.0 / 24, 1.0 / 120, 1.0 / 720, 1.0 / 5040, 1.0 / 40320, 1.0 / 362880);
        return 0.5 * T.IfLess(x.Abs(), 0.06, series, Exp(x, 0) - 1 - x);
    }

    // With w = exp(asinh(e / 3)), the curve 2 ln w + 9/8 (1 - w^-2) + 5/4 (1/w - 1) has the slope 1 at e = 0. Like the
    // logarithm of a gamma variable, it goes as -e^2 / 2 on the left and as 2 ln e on the right.
    private readonly struct Place(double mode, double step, double inversePower, double logConstant) : ILaneUpdate
    {
        [MethodImpl(Lanes.Inline)]
        public void Apply<T>(ref T x, ref T weight)
            where T : struct, ILaneMath<T>
        {
            T third = x * (step / 3), root = T.Sqrt(third * third + 1), larger = root + third.Abs();
            T inverse = T.IfLess(x, 0, larger, 1 / larger);
            T slope = (2 + inverse * (2.25 * inverse - 1.25)) / (3 * root);
            weight += logConstant + 0.5 * x * x - NegativeLog(slope);
            x = mode + inversePower * (2 * NegativeLog(inverse) + (1 - inverse) * (1.125 * inverse - 0.125));
        }
    }

    private readonly struct Weigh(double freedom) : ILaneUpdate
    {
        [MethodImpl(Lanes.Inline)]
        public void Apply<T>(ref T x, ref T weight)
            where T : struct, ILaneMath<T>
        {
            weight -= freedom * Excess(x);
            x = Exp(x.Min(40).Max(-705), 0);
        }
    }
}
