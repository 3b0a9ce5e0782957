using CsCheck;
using static System.Math;

namespace LatticeGen.Tests;

/// <summary>Ways of writing one integrand, which should all be learned about as well.</summary>
public class InvarianceTests
{
    private const int D = 6;

    private static readonly (Measure? Measure, Integrand F)[] Models =
    [
        (null, x => Exp(2 * x[0] + x[1] * x[2]) / (1 + x[3] + 0.1 * x[4])),
        (null, x => Exp(-(Pow(x[0] - 0.2, 2) + Pow(x[1] - 0.7, 2) + Pow(x[2] - x[1], 2)) / 0.004)),
        (Measure.Gaussian(D), z => Max(Max(z[0] + 0.5 * z[1], 0.7 * z[2] - 0.2 * z[3]), 0.1 * z[4])),
        (Measure.Gaussian(D), z => z[0] - 0.5 * z[1] + 0.3 * z[2] * z[3] > 4 ? 1 : 0),
    ];

    private static readonly double[] Errors = [.. Models.Select(model => Error(model.Measure, model.F))];

    private static Gen<int> Model => Gen.Int[0, Models.Length - 1];

    [Fact]
    public void PermutingAndMirroringVariablesChangesTheErrorLittle() =>
        Gen.Select(Model, Gen.Shuffle(Enumerable.Range(0, D).ToArray()), Gen.Bool.Array[D]).Holds(t =>
        {
            ((Measure? measure, Integrand f), int[] order, bool[] mirrored) = (Models[t.Item1], t.Item2, t.Item3);
            double error = Error(measure, x =>
            {
                Span<double> y = stackalloc double[D];
                for (int j = 0; j < D; j++) y[j] = mirrored[j] ? (measure is null ? 1 : 0) - x[order[j]] : x[order[j]];
                return f(y);
            });
            Assert.InRange(error / Errors[t.Item1], 1 / 3.0, 3);
        }, count: 12);

    [Fact]
    public void AddingAndScalingChangesTheErrorLittle() =>
        Gen.Select(Model, Gen.Double[-1000, 1000], Gen.Double[-9, 9], Gen.Bool).Holds(t =>
        {
            ((Measure? measure, Integrand f), double scale) = (Models[t.Item1], Pow(10, t.Item3) * (t.Item4 ? -1 : 1));
            Assert.InRange(Error(measure, x => scale * (t.Item2 + f(x))) / Abs(scale) / Errors[t.Item1], 1 / 3.0, 3);
        }, count: 12);

    // The geometric mean of some seeds' standard errors.
    private static double Error(Measure? measure, Integrand f) => Exp(Seeds.Run(8, seed =>
        Log(Integrator.Integrate(D, f, new() { Seed = seed, Measure = measure, MaxEvaluations = 8192 }).StandardError)).Average());
}
