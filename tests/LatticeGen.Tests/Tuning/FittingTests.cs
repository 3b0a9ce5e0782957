using CsCheck;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Integration;
using MathNet.Numerics.Statistics;

namespace LatticeGen.Tests;

/// <summary>The parts that unbiasedness rests on, each against a plain computation.</summary>
public class FittingTests
{
    [Fact]
    public void AControlsMeanIsItsIntegral() => Gen.Select(Gen.Bool, Gen.Double[-1, 1].Array[9]).Holds(t =>
    {
        (bool normal, double[] c) = t;
        var polynomial = new Core.Polynomial([new(c[0], []), new(c[1], [new(0, 3), new(1, 2)]), new(c[2], [new(1, 6)])])
        {
            Inner = [new(c[3], [new(0, 1)]), new(c[4], [new(0, 2)]), new(c[5], [new(1, 2)])],
            Outer = [1, c[6], c[7], 0.1, c[8] / 100],
            Links = [new(1, 1, 2, c[..6]), new(0, 2, 1, c[5..])],
        };
        var rule = new GaussLegendreRule(normal ? -13 : 0, normal ? 13 : 1, 128);
        double[] weights = [.. rule.Weights.Zip(rule.Abscissas, (w, y) => normal ? w * Math.Exp(-y * y / 2) / Constants.Sqrt2Pi : w)];
        double[] first = [.. from a in rule.Abscissas from b in rule.Abscissas select a];
        double[] second = [.. from a in rule.Abscissas from b in rule.Abscissas select b];
        double[] values = new double[first.Length];
        new PolynomialEvaluator(polynomial, normal).Evaluate([first, second], values);
        Expect.Close(
            values.Select((value, i) => value * weights[i / 128] * weights[i % 128]).Sum(), Basis.Mean(polynomial, normal), 1e-11, 1e-11);
    }, count: 30);

    [Fact]
    public void AChainIsTheProductOfItsMatrices() => Gen.Select(Gen.Double[-1, 1].Array[22], Gen.Double[-3, 3].Array[900]).Holds(t =>
    {
        (double[] c, double[][] z) = (t.Item1, [.. t.Item2.Chunk(300)]);
        var chain = new Core.Polynomial([]) { Links = [new(2, 1, 2, c[..4]), new(0, 2, 3, c[4..16]), new(1, 3, 1, c[16..])] };
        double[] values = new double[300];
        new PolynomialEvaluator(chain, isNormal: true).Evaluate(z, values);
        for (int i = 0; i < values.Length; i++)
        {
            double Entry(int index, int variable) => c[2 * index] + c[2 * index + 1] * z[variable][i];
            IEnumerable<double> paths =
                from a in Enumerable.Range(0, 2)
                from b in Enumerable.Range(0, 3)
                select Entry(a, 2) * Entry(2 + 3 * a + b, 0) * Entry(8 + b, 1);
            Expect.Close(paths.Sum(), values[i], 1e-13, 1e-13);
        }
    }, count: 20);

    [Fact]
    public void TiltedNormalsFollowTheirSumAndLieAtTheirDistance() => Gen.Select(Gen.Double[0.2, 1.4], Gen.Double[0.5, 5]).Holds(t =>
    {
        (double linear, double quadratic) = (Math.Cos(t.Item1), Math.Sin(t.Item1));
        TiltedNormals tilted = TiltedNormals.At([[new(linear, [new(0, 1)]), new(quadratic, [new(0, 2)])]], t.Item2);
        var own = new Normal(tilted.Means[0], Math.Sqrt(tilted.Variances[0]));
        double LogRatio(double z) => own.DensityLn(z) - Normal.PDFLn(0, 1, z);
        double Push(double z) => (LogRatio(z) - LogRatio(0)) / (linear * z + quadratic * z * z / Constants.Sqrt2);
        Expect.Close(Push(1), Push(3), 1e-9);
        Expect.Close(Math.Exp(LogRatio(2)), tilted.Ratio([2]), 1e-12);
        double divergence =
            GaussLegendreRule.Integrate(z => own.Density(z) * LogRatio(z), own.Mean - 12 * own.StdDev, own.Mean + 12 * own.StdDev, 128);
        Expect.Close(t.Item2, Math.Sqrt(2 * divergence), 1e-3);
    });

    [Fact]
    public void GoertzelsSumsAreThoseOfThePlainFormula() => Gen.Select(Gen.Double[-1, 1].Array[1, 80], Gen.Int[81, 200]).Holds(t =>
    {
        (double[] values, int n) = t;
        var sums = new Goertzel([.. Enumerable.Range(1, 40)], n);
        (double[] powers, double[] cosines) = (sums.Powers(values), sums.CosineSums([.. Enumerable.Reverse(values)]));
        for (int k = 1; k <= 40; k++)
        {
            double re = values.Select((value, j) => value * Math.Cos(2 * Math.PI * k * (j + 1) / n)).Sum();
            double im = values.Select((value, j) => value * Math.Sin(2 * Math.PI * k * (j + 1) / n)).Sum();
            Expect.Close(re, cosines[k - 1], 0, 1e-10);
            Expect.Close(re * re + im * im, powers[k - 1], 0, 1e-9);
        }
    });

    [Fact]
    public void EachReplicationIsCorrectedByTheFitToTheOthers() => Gen.Select(Gen.Int[9, 20], Gen.Int).Holds(t =>
    {
        var random = new Random(t.Item2);
        double[] Draw() => [.. Enumerable.Range(0, t.Item1).Select(_ => random.NextDouble() - 0.5)];
        double[] values = Draw(), a = Draw(), b = Draw(), corrections = LeaveOneOut.Fit(values, [a, b]).Corrections;
        for (int r = 0; r < values.Length; r++)
        {
            int[] others = [.. Enumerable.Range(0, values.Length).Where(i => i != r)];
            double[] fit = Fit.MultiDim([.. others.Select(i => new[] { a[i], b[i] })], [.. others.Select(i => values[i])], intercept: true);
            Expect.Close(fit[1] * a[r] + fit[2] * b[r], corrections[r], 1e-9, 1e-12);
        }
    });

    // The values have the mean 0, and so has the control, but only by a tail that these replications lack.
    [Fact]
    public void AControlWhoseErrorsLieToOneSideWidensTheIntervalEnough()
    {
        var random = new Random(1);
        double[] Draw(double mean) => [.. Enumerable.Range(0, 16).Select(_ => Normal.Sample(random, mean, 1))];
        bool[] covers = Seeds.Run(300, _ =>
        {
            double[] values = Draw(0);
            (double[] corrections, double widening) = LeaveOneOut.Fit(values, [Draw(5)]);
            double[] corrected = [.. values.Zip(corrections, (value, correction) => value - correction)];
            return Math.Abs(corrected.Mean()) <= Estimate.StudentQuantile(0.95, 15) * widening * corrected.StandardDeviation() / 4;
        });
        covers.FailAtMost(0.06, covered => !covered);
    }

    [Fact]
    public void TheNormalDistributionKeepsItsRelativeAccuracyInTheTail() =>
        Gen.Double[-37, 9].Holds(
            z => Expect.Close(SpecialFunctions.Erfc(-z / Constants.Sqrt2) / 2, NormalCdf.Of(z), 4e-16 * (8 + z * z)), count: 2000);

    [Theory]
    [InlineData(null)]
    [InlineData(0.1)]
    [InlineData(0.6)]
    public void TheTunersOwnMapsKeepTheIntegral(double? split)
    {
        Periodization map = split is double place ? new SplitMap(place) : new TaperMap();
        double sum = Enumerable.Range(0, 20_000).Sum(i => Math.Exp(map.Map((i + 0.5) / 20_000, out double jacobian)) * jacobian);
        Expect.Close(Math.E - 1, sum / 20_000, 1e-8);
    }

    [Fact]
    public void ARotationKeepsLengthsAndTurnsTheFirstAxisOntoItsDirection() => Gen.Double[-1, 1].Array[15].Holds(numbers =>
    {
        double[] direction = Dense.Normalized([numbers[0] + 2, .. numbers[1..5]]);
        double[][] reflections = Reflections.Onto([direction, [.. numbers[5..9], 3]]);
        double[] turned = Reflections.Turn(reflections, numbers[10..]);
        Expect.Close(Dense.Dot(numbers.AsSpan(10), numbers.AsSpan(10)), Dense.Dot(turned, turned), 1e-14, 1e-300);
        Expect.Close(1, Math.Abs(Dense.Dot(direction, Reflections.Turn(reflections, [1, 0, 0, 0, 0]))), 1e-6);
    });
}
