using System.Numerics;
using FftFlat;
using LatticeGen.Core;
using MathNet.Numerics.Statistics;

namespace LatticeGen;

/// <summary>
/// Component-by-component construction. With q the running product less one, the error of the next component g^k
/// grows with sum_i q[i] W[i + k]: one cyclic correlation for all k (Nuyens and Cools).
/// </summary>
internal static class FastCbc
{
    /// <summary>Builds a vector whose components have the ranks, 0 for the best of N - 1, that <paramref name="nextRank"/> gives.</summary>
    public static GeneratingVector Construct(SpaceModel space, int n, Func<int> nextRank, CancellationToken cancellation)
    {
        var ring = new IntegerRing(n);
        int root = ring.PrimitiveRoot();
        using var table = new CyclicTable(space.Kernel, ring, root, threads: 1, cancellation);
        ReadOnlySpan<double> w = table.Values;
        int period = w.Length;

        // A power-of-two transform gives the cyclic sums when it holds two periods of W and one of q.
        var fft = new RealFourierTransform((int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(2 * period, 4)));
        double[] twice = new double[fft.Length + 2], scores = new double[fft.Length + 2], q = new double[period];
        w.CopyTo(twice);
        w.CopyTo(twice.AsSpan(period));
        ReadOnlySpan<Complex> kernelSpectrum = fft.Forward(twice);

        int[] z = new int[space.Weights.Length];
        HashSet<int> significant = [.. space.ByWeight];
        z[0] = 1;
        for (int j = 0, k = 0; j + 1 < z.Length; j++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (significant.Contains(j)) Fold(q, w, k, space.SquaredWeights[j]);
            q.CopyTo(scores, 0);
            scores.AsSpan(period).Clear();
            Span<Complex> spectrum = fft.Forward(scores);
            for (int i = 0; i < spectrum.Length; i++) spectrum[i] = Complex.Conjugate(spectrum[i]) * kernelSpectrum[i];
            fft.Inverse(spectrum);

            // For the second component z and 1/z tie exactly; rounding must not be what separates them.
            for (int i = 1; j == 0 && 2 * i < period; i++) scores[period - i] = scores[i];

            // z and N - z always tie, and take neighbouring ranks.
            int rank = nextRank();
            k = IndexOfRank(scores.AsSpan(0, period), rank / ring.Multiplicity);
            int value = ring.Power(root, k);
            z[j + 1] = rank % 2 == 0 ? Math.Min(value, n - value) : Math.Max(value, n - value);
        }

        return new(n, z);
    }

    private static void Fold(Span<double> q, ReadOnlySpan<double> w, int k, double weight)
    {
        for (int i = 0; i < q.Length; i++)
        {
            double t = weight * w[IntegerRing.Reduce(i + k - w.Length, w.Length)];
            q[i] += t + q[i] * t;
        }
    }

    // Equal scores rank by index.
    private static int IndexOfRank(ReadOnlySpan<double> scores, int rank)
    {
        double score = ArrayStatistics.OrderStatisticInplace(scores.ToArray(), rank + 1);
        foreach (double other in scores) rank -= other < score ? 1 : 0;
        for (int i = 0; ; i++)
        {
            if (scores[i] == score && rank-- == 0) return i;
        }
    }
}
