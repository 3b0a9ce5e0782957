using System.Runtime.CompilerServices;
using LatticeGen.Core;

namespace LatticeGen;

/// <summary>What training makes small for one component, and the head that suits its values.</summary>
/// <remarks>
/// The derivative by the network's output is the weighted miss, as in a Poisson regression, over a power of the weighted size. So
/// small values are learned too, and show the way to the large ones.
/// </remarks>
internal sealed class Loss
{
    // A head is linear up to a knee, and exponential beyond. The usual knee is the size at which a heavy point is of mean size.
    private const double HeavyRank = 0.9, RelativeKnee = 1e-4;

    // A head reaches beyond the values that were seen by this share of their range, unless they stop at a plateau.
    private const double Room = 0.2, Tie = 1e-9;

    // No miss counts for more than so many times the weighted size of this rank.
    private const double CapFactor = 10, CapRank = 0.98;

    private const double Memory = 0.95;

    private readonly bool isRelative;
    private readonly double cap;
    private double meanSquare = -1;

    /// <param name="values">Of all examples that have weight.</param>
    /// <param name="weights">Theirs.</param>
    /// <param name="wantsRelative">Whether to learn nearly the logarithm, if the values <see cref="IsWide"/>.</param>
    public Loss(double[] values, double[] weights, bool wantsRelative)
    {
        double[] sizes = [.. values.Zip(weights, (value, weight) => weight * Math.Abs(value)).Where(size => size > 0)];
        double scale = sizes.Sum(size => size / values.Length) / Rank(weights, HeavyRank);
        if (!double.IsNormal(RelativeKnee * scale)) return;
        IsWide = (values.Min() >= 0 || values.Max() <= 0)
            && values.Count(value => value != 0 && Math.Abs(value) < 0.01 * scale) > values.Length / 10;
        isRelative = wantsRelative && IsWide;
        cap = CapFactor * Rank(sizes, CapRank);
        Unit = sizes.Sum(size => Math.Min(size, cap) / sizes.Length);
        Head = HeadFor(values, Dense.Round(isRelative ? RelativeKnee * scale : scale, 3));
    }

    public ModelHead Head { get; } = new(0, 0, 0, 0, 0);

    /// <summary>Whether the values have one sign and many sizes, as those of a likelihood do.</summary>
    public bool IsWide { get; }

    /// <summary>A usual size of the weighted values.</summary>
    public double Unit { get; } = 1;

    /// <summary>
    /// Writes the derivatives for a batch, in units of their own running size. Against a penalty, that makes a network simple while
    /// its misses are large, and lets it go as they shrink.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public void Derive(
        ReadOnlySpan<float> outputs, ReadOnlySpan<double> values, ReadOnlySpan<double> weights, Span<float> result, int stride)
    {
        if (Head.Spread == 0) return;
        Span<double> misses = stackalloc double[values.Length];
        double squares = 0;
        for (int i = 0; i < misses.Length; i++)
        {
            double guess = Surrogate.Value(Head, outputs[i * stride]);
            double root = Math.Sqrt(weights[i] * (Math.Abs(values[i]) + Math.Abs(guess) + Head.Scale) / (3 * Unit));
            double divisor = isRelative ? Math.Max(root * Math.Sqrt(root), RelativeKnee) : Math.Max(root, 0.1);
            double miss = Math.Clamp(weights[i] * (guess - values[i]) / divisor, -cap, cap) / Unit;
            misses[i] = double.IsFinite(miss) ? miss : 0;
            squares += misses[i] * misses[i] / misses.Length;
        }

        meanSquare = meanSquare < 0 ? squares : Memory * meanSquare + (1 - Memory) * squares;
        double scale = 1 / Math.Sqrt(meanSquare + 1e-20) / misses.Length;

        // Products of the least singles are slow, and add nothing.
        for (int i = 0; i < misses.Length; i++) result[i * stride] = Math.Abs(misses[i] * scale) < 1e-9 ? 0 : (float)(misses[i] * scale);
    }

    private static double Rank(double[] values, double rank) => values.Order().ElementAtOrDefault((int)(rank * values.Length));

    private static ModelHead HeadFor(double[] values, double scale)
    {
        double limit = Math.Min(ModelData.MostArgument, Math.Log(TuningLines.Huge) - Math.Log(scale)) - 1;
        if (limit <= 0) return new(0, 0, 0, 0, 0);
        double[] arguments = Array.ConvertAll(values, value => Math.Clamp(Math.Asinh(value / scale), -limit, limit));
        (double least, double most) = (arguments.Min(), arguments.Max());
        double Beyond(double end) =>
            arguments.Count(argument => Math.Abs(argument - end) <= Tie * (most - least)) > 2 ? 0 : Math.Min(Room * (most - least), 1);
        return new(scale, arguments.Average(), Dense.Deviation(arguments), least - Beyond(least), most + Beyond(most));
    }
}
