using System.Globalization;
using CsCheck;
using Laws = MathNet.Numerics.Distributions;

namespace LatticeGen.Tests;

public class DistributionTests
{
    // At 2^-40, 1/4, 3/4 and 1 - 2^-40, from SciPy 1.10. It fails at the first of beta(0.5, 3), which is (8 p / 15)^2.
    [Theory]
    [InlineData("uniform(1, 3)", 1, 1.5, 2.5, 3)]
    [InlineData("Log-Uniform(0.01, 100)", 0.01, 0.1, 10, 99.999999999)]
    [InlineData("normal(sd=2, mean=10)", -4.0954005133, 8.6510204996, 11.3489795, 24.095400513)]
    [InlineData("truncated normal(1, 2, 0, 4)", 3.2267521988e-12, 0.82280729622, 2.5243953534, 4)]
    [InlineData("truncatednormal(0, 1, min=9)", 9, 9.0315298884, 9.1509607671, 11.659481353)]
    [InlineData("lognormal(1, 0.5)", 0.080150422519, 1.9401302789, 3.8085360448, 92.189858352)]
    [InlineData("lognormal(mean=30, sd=3)", 14.7789613, 27.908769443, 31.928642026, 60.294434151)]
    [InlineData("triangular(1, 2, 5)", 1.0000019073, 2, 3.2679491924, 4.9999966964)]
    [InlineData("beta(0.5, 3)", 2.3528692979e-25, 0.018215089574, 0.21274497273, 0.99985722824)]
    [InlineData("beta(2000, 500, 1, 3)", 2.4799233011, 2.5892965379, 2.6108778529, 2.7045967555)]
    [InlineData("beta(0.05, 40)", 2.2175693635e-243, 1.3448502179e-14, 4.6973879738e-05, 0.42359586411)]
    [InlineData("gamma(0.2, 3)", 1.2182450095e-60, 0.0019127778842, 0.53657748238, 70.918358769)]
    [InlineData("gamma(shape=900, rate=3)", 234.83435623, 293.19590805, 306.68297787, 375.9741484)]
    [InlineData("gamma(1e5, 1)", 97787.51834, 99786.526313, 100213.11031, 102244.92819)]
    [InlineData("weibull(1.5, 2)", 1.8774286656e-08, 0.87157586341, 2.4865677698, 18.321187975)]
    [InlineData("exponential(4)", 2.2737367544e-13, 0.071920518113, 0.34657359028, 6.9314718056)]
    [InlineData("exponential(mean=4)", 3.6379788071e-12, 1.1507282898, 5.5451774445, 110.90354889)]
    [InlineData("gumbel(1, 2)", -5.6447330671, 0.34673148004, 3.4917986474, 56.451774445)]
    [InlineData("gumbel(mean=10, sd=3)", 0.8785247012, 7.8858133143, 11.564111529, 73.503197113)]
    public void QuantilesAreSciPysFarIntoBothTails(string text, double least, double lower, double upper, double most)
    {
        InputDistribution distribution = InputDistribution.Parse(text);
        double tail = Math.ScaleB(1, -40);
        double absolute = text.StartsWith("trunc", StringComparison.Ordinal) ? 1e-15 : 0;
        foreach ((double p, double expected) in new[] { (tail, least), (0.25, lower), (0.75, upper), (1 - tail, most) })
            Expect.Close(expected, distribution.Quantile(p), 1e-8, absolute);
        Assert.Equal(distribution.Quantile(0.3), InputDistribution.Parse(distribution.ToString()).Quantile(0.3));
    }

    [Fact]
    public void GammaAndBetaQuantilesInvertTheirDistributionFunctions() =>
        Gen.Select(Gen.Double[-1, 4], Gen.Double[-0.3, 4], Gen.Double[0.001, 0.999]).Holds(sample =>
        {
            (double a, double b, double p) = (Math.Pow(10, sample.Item1), Math.Pow(10, sample.Item2), sample.Item3);
            Expect.Close(p, Laws.Beta.CDF(a, b, InputDistribution.Beta(a, b).Quantile(p)), 1e-6);
            if (a > 0.3) Expect.Close(p, Laws.Gamma.CDF(a, 1 / b, InputDistribution.Gamma(a, b).Quantile(p)), 1e-6);
        });

    [Fact]
    public void ADiscreteInputGivesEachValueItsShare()
    {
        InputDistribution weighted = InputDistribution.Parse("discrete(5: 0.5, -1: 0.2, 7: 0, 2: 0.3)");
        Assert.Equal([-1, -1, 2, 2, 5, 5], new[] { 0, 0.19, 0.21, 0.49, 0.51, 1 }.Select(weighted.Quantile));
        Assert.Equal([1, 2, 4], new[] { 0.33, 0.34, 0.67 }.Select(InputDistribution.Parse("discrete(4, 1, 2)").Quantile));
    }

    [Theory]
    [InlineData("Normal (10,2)", "normal(10, 2)")]
    [InlineData("normal(10,5; 2)", "normal(10.5, 2)")]
    [InlineData("gaussian(mu = 1.0D+01, sigma = 2)", "normal(10, 2)")]
    [InlineData("truncated_normal(0, 1, -inf, upper=2)", "truncatednormal(0, 1, -Infinity, 2)")]
    [InlineData("9.81", "constant(9.81)")]
    public void TheUsualSpellingsAreReadInAnyCulture(string text, string usual)
    {
        CultureInfo before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = Beam.DecimalComma;
        string read = InputDistribution.Parse(text).ToString();
        CultureInfo.CurrentCulture = before;
        Assert.Equal(usual, read);
    }

    [Theory]
    [InlineData("normal(10, -2)", "sd must be positive")]
    [InlineData("normal(10)", "expected normal(mean, sd)")]
    [InlineData("normal(mean=1, variance=4)", "expected normal(mean, sd)")]
    [InlineData("lognormal(mean=1, sigma=4)", "lognormal(mu, sigma) or lognormal(mean, sd)")]
    [InlineData("normal(1,000, 50)", "may be part of a number")]
    [InlineData("beta(1,5, 2,5)", "may be part of a number")]
    [InlineData("uniform(3, 1)", "max must be above min")]
    [InlineData("uniform(0, inf)", "max must be finite")]
    [InlineData("loguniform(0, 1)", "min must be positive")]
    [InlineData("triangular(1, 5, 2)", "mode must lie between")]
    [InlineData("lognormal(2e11, 2e10)", "beyond the largest number")]
    [InlineData("truncatednormal(0, 1, 50, 60)", "within 30 standard deviations")]
    [InlineData("discrete(1: 0.5, 2: 0.2)", "their sum is 0.7")]
    [InlineData("discrete(1: 0.5, 2)", "for every value")]
    [InlineData("discrete()", "at least one value")]
    [InlineData("cauchy(0, 1)", "there are uniform")]
    [InlineData("normal(10, nan)", "expected a number")]
    [InlineData("normal 10 2", "such as normal(10, 2)")]
    public void AMistakeIsNamed(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<FormatException>(() => InputDistribution.Parse(text)).Message);

    [Fact]
    public void NamedInputsAreAMeasureForTheIntegrator()
    {
        var inputs = new Inputs(
            ("g", InputDistribution.Constant(2)), ("a", InputDistribution.LogNormal(0, 0.3)), ("b", InputDistribution.LogNormal(0.1, 0.4)),
            ("c", InputDistribution.Gamma(3, 2)));
        Estimate Mean(Inputs of) =>
            Integrator.Integrate(4, x => x[0] * x[1] * x[2] + x[3], new() { Measure = of.Measure, Seed = 1, MaxEvaluations = 4096 });
        double Exact(double correlation) => 2 * Math.Exp(0.1 + (0.09 + 0.16 + 2 * correlation * 0.12) / 2) + 6;
        Expect.Covers(Exact(0), Mean(inputs), 0.01);
        double[,] matrix = { { 1, 0, 0, 0 }, { 0, 1, -0.8, 0 }, { 0, -0.8, 1, 0 }, { 0, 0, 0, 1 } };
        Expect.Covers(Exact(-0.8), Mean(inputs.WithCorrelation(matrix)), 0.01);
    }
}
