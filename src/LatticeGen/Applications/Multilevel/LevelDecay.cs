using MathNet.Numerics;

namespace LatticeGen;

/// <summary>How the levels' means fall, and so how much the levels after the last add up to.</summary>
/// <param name="Bias">Infinite where they do not fall.</param>
/// <param name="IsResolved">Whether the last mean stands clear of its error, so that sampling more would not change the verdict.</param>
internal readonly record struct LevelDecay(double Bias, bool IsResolved)
{
    // The ratio of one mean to the one before is taken to be at least the first, and in noise at most the second. From the
    // third on, the levels do not converge.
    private const double Fastest = 0.25, InNoise = 0.6, Stalled = 0.9;
    private const int Fitted = 4;

    /// <summary>From three levels or more.</summary>
    public static LevelDecay Of(IEnumerable<Estimate> levels)
    {
        Estimate[] last = [.. levels.Skip(1).TakeLast(Fitted)];
        double[] sizes = Array.ConvertAll(last, level => Math.Max(Math.Abs(level.Value), level.StandardError));
        bool isResolved = Math.Abs(last[^1].Value) > 3 * last[^1].StandardError;
        if (sizes[^1] == 0 && sizes[^2] == 0) return new(0, true);
        double ratio = sizes.Contains(0) ? InNoise
            : Math.Exp(Fit.Line([.. sizes.Select((_, l) => (double)l)], Array.ConvertAll(sizes, size => Math.Log(size))).B);
        ratio = Math.Clamp(ratio, Fastest, isResolved ? 1 : InNoise);

        // One mean may be small by chance, or where the error changes its sign.
        double size = sizes.Select((value, l) => value * Math.Pow(ratio, sizes.Length - 1 - l)).TakeLast(3).Max();
        return new(ratio < Stalled ? size * ratio / (1 - ratio) : double.PositiveInfinity, isResolved);
    }
}
