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
    private const int MostFrequencies = 128, MostVariables = 48;
    private const double Quiet = 0.3;

    private readonly int[] frequencies;

    /// <summary>Listens where no weighty variable has a low harmonic, because the dual lattice has none either.</summary>
    [MethodImpl(Lanes.Hot)]
    public Spectrum(Lattice lattice, double[] weights)
    {
        var ring = new IntegerRing(lattice.N);
        int n = lattice.N, half = (n - 1) / 2;
        Points = n;
        double[] loudness = new double[half];
        int[] harmonics = new int[half];
        foreach (int j in Enumerable.Range(0, weights.Length).OrderByDescending(j => weights[j]).Take(MostVariables))
        {
            ring.Multiples(ring.Power(lattice.Z[j], n - 2), 1, harmonics);
            double share = Math.Pow(weights[j], 4);
            for (int k = 0; k < half; k++)
                loudness[k] += share / ((double)harmonics[k] * (n - harmonics[k]) * harmonics[k] * (n - harmonics[k]));
        }

        int[] all = [.. Enumerable.Range(1, half)];
        Array.Sort(loudness, all);
        frequencies = all[..Math.Min(half, Math.Clamp(half / 12, 16, MostFrequencies))];
    }

    public int Points { get; }

    /// <summary>About the standard deviation of one replication; exactly that on average for independent values.</summary>
    public double Floor(double[] values)
    {
        int n = values.Length, count = frequencies.Length;
        double mean = values.Sum(value => value / n), unit = values.Max(value => Math.Abs(value - mean));
        if (!double.IsFinite(unit)) return double.PositiveInfinity;
        if (!(unit > 1e-300) || count == 0) return unit;
        double[] scaled = Array.ConvertAll(values, value => (value - mean) / unit);
        double[] twiceCos = new double[Lanes.RoundUp(count, 4 * Lanes.Widest)];
        for (int f = 0; f < count; f++) twiceCos[f] = 2 * Math.Cos(2 * Math.PI * frequencies[f] / n);
        double[] powers = (Lanes.Use512 ? Powers<Lanes512>(scaled, twiceCos) : Powers<NativeLanes>(scaled, twiceCos))[..count];
        Array.Sort(powers);

        // The mean of the lowest share of exponential variables of mean 1.
        double expected = 1 + (1 - Quiet) * Math.Log(1 - Quiet) / Quiet;
        return unit * Math.Sqrt(Math.Max(0, powers.Take((int)Math.Ceiling(Quiet * count + 0.5)).Average()) / expected) / n;
    }

    // Goertzel's recurrence, for four vectors of frequencies at once.
    [MethodImpl(Lanes.Hot)]
    private static double[] Powers<T>(double[] values, double[] twiceCos)
        where T : struct, ILaneMath<T>
    {
        T lanes = default;
        int width = lanes.Count;
        double[] powers = new double[twiceCos.Length];
        for (int f = 0; f < powers.Length; f += 4 * width)
        {
            ref double from = ref twiceCos[f];
            T a = lanes.Load(ref from, 0), b = lanes.Load(ref from, width), c = lanes.Load(ref from, 2 * width);
            T d = lanes.Load(ref from, 3 * width);
            T a1 = 0, a2 = 0, b1 = 0, b2 = 0, c1 = 0, c2 = 0, d1 = 0, d2 = 0;
            foreach (double value in values)
            {
                (a1, a2) = (value - a2 + a * a1, a1);
                (b1, b2) = (value - b2 + b * b1, b1);
                (c1, c2) = (value - c2 + c * c1, c1);
                (d1, d2) = (value - d2 + d * d1, d1);
            }

            Lanes.StorePair(Power(a, a1, a2), Power(b, b1, b2), ref powers[f], 0, width);
            Lanes.StorePair(Power(c, c1, c2), Power(d, d1, d2), ref powers[f], 2 * width, width);
        }

        return powers;

        [MethodImpl(Lanes.Inline)]
        static T Power(T twiceCos, T last, T before) => last * last + before * before - twiceCos * last * before;
    }
}
