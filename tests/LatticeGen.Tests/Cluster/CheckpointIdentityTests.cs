using static System.Math;

namespace LatticeGen.Tests;

/// <summary>A checkpoint refuses an integrand or a measure that was edited, and takes one that only rounds otherwise.</summary>
public class CheckpointIdentityTests : Scratch
{
    // Some units in the last place, as between two mathematical libraries.
    private const double Rounded = 1 + 7e-16;

    private static readonly OnlineRule Rule = new(new(4, 1, 1, 256));

    private static readonly Dictionary<string, Func<Integrand, IntegrationOptions, Estimate>> Forms = new()
    {
        ["rule"] = (f, options) => Rule.Integrate(f, options),
        ["integrator"] = (f, options) => Integrator.Integrate(4, f, options with { MaxEvaluations = 4096 }),
        ["logarithm"] = (f, options) => Rule.IntegrateLog(z => Log(f(z)), options),
        ["small component"] = (f, options) => Rule.Integrate(3, (z, values) => (values[0], values[2]) = (-1e12 * z[0], f(z)), options)[2],
        ["batch"] = (f, options) => Rule.IntegrateBatch((z, values) =>
        {
            for (int i = 0; i < z.Count; i++) values[i] = f([z[0][i], z[1][i], z[2][i], z[3][i]]);
        }, options),
    };

    private static readonly Dictionary<string, Func<double, Measure>> Measures = new()
    {
        ["marginals"] = scale => Measure.Marginals([.. Enumerable.Range(1, 500).Select(j => Weibull(j == 321 ? scale : 1))]),
        ["custom"] = scale => Measure.Custom(2, (u, x) => (x[0] = x[1] = u[0] + u[1]) * scale),
        ["covariance"] = scale => Measure.Gaussian([0, 0], new double[,] { { 2, 0.5 * scale }, { 0.5 * scale, 1 } }),
        ["product"] = scale => Measure.Product(Measure.Gaussian(1), Measure.Box([0], [scale]), Measure.Marginals(Weibull(scale))),
    };

    public static TheoryData<string> FormNames => [.. Forms.Keys];

    public static TheoryData<string> MeasureNames => [.. Measures.Keys];

    private IntegrationOptions Saving => new() { Seed = 1, Measure = Measure.Gaussian(4), CheckpointPath = PathOf("run") };

    [Theory]
    [MemberData(nameof(FormNames))]
    public void AnotherStrikeIsRefusedThoughBothPayoffsAreZeroAtTheFixedPoint(string form)
    {
        Estimate first = Forms[form](Call(1), Saving);
        Assert.Equal(first, Forms[form](Call(1), Saving with { CheckpointPath = null }));
        byte[] file = File.ReadAllBytes(PathOf("run"));
        Assert.Contains("another integrand", Assert.Throws<InvalidDataException>(() => Forms[form](Call(1.5), Saving)).Message);
        Assert.Equal(file, File.ReadAllBytes(PathOf("run")));
        Assert.Equal(first, Forms[form](Call(1, Rounded), Saving));
    }

    [Theory]
    [InlineData(0.4, 3, 0.45, 3)]
    [InlineData(0.4, 3, 0.4, 3.1)]
    public void AnEditOnlyToAFarFloorOrCapIsNoticedAfterARunWasCutShortAndResumed(double floor, double cap, double newFloor, double newCap)
    {
        int calls = 0;
        void Run(double least, double most, int allowed) => Assert.Throws<TimeoutException>(
            () => Rule.Integrate(z => ++calls < allowed ? Clamp(Price(z), least, most) : throw new TimeoutException(), Saving));
        Run(floor, cap, 4000);
        Run(floor, cap, 4100);
        Assert.Throws<InvalidDataException>(() => Rule.Integrate(z => Clamp(Price(z), newFloor, newCap), Saving));
    }

    [Theory]
    [MemberData(nameof(MeasureNames))]
    public void AMeasureMayRoundOtherwiseButNotChange(string name)
    {
        var source = new MonteCarlo(Measures[name](1).Dimension, 8);
        Estimate Run(double scale) => source.Integrate(x => x[0], Saving with { Measure = Measures[name](scale) });
        Assert.NotEqual(Measures[name](1).Describe(), Measures[name](Rounded).Describe());
        Assert.Equal(Run(1), Run(Rounded));
        Assert.Contains("another run", Assert.Throws<InvalidDataException>(() => Run(1 + 1e-6)).Message);
    }

    private static Func<double, double> Weibull(double scale) => u => scale * Pow(-Log(1 - u), 1 / 1.5);

    private static double Price(ReadOnlySpan<double> z) => Exp(0.2 * (z[0] + z[1] + z[2] + z[3]));

    private static Integrand Call(double strike, double rounding = 1) => z => Max(rounding * Price(z) - strike, 0);
}
