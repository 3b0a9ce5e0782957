using CsCheck;
using MathNet.Numerics;
using MathNet.Numerics.Integration;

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
    public void EachReplicationIsCorrectedByTheFitToTheOthers() => Gen.Select(Gen.Int[9, 20], Gen.Int).Holds(t =>
    {
        var random = new Random(t.Item2);
        double[] Draw() => [.. Enumerable.Range(0, t.Item1).Select(_ => random.NextDouble() - 0.5)];
        double[] values = Draw(), a = Draw(), b = Draw(), corrections = LeaveOneOut.Corrections(values, [a, b]);
        for (int r = 0; r < values.Length; r++)
        {
            int[] others = [.. Enumerable.Range(0, values.Length).Where(i => i != r)];
            double[] fit = Fit.MultiDim([.. others.Select(i => new[] { a[i], b[i] })], [.. others.Select(i => values[i])], intercept: true);
            Expect.Close(fit[1] * a[r] + fit[2] * b[r], corrections[r], 1e-9, 1e-12);
        }
    });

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
        double[][] reflections = Rotation.Onto([direction, [.. numbers[5..9], 3]]);
        double[] turned = Rotation.Turn(reflections, numbers[10..]);
        Expect.Close(Dense.Dot(numbers.AsSpan(10), numbers.AsSpan(10)), Dense.Dot(turned, turned), 1e-14, 1e-300);
        Expect.Close(1, Math.Abs(Dense.Dot(direction, Rotation.Turn(reflections, [1, 0, 0, 0, 0]))), 1e-6);
    });
}
