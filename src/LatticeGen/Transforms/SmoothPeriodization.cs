using LatticeGen.Core;
using MathNet.Numerics;

namespace LatticeGen;

/// <summary>A periodisation with phi(1 - u) = 1 - phi(u), computed on the lower half, where it has full relative accuracy.</summary>
internal abstract class SmoothPeriodization(string name) : Periodization(name)
{
    internal sealed override void Apply(Span<double> u, Span<double> weights)
    {
        for (int i = 0; i < u.Length; i++)
        {
            (double value, double derivative) = OnLowerHalf(Math.Min(u[i], 1 - u[i]));
            weights[i] *= derivative;

            // A point with weight must not round onto the boundary, where an integrand may be singular.
            u[i] = u[i] <= 0.5 ? value : 1 - (derivative == 0 ? value : Math.Max(value, DoubleDouble.Roundoff));
        }
    }

    protected abstract (double Value, double Derivative) OnLowerHalf(double u);
}

/// <summary>phi(u) = u^(r+1) sum_{k&lt;=r} binom(r + k, k) (1 - u)^k, a sum of positive terms.</summary>
internal sealed class KorobovMap(int order) : SmoothPeriodization($"Korobov {order}")
{
    private readonly double[] binomials = [.. Enumerable.Range(0, order + 1).Select(k => SpecialFunctions.Binomial(order + k, k))];

    protected override (double Value, double Derivative) OnLowerHalf(double u)
    {
        double sum = binomials[order], power = u, bump = (2 * order + 1) * binomials[order];
        for (int k = order - 1; k >= 0; k--)
        {
            sum = sum * (1 - u) + binomials[k];
            power *= u;
            bump *= u * (1 - u);
        }

        return (power * sum, bump);
    }
}

/// <summary>
/// With s = sin^2(pi u / 2), phi(u) = phi'(u) sin(pi u) / (pi (r + 1)) * sum_k (r + 1)_k / ((r + 3) / 2)_k s^k. The terms
/// are positive; the usual recurrence in r cancels near 0.
/// </summary>
internal sealed class SidiMap(int order) : SmoothPeriodization($"Sidi {order}")
{
    private readonly double scale = Enumerable.Range(0, order / 2).Aggregate(order % 2 == 0 ? 1 : Math.PI / 2, (c, k) => c * (order - 2 * k) / (order - 2 * k - 1));
    private readonly double[] ratios = [.. Enumerable.Range(0, 80).Select(k => (order + 1 + k) / ((order + 3) / 2.0 + k))];

    protected override (double Value, double Derivative) OnLowerHalf(double u)
    {
        (double sin, double cos) = Math.SinCos(Math.PI / 2 * u);
        double s = sin * sin, sine = 2 * sin * cos, derivative = scale, sum = 1, term = 1;
        for (int k = 0; k < order; k++) derivative *= sine;
        for (int k = 0; term > 1e-17; k++) sum += term *= s * ratios[k];
        return (Math.Min(0.5, derivative * sine * sum / (Math.PI * (order + 1))), derivative);
    }
}
