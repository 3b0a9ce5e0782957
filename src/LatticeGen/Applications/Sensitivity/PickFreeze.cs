using System.Buffers;
using LatticeGen.Core;

namespace LatticeGen;

/// <summary>The integrand behind Sobol' indices, on two independent points A and B side by side.</summary>
/// <remarks>
/// The model is called at A, at B, and for each factor at C, which is A with that factor's variables taken from B. With f in its
/// <see cref="OutputScales"/>, an output's components are the mean of f, the mean of f^2, each factor's f(B) (f(C) - f(A))
/// (Saltelli), and each factor's (f(C) - f(A))^2 / 2 (Jansen). Where failed calls are skipped, a point with any is left out
/// whole. Two last components then tell whether it was, and how many of A and B failed.
/// </remarks>
internal sealed class PickFreeze
{
    private const int SkipComponents = 2;

    private readonly bool skips;

    public PickFreeze(Factors factors, int outputs, FailurePolicy policy)
    {
        CheckOutputs(factors, outputs);
        (Factors, Outputs, skips) = (factors, outputs, policy.Skips);
    }

    public Factors Factors { get; }

    public int Outputs { get; }

    /// <summary>The components of one output, and its results: mean, variance, the first-order indices, and the total ones.</summary>
    public int Size => 2 + 2 * Factors.Count;

    public int Components => Outputs * Size + (skips ? SkipComponents : 0);

    /// <summary>The results of one output, from its components' means.</summary>
    public MeanFunctions Functions =>
        new([means => means[0], Variance, .. Enumerable.Range(2, Size - 2).Select(c => (MeanFunction)(means => Share(means, c)))]);

    public static void CheckOutputs(Factors factors, int outputs)
    {
        int most = (Limits.MaxComponents - SkipComponents) / (2 + 2 * factors.Count);
        if (outputs >= 1 && outputs <= most) return;
        throw Require.OutOfRange(
            nameof(outputs), $"With {factors.Count} inputs or groups there may be 1 to {most} outputs, but there are {outputs}.");
    }

    public Summary Summary() => skips
        ? new SkippedCalls(Outputs * Size, Functions) { Blocks = Outputs }
        : new BlockFunctions(Outputs, Size, _ => Functions);

    /// <summary>Either tolerance is on the indices alone.</summary>
    public Func<Estimate[], double[]> Tolerances(IntegrationOptions options) =>
        all => [.. all.Select((_, k) => k % Size < 2 ? double.MaxValue : options.Tolerance(1))];

    /// <summary>The integrand for a model that gives NaN where a call is skipped.</summary>
    public VectorIntegrand Of(VectorIntegrand model, OutputScales scales) => (pair, components) =>
    {
        int d = Factors.Dimension;
        double[] memory = ArrayPool<double>.Shared.Rent(d + Factors.Calls * Outputs);
        Span<double> mixed = memory.AsSpan(0, d), values = memory.AsSpan(d, Factors.Calls * Outputs);
        ReadOnlySpan<double> a = pair[..d], b = pair[d..];
        model(a, values[..Outputs]);
        model(b, values.Slice(Outputs, Outputs));
        a.CopyTo(mixed);
        for (int g = 0; g < Factors.Count; g++)
        {
            foreach (int j in Factors.Groups[g]) mixed[j] = b[j];
            model(mixed, values.Slice((2 + g) * Outputs, Outputs));
            foreach (int j in Factors.Groups[g]) mixed[j] = a[j];
        }

        Terms(values, scales, components);
        ArrayPool<double>.Shared.Return(memory);
    };

    /// <summary>From the outputs of a pair's calls, one call after another, to its components, which start at 0.</summary>
    public void Terms(ReadOnlySpan<double> values, OutputScales scales, Span<double> components)
    {
        if (skips && values.Contains(double.NaN))
        {
            components[^2] = 1;
            components[^1] = (double.IsNaN(values[0]) ? 0.5 : 0) + (double.IsNaN(values[Outputs]) ? 0.5 : 0);
            return;
        }

        for (int c = 0; c < Outputs; c++)
        {
            Span<double> own = components.Slice(c * Size, Size);
            (double a, double b) = (scales.Scaled(c, values[c]), scales.Scaled(c, values[Outputs + c]));
            (own[0], own[1]) = ((a + b) / 2, (a * a + b * b) / 2);
            for (int g = 0; g < Factors.Count; g++)
            {
                double change = scales.Difference(c, values[(2 + g) * Outputs + c], values[c]);
                (own[2 + g], own[2 + Factors.Count + g]) = (b * change, change * change / 2);
            }
        }
    }

    /// <summary>From a run's results, whose evaluations must already count calls.</summary>
    public SobolIndices[] Indices(Estimate[] results, OutputScales scales) =>
        [.. results.Chunk(Size).Select((own, c) => SobolIndices.Of(Factors, own, scales.Centres[c], scales.Unit(c)))];

    private static double Variance(ReadOnlySpan<double> means) => means[1] - means[0] * means[0];

    // A constant output has shares of 0, also where a slope is taken.
    private static double Share(ReadOnlySpan<double> means, int component) =>
        means[1] == 0 && Math.Abs(means[component]) <= MeanFunctions.LeastStep ? 0 : means[component] / Variance(means);
}
