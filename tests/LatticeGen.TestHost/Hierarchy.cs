using static System.Math;

namespace LatticeGen.TestHost;

/// <summary>Ever finer approximations of one integral, with its limit.</summary>
/// <param name="Name">As tables and figures show it.</param>
/// <param name="Limit">Exact.</param>
/// <param name="Alone">A level's own approximation, as a level.</param>
/// <param name="Coarser">The approximation of the level before, at a point of a level.</param>
public sealed record Hierarchy(string Name, double Limit, Func<int, IntegrationLevel> Alone, Func<int, Integrand> Coarser)
{
    private const double Rate = 0.05, Volatility = 0.2, HighVolatility = 0.4;
    private const int Modes = 32;

    /// <summary>A call at the money after a year, by 2^l Milstein steps. The limit is Black and Scholes's price.</summary>
    public static Hierarchy Option { get; } = new(
        "a call option by Milstein steps",
        10.450583572185565,
        l => new(1 << l, w => Call(w, 1), Cost: 1 << l) { Measure = Measure.BrownianMotion(1 << l, horizon: 1) },
        _ => w => Call(w, 2));

    /// <summary>The integral of (1 - t) / a(t), for ln a = sum_j z_j sin(j pi t) / j^2, on a mesh of 2^(l+1) cells.</summary>
    public static Hierarchy Diffusion { get; } = new(
        "lognormal diffusion on refined meshes",
        DiffusionLimit(),
        l => new(Modes, Mesh(2 << l), Cost: 2 << l) { Measure = Measure.Gaussian(Modes) },
        l => Mesh(1 << l));

    /// <summary>Whether Brownian motion passes a height at one of 2^l steps. The limit follows from the reflection principle.</summary>
    public static Hierarchy Barrier(double height) => new(
        FormattableString.Invariant($"a Brownian path that passes {height}"),
        MathNet.Numerics.SpecialFunctions.Erfc(height / Sqrt(2)),
        l => new(1 << l, w => Passes(w, 1, height), Cost: 1 << l) { Measure = Measure.BrownianMotion(1 << l, horizon: 1) },
        _ => w => Passes(w, 2, height));

    /// <summary>Whether a volatile price ends above a strike, by 2^l Euler steps. In the limit the price is lognormal.</summary>
    public static Hierarchy Digital(double strike) => new(
        FormattableString.Invariant($"a price that ends above {strike}, by Euler steps"),
        MathNet.Numerics.Distributions.Normal.CDF(Log(strike), HighVolatility, Rate - HighVolatility * HighVolatility / 2),
        l => new(1 << l, w => EulerPrice(w, 1) > strike ? 1 : 0, Cost: 1 << l) { Measure = Measure.BrownianMotion(1 << l, horizon: 1) },
        _ => w => EulerPrice(w, 2) > strike ? 1 : 0);

    /// <summary>The difference that a level adds. It costs both approximations.</summary>
    public IntegrationLevel Level(int l)
    {
        IntegrationLevel single = Alone(l);
        if (l == 0) return single;
        (Integrand fine, Integrand coarse) = (single.Integrand, Coarser(l));
        return single with { Integrand = x => fine(x) - coarse(x), Cost = 1.5 * single.Cost };
    }

    private static double Call(ReadOnlySpan<double> w, int stride)
    {
        double price = 100, dt = (double)stride / w.Length, before = 0;
        for (int k = stride - 1; k < w.Length; before = w[k], k += stride)
        {
            double shock = Volatility * (w[k] - before);
            price *= 1 + Rate * dt + shock + 0.5 * (shock * shock - Volatility * Volatility * dt);
        }

        return Exp(-Rate) * Max(price - 100, 0);
    }

    private static double EulerPrice(ReadOnlySpan<double> w, int stride)
    {
        double price = 1, dt = (double)stride / w.Length, before = 0;
        for (int k = stride - 1; k < w.Length; before = w[k], k += stride) price *= 1 + Rate * dt + HighVolatility * (w[k] - before);
        return price;
    }

    private static double Passes(ReadOnlySpan<double> w, int stride, double height)
    {
        for (int k = stride - 1; k < w.Length; k += stride)
        {
            if (w[k] > height) return 1;
        }

        return 0;
    }

    private static double[] ModesAt(double t) => [.. Enumerable.Range(1, Modes).Select(j => Sin(j * PI * t) / (j * j))];

    private static Integrand Mesh(int cells)
    {
        double[][] modes = [.. Enumerable.Range(0, cells).Select(i => ModesAt((i + 0.5) / cells))];
        return z =>
        {
            double sum = 0;
            for (int i = 0; i < cells; i++)
            {
                double log = 0;
                for (int j = 0; j < Modes; j++) log += modes[i][j] * z[j];
                sum += (1 - (i + 0.5) / cells) * Exp(-log);
            }

            return sum / cells;
        };
    }

    // The mean of 1 / a(t) is that of a lognormal variable, which leaves an integral over t alone.
    private static double DiffusionLimit() =>
        MathNet.Numerics.Integrate.GaussLegendre(t => (1 - t) * Exp(ModesAt(t).Sum(mode => mode * mode) / 2), 0, 1, order: 256);
}
