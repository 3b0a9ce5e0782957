using System.Runtime.CompilerServices;
using LatticeGen.Core;

namespace LatticeGen;

/// <summary>Judges a lattice rule's error from a single shift, by the Fourier transform of its values along the lattice.</summary>
/// <remarks>
/// Each frequency sums the integrand's Fourier coefficients over one coset of the dual lattice, and the error is that
/// sum over the dual lattice itself. A good rule makes it one of the quietest, so the quiet ones stand in for it. Dozens
/// of them give a far steadier figure than a few replications would.
/// </remarks>
internal sealed class Spectrum
{
    private const int MostCandidates = 2048, MostVariables = 48;

    // The share of the frequencies that it listens to whose power counts. The others may hold a low harmonic.
    private const double Quiet = 0.6;

    // A smaller lattice has no quiet frequencies, and counts as independent points.
    private const int LeastPoints = 17;

    private readonly Goertzel? listener;

    /// <summary>Listens on the cosets that the lattice's own space expects least of, as it does of the dual lattice.</summary>
    public Spectrum(Lattice lattice, double[] weights)
    {
        Lattice = lattice;
        if (lattice.N < LeastPoints) return;
        int[] candidates = [.. Enumerable.Range(1, Math.Min((lattice.N - 1) / 2, MostCandidates))];
        Array.Sort(new Goertzel(candidates, lattice.N).CosineSums(Kernel(lattice, weights)), candidates);

        // More would be steadier, but less like the dual lattice.
        listener = new(candidates[..(int)Math.Sqrt(7 * candidates.Length)], lattice.N);
    }

    public Lattice Lattice { get; }

    /// <summary>The number of powers behind a floor, each of which is about exponentially distributed.</summary>
    public int Freedom => listener is null ? Lattice.N / 2 : (int)Math.Ceiling(Quiet * listener.Count);

    /// <summary>About the standard deviation of one replication; exactly that on average for independent values.</summary>
    [MethodImpl(Lanes.Hot)]
    public double Floor(ReadOnlySpan<double> values)
    {
        double deviation = Dense.Deviation(values);
        double[] scaled = Dense.Standardized(values);
        if (listener is null || scaled.Length == 0) return deviation / Math.Sqrt(values.Length - 1);
        double[] powers = listener.Powers(scaled);
        Array.Sort(powers);

        // The loud ones count as the loudest of the quiet, which for exponential variables loses no accuracy but theirs.
        double power = powers.Sum(own => Math.Min(own, powers[Freedom - 1])) / Freedom;
        return deviation * Math.Sqrt(Math.Max(0, power)) / values.Length;
    }

    // The reproducing kernel for alpha = 1, at the points (N - 1) / 2 down to 1. Its transform is each coset's expected power.
    [MethodImpl(Lanes.Hot)]
    private static double[] Kernel(Lattice lattice, double[] weights)
    {
        var ring = new IntegerRing(lattice.N);
        int[] residues = new int[(lattice.N - 1) / 2];
        double[] kernel = new double[residues.Length];
        Array.Fill(kernel, 1);
        foreach (int j in Enumerable.Range(0, weights.Length).OrderByDescending(j => weights[j]).Take(MostVariables))
        {
            ring.Multiples(lattice.Z[j], 1, residues);
            double scale = 2 * Math.PI * Math.PI * weights[j] * weights[j], step = 1.0 / lattice.N;
            for (int i = 0; i < kernel.Length; i++)
            {
                double x = residues[i] * step;
                kernel[i] *= 1 + scale * (1.0 / 6 - x * (1 - x));
            }
        }

        Array.Reverse(kernel);
        return kernel;
    }
}
