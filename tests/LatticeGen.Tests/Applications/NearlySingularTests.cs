using CsCheck;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using static System.Math;
using static LatticeGen.TestHost.Examples;

namespace LatticeGen.Tests;

/// <summary>Probabilities of variables that are nearly equal, or singular but for rounding.</summary>
public class NearlySingularTests : Scratch
{
    private const double Infinity = double.PositiveInfinity;

    private static readonly (double, double)[] Sides = [(-Infinity, 1), (-1, 1), (-Infinity, 3), (3, Infinity)];

    [Theory]
    [InlineData(0.9999, 0.8385210331721)]
    [InlineData(0.99999, 0.840453902611)]
    public void FiveNearlyEqualVariablesAreCovered(double correlation, double truth)
    {
        Expect.Close(truth, Equicorrelated(5, 1 - correlation, -Infinity, 1), 1e-10);
        SeededRuns<Estimate> runs = Seeds.AtLeast(40, seed =>
            MultivariateNormal.Probability(Filled(5, -Infinity), Filled(5, 1), Equal(5, correlation), new() { Seed = seed }));
        runs.FailAtMost(0.08, run => !run.Holds(truth) || !run.Converged);
        Assert.All(runs, run => Expect.Close(truth, run.Value, 0, 3 * run.HalfWidth));
    }

    [Fact]
    public void NoCorrelationIsSoNearOneThatTheIntervalIsFarOff() =>
        Gen.Select(Gen.Int[2, 8], Gen.Double[-14, -2], Property.AnyOf(Sides), Gen.Bool)
            .Holds(t =>
            {
                (int d, double exponent, (double lower, double upper), bool isShort) = t;
                var options = new IntegrationOptions { Seed = d, MaxEvaluations = isShort ? 2000 : null };
                double correlation = 1 - Pow(10, exponent);
                Estimate estimate = MultivariateNormal.Probability(Filled(d, lower), Filled(d, upper), Equal(d, correlation), options);
                Expect.Close(Equicorrelated(d, 1 - correlation, lower, upper), estimate.Value, 0, 2 * estimate.HalfWidth);
            }, 100);

    // Its release planned 512 points, which are too few to be sure of the layers.
    [Fact]
    public void AStoredCheckpointOfAnotherPlanIsResumedWithAnHonestInterval()
    {
        File.Copy(Repository.Data("version2-probability.checkpoint"), PathOf("run"));
        Estimate Run(IProcessGroup? group, double upper = 1) => MultivariateNormal.Probability(
            [-Infinity, -Infinity, -1], [1, 1, upper], Equal(3, 0.99999),
            new() { Seed = 1, CheckpointPath = PathOf("run"), Processes = group });
        Estimate first = Run(null);
        Assert.True(first is { Evaluations: 512, Converged: false }, $"{first}");
        Assert.True(first.Holds(Equicorrelated(3, 1e-5, -Infinity, 1) - Normal.CDF(0, 1, -1)), $"{first}");
        Assert.Equal([$"{first}", $"{first}"], ThreadGroup.Run(2, group => $"{Run(group)}"));
        Assert.Throws<InvalidDataException>(() => Run(null, upper: 1.1));
    }

    // The bounds keep the groups' means in order. For three groups, that is Sheppard's orthant of two contrasts.
    [Fact]
    public void AllPairwiseContrastsMayBeRoundedOrSlightlyAsymmetric() =>
        Gen.Select(Gen.Int[2, 30].Array[3, 6], Property.AnyOf(7, 10, 15), Property.AnyOf(0, 1e-10)).Holds(t =>
        {
            (int[] sizes, int digits, double asymmetry) = t;
            double[,] exact = Contrasts(sizes, value => value), printed = Contrasts(sizes, value => Round(value, digits));
            printed[0, 1] += asymmetry;
            int d = exact.GetLength(0);
            var options = new IntegrationOptions { Seed = 1, MaxEvaluations = 8192 };
            Estimate Of(double[,] matrix) => MultivariateStudent.Probability(new double[d], Filled(d, Infinity), matrix, 27, options);
            (Estimate rounded, Estimate twin) = (Of(printed), Of(exact));
            Expect.Close(twin.Value, rounded.Value, 1e-5, 2 * (rounded.HalfWidth + twin.HalfWidth));
            if (d == 3) Expect.Close(0.25 + Asin(exact[0, 2]) / (2 * PI), rounded.Value, 1e-5, 2 * rounded.HalfWidth);
        }, 60);

    [Fact]
    public void AMatrixWithTooFewDigitsIsRefusedWithTheRemedy() => Expect.Refusal(
        "give the matrix to 7 digits", () => MultivariateNormal.Probability(Filled(3, -1), Filled(3, 1), Equal(3, -0.5001)));

    [Fact]
    public void TukeysSmallPValueKeepsItsDigits()
    {
        double[,] pairs = Contrasts([9, 9, 9], value => value);
        SeededRuns<Estimate> runs = Seeds.AtLeast(20, seed =>
            MultivariateStudent.LogProbability(Filled(3, -6.803), Filled(3, 6.803), pairs, 24, new() { Seed = seed }));
        runs.FailAtMost(0.08, run => !run.Holds(-1.43347e-6) || run.HalfWidth > 1e-7);
    }

    [Fact]
    public void TheLogarithmOfAProbabilityIsNeverPositive() =>
        Gen.Select(Gen.Int[1, 5], Gen.Double[2, 9], Gen.Double[0, 1], Property.AnyOf(3, 24, Infinity), Property.AnyOf(64L, 2000)).Holds(t =>
        {
            (int d, double bound, double correlation, double freedom, long budget) = t;
            var options = new IntegrationOptions { Seed = d, MaxEvaluations = budget };
            Estimate log = MultivariateStudent.LogProbability(Filled(d, -bound), Filled(d, bound), Equal(d, correlation), freedom, options);
            Assert.InRange(log.Value, -1, 0);
        }, 200);

    // The correlations of the differences of all pairs of groups' means.
    private static double[,] Contrasts(int[] sizes, Func<double, double> print)
    {
        double[][] rows =
        [
            .. from a in Enumerable.Range(0, sizes.Length)
               from b in Enumerable.Range(a + 1, sizes.Length - a - 1)
               select sizes.Select((size, k) => (k == a ? 1 : k == b ? -1 : 0) / Sqrt(size * (1.0 / sizes[a] + 1.0 / sizes[b]))).ToArray(),
        ];
        double[,] matrix = new double[rows.Length, rows.Length];
        foreach ((int i, double[] row) in rows.Index())
        {
            for (int j = 0; j < rows.Length; j++) matrix[i, j] = print(row.Zip(rows[j], (x, y) => x * y).Sum());
        }

        return matrix;
    }

    // An integral over the common factor, in pieces, since it changes only within a thin layer at each bound.
    private static double Equicorrelated(int d, double ownVariance, double lower, double upper)
    {
        double own = Sqrt(ownVariance), common = Sqrt(1 - ownVariance);
        double Below(double bound, double factor) => Normal.CDF(0, 1, (bound - common * factor) / own);
        double[] cuts = [.. new[] { lower, upper }.Where(double.IsFinite).SelectMany(b => new[] { b - 9 * own, b + 9 * own })];
        cuts = [-12, .. cuts.Select(cut => cut / common).Order(), 12];
        return cuts.Zip(cuts.Skip(1), (from, to) =>
            Integrate.GaussLegendre(t => Normal.PDF(0, 1, t) * Pow(Below(upper, t) - Below(lower, t), d), from, to, order: 128)).Sum();
    }
}
