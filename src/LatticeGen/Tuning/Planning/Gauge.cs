namespace LatticeGen;

/// <summary>Reads the error that a plan's lattices would have from values at one shift of them.</summary>
internal sealed class Gauge(Spectrum[] strata, SmoothParts smooth)
{
    /// <summary>The number of Fourier coefficients behind an error.</summary>
    public double Freedom => strata.Max(stratum => stratum.Freedom);

    /// <summary>About the standard deviation of one replication.</summary>
    public double ErrorOf(double[] values)
    {
        double error = 0;
        int first = 0;
        double[] rough = smooth.TakenOff(values);
        foreach (Spectrum stratum in strata)
        {
            int n = stratum.Lattice.N;
            error = double.Hypot(error, stratum.Floor(rough.AsSpan(first, n)) * n / values.Length);
            first += n;
        }

        return error;
    }
}
