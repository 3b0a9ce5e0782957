using System.Text.RegularExpressions;
using CsCheck;
using LatticeGen.Reports;
using MathNet.Numerics.Distributions;

namespace LatticeGen.Tests;

/// <summary>What a reader takes from each figure is held against the known law.</summary>
public class FigureTests
{
    // The gap between bars, in the picture's units.
    private const double Gap = 0.4;

    [Theory]
    [InlineData(10, 2, "y", 0, 1)]
    [InlineData(0, 2e-200, "y, in units of 1e-200", 0, 1e-200)]
    [InlineData(0, 2e200, "y, in units of 1e+200", 0, 1e200)]
    [InlineData(-1e9, 0.002, "y + 1000000000", -1e9, 1)]
    public void BarsAndTheBandShowANormalLawAtAnyScale(double mean, double sd, string axis, double origin, double unit)
    {
        OutputDistribution y = Samples.Of(z => mean + sd * z);
        Drawing bars = new(SvgFigure.Histogram("y", y)), curve = new(SvgFigure.Cdf("y", y));
        double Below(double x) => Normal.CDF(0, 1, (origin - mean + unit * bars.Across(x)) / sd);

        Assert.Equal((axis, axis), (bars.AxisName, curve.AxisName));
        Assert.InRange(bars.Bars.Length, 12, 50);
        Assert.All(bars.Bars.Zip(bars.Intervals), pair =>
        {
            double exact = Below(pair.First.X2 + Gap) - Below(pair.First.X1 - Gap);
            Assert.Equal(exact, bars.Up(pair.First.Y2), 0.01);
            Assert.InRange(exact, bars.Up(pair.Second.Y1) - 0.003, bars.Up(pair.Second.Y2) + 0.003);
        });
        double[][] band = curve.Band;
        Assert.All(band[..(band.Length / 2)], point => Assert.InRange(curve.Up(point[1]) - Below(point[0]), -0.003, 0.03));
        Assert.All(band[(band.Length / 2)..], point => Assert.InRange(curve.Up(point[1]) - Below(point[0]), -0.03, 0.003));
    }

    [Fact]
    public void AWideLognormalIsDrawnOnALogarithmicScale()
    {
        var drawing = new Drawing(SvgFigure.Histogram("y", Samples.Of(z => Math.Exp(3 * z))));
        double Below(double x) => LogNormal.CDF(0, 3, drawing.LogAcross(x));
        Assert.Equal("y, on a logarithmic scale", drawing.AxisName);
        Assert.All(drawing.Bars, bar => Assert.Equal(Below(bar.X2 + Gap) - Below(bar.X1 - Gap), drawing.Up(bar.Y2), 0.015));
    }

    [Fact]
    public void HeavyTailsAreCutAndWhatIsCutIsStated()
    {
        var drawing = new Drawing(SvgFigure.Histogram("y", Samples.Of(z => Cauchy.InvCDF(0, 1, Normal.CDF(0, 1, z)))));
        double right = 100 * (1 - Cauchy.CDF(0, 1, drawing.Across(drawing.Bars[^1].X2 + Gap)));
        Assert.InRange(right, 1, 2.6);
        Assert.Equal(right, Rows.Number(Regex.Match(drawing.Notes, @"([\d.]+)% higher").Groups[1].Value), 0.5);
    }

    [Fact]
    public void ADieHasSixStemsAtWholeNumbers()
    {
        var drawing = new Drawing(SvgFigure.Histogram("y", Samples.Of(z => Math.Ceiling(6 * Normal.CDF(0, 1, z)))));
        Assert.Equal([1, 2, 3, 4, 5, 6], drawing.Bars.Select(stem => Math.Round(drawing.Across((stem.X1 + stem.X2) / 2), 2)));
        Assert.All(drawing.Bars, stem => Assert.Equal(1 / 6.0, drawing.Up(stem.Y2), 0.01));
    }

    [Fact]
    public void ALargeAtomIsKeptOutOfTheBins()
    {
        var drawing = new Drawing(SvgFigure.Histogram("y", Samples.Of(z => Math.Max(z - 1, 0))));
        Assert.Contains("84% is exactly 0", drawing.Notes);
        Assert.Equal(Normal.CDF(0, 1, -1), drawing.Bars[..^1].Sum(bar => drawing.Up(bar.Y2)), 0.01);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(-7.5)]
    [InlineData(1e-310)]
    public void AConstantIsOneStem(double value)
    {
        OutputDistribution y = Samples.Of(_ => value, 64);
        var drawing = new Drawing(SvgFigure.Histogram("y", y));
        Assert.Equal(1, drawing.Up(Assert.Single(drawing.Bars).Y2), 0.001);
        Assert.DoesNotContain("NaN", SvgFigure.Cdf("y", y).ToSvg());
    }

    // Of x0 + 2 x1 + x0 x2 in standard normal variables, the variance is 1 + 4 + 1.
    [Fact]
    public void SensitivityBarsAreRankedAndHaveTheLengthsOfTheIndices()
    {
        SobolIndices indices = Sensitivity.Analyze(3, x => x[0] + 2 * x[1] + x[0] * x[2], Samples.Normal(3, 20_000));
        var drawing = new Drawing(SvgFigure.Sensitivity("y", indices));
        double[] sixths = [4, 4, 1, 2, 0, 1];
        Assert.Equal(["x[1]", "x[0]", "x[2]"], drawing.Texts.Where(text => text.StartsWith("x[", StringComparison.Ordinal)));
        Assert.Equal(6, drawing.Bars.Length);
        Assert.All(drawing.Bars.Zip(sixths), pair => Assert.Equal(pair.Second / 6, drawing.Across(pair.First.X2), 0.05));
        Assert.Equal(indices.Total[1].Interval.Upper, drawing.Across(drawing.Intervals[1].X2), 0.002);
    }

    [Fact]
    public void AnyRangeGetsAFewShortLabelsInOrder()
    {
        Gen<double> any = Gen.ULong.Select(BitConverter.UInt64BitsToDouble).Where(double.IsFinite);
        Gen<(double, double)> narrow = Gen.Select(any, Gen.Double[-17, 0], (x, power) => (x, x - x * Math.Pow(10, power)));
        Gen.OneOf(Gen.Select(any, any), narrow, Gen.Const((double.MinValue, double.MaxValue)), Gen.Const((0.0, double.Epsilon))).Holds(
            ends =>
            {
                double[] values = [.. new[] { ends.Item1, ends.Item2 }.Distinct().Order()];
                Scale scale = Window.Around(values);
                double[] places = [.. scale.Ticks.Select(tick => scale.Fraction(tick.Value))];
                Assert.All(values, value => Assert.InRange(scale.Fraction(value), 0, 1));
                Assert.InRange(places.Length, 1, 8);
                Assert.All(places.Zip(places.Skip(1)), pair => Assert.InRange(pair.Second - pair.First, 0.1, 1));
                Assert.Distinct(scale.Ticks.Select(tick => tick.Label));
                Assert.All(scale.Ticks, tick => Assert.InRange(tick.Label.Length, 1, 7));
            },
            count: 500);
    }
}
