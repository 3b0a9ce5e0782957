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
    private const int MostFrequencies = 128, MostCandidates = 2048, MostVariables = 48;
    private const double Quiet = 0.45;

    private readonly Goertzel listener;

    /// <summary>Listens on the cosets that the lattice's own space expects least of, as it does of the dual lattice.</summary>
    public Spectrum(Lattice lattice, double[] weights)
    {
        Points = lattice.N;
        int[] candidates = [.. Enumerable.Range(1, Math.Min((Points - 1) / 2, MostCandidates))];
        Array.Sort(new Goertzel(candidates, Points).CosineSums(Kernel(lattice, weights)), candidates);
        listener = new(candidates[..Math.Min(candidates.Length, Math.Clamp(candidates.Length / 20, 16, MostFrequencies))], Points);
    }

    public int Points { get; }

    /// <summary>About the standard deviation of one replication; exactly that on average for independent values.</summary>
    [MethodImpl(Lanes.Hot)]
    public double Floor(double[] values)
    {
        double[] scaled = new double[Points];
        Columns.Affine(0, 1.0 / Points, values, scaled);
        Columns.Affine(-Columns.Sum(scaled), 1, values, scaled);
        double unit = Dense.Largest(scaled);
        if (!double.IsFinite(unit)) return double.PositiveInfinity;
        if (!(unit > 1e-300) || listener.Count == 0) return unit;
        Columns.Affine(0, 1 / unit, scaled, scaled);
        double[] powers = listener.Powers(scaled);
        Array.Sort(powers);

        // The mean of the lowest share of exponential variables of mean 1.
        double expected = 1 + (1 - Quiet) * Math.Log(1 - Quiet) / Quiet;
        double quiet = powers.Take((int)Math.Ceiling(Quiet * powers.Length + 0.5)).Average();
        return unit * Math.Sqrt(Math.Max(0, quiet) / expected) / Points;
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
