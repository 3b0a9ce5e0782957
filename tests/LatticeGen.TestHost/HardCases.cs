using static System.Math;

namespace LatticeGen.TestHost;

/// <summary>An integral that invites a confident wrong answer. The integrator may warn in place of solving some.</summary>
public sealed record HardCase(string Name, int D, Integrand Integrand, IntegrationOptions Options, double Truth, bool MayWarn = false)
{
    /// <summary>By an online rule with alpha = 1, gammaDecay = 1 and M = 4096. The budget bounds a run to a tolerance.</summary>
    public Estimate ByRule(long seed, long budget) =>
        new OnlineRule(new(D, 1, 1, 4096)) { MaxThreads = 1 }.Integrate(Integrand, For(seed, budget));

    public Estimate ByIntegrator(long seed, long budget) =>
        Integrator.Integrate(D, Integrand, For(seed, budget) with { Periodization = null });

    /// <summary>An interval without the truth, on a result with no warning.</summary>
    public bool IsSilentMiss(Estimate run) => !(Abs(run.Value - Truth) <= run.HalfWidth) && run.Warnings == EstimateWarnings.None;

    private IntegrationOptions For(long seed, long budget) =>
        Options with { Seed = seed, MaxEvaluations = (Options.AbsoluteTolerance ?? Options.RelativeTolerance) is null ? null : budget };
}

public static class HardCases
{
    private const double Inf = double.PositiveInfinity;

    private static readonly IntegrationOptions Tent = new() { Periodization = Periodization.Tent };
    private static readonly IntegrationOptions Normal = Tent with { Measure = Measure.Gaussian(1) };
    private static readonly IntegrationOptions Korobov = new() { Periodization = Periodization.Korobov(3) };
    private static readonly IntegrationOptions Sidi = new() { Periodization = Periodization.Sidi(4) };

    public static HardCase[] All { get; } =
    [
        new("singular end of a box", 1, x => 1 / Sqrt(x[0] - 1), Korobov with { Measure = Measure.Box([1], [2]) }, 2),
        new("singular upper end", 1, x => Pow(1 - x[0], -0.75), Sidi with { RelativeTolerance = 1e-5 }, 4, MayWarn: true),
        new("rare event", 2, z => z[0] + z[1] > 5 * Sqrt(2)
            ? 1
            : 0, Tent with { Measure = Measure.Gaussian(2), RelativeTolerance = 0.1 }, 2.866515718791939e-7),
        new("exp(z)", 1, z => Exp(z[0]), Normal with { RelativeTolerance = 3e-4 }, Sqrt(E)),
        new("exp(3z)", 1, z => Exp(3 * z[0]), Normal, Exp(4.5)),
        new("exp(1.7 z1 + 1.7 z2)", 2, z => Exp(1.7 * (z[0] + z[1])), Tent with { Measure = Measure.Gaussian(2) }, Exp(1.7 * 1.7)),
        new("far bound", 1, x => Exp(-x[0] * x[0]), Tent with { Measure = Measure.Box([-Inf], [500]) }, Sqrt(PI)),
        new("distant peak", 2, DistantPeak, Tent with { Measure = Measure.Box([-Inf, -Inf], [Inf, Inf]), AbsoluteTolerance = 1e-3 }, 1,
            MayWarn: true),
        new("many Jacobians", 50, _ => 1, Korobov with { AbsoluteTolerance = 0.01 }, 1),
        new("exact but for rounding", 1, x => Exp(x[0]), Sidi, 1.7182818284590452),
        new("divergent", 1, x => 1 / x[0], Tent with { RelativeTolerance = 0.1 }, Inf, MayWarn: true),
    ];

    private static double DistantPeak(ReadOnlySpan<double> x) => Exp(-(Pow(x[0] - 50, 2) + Pow(x[1] - 50, 2)) / 2) / (2 * PI);
}
