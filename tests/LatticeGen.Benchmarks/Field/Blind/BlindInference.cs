using static System.Math;
using static LatticeGen.Benchmarks.BlindMath;

namespace LatticeGen.Benchmarks;

/// <summary>The blind set's evidences and likelihoods, all with our constants and invented data.</summary>
internal static class BlindInference
{
    private static readonly double[] Sample = [-3.3, -2.9, -2.6, -2.2, -.3, .1, .4, .8, 2.5, 2.9, 3.1, 3.6];
    private static readonly (double X, double Y, double Depth, double Seconds)[] Beacons = [(-300, -80, 180, .289), (260, 140, 320, .262)];

    // A row for each batch and a column for each site: how many of three seeds came up.
    private static readonly string[] Seedlings =
        ["213102", "323213", "102001", "223122", "312112", "011010", "333223", "212011", "123102", "202121"];

    // Separated peaks: the evidence of three equally weighted normal components with one deviation; each labelling has its peak.
    public static double MixtureEvidence(ReadOnlySpan<double> u)
    {
        double first = On(u[0], -6, 6), second = On(u[1], -6, 6), third = On(u[2], -6, 6), sigma = .2 * Pow(10, u[3]);
        double decay = -.5 / Sq(sigma), height = 1 / (3 * Sqrt(2 * PI) * sigma), likelihood = 1;
        foreach (double y in Sample)
            likelihood *= height * (Exp(decay * Sq(y - first)) + Exp(decay * Sq(y - second)) + Exp(decay * Sq(y - third)));
        return likelihood;
    }

    // Thin curved ridges: the evidence of two acoustic travel times, which put a vehicle on a ring, with the speed of sound uncertain.
    public static double TwoBeacons(ReadOnlySpan<double> u)
    {
        const double Noise = .006;
        double x = On(u[0], -400, 400), y = On(u[1], -400, 400), depth = On(u[2], 0, 600), speed = On(u[3], 1460, 1540), likelihood = 1;
        foreach (var beacon in Beacons)
        {
            double seconds = Sqrt(Sq(x - beacon.X) + Sq(y - beacon.Y) + Sq(depth - beacon.Depth)) / speed;
            likelihood *= Exp(-Sq((seconds - beacon.Seconds) / Noise) / 2) / (Sqrt(2 * PI) * Noise);
        }

        return likelihood;
    }

    // Latent-variable likelihoods: a binomial logit model with crossed random effects for ten batches and six sites.
    public static double CrossedLogit(ReadOnlySpan<double> z)
    {
        Span<double> siteOdds = stackalloc double[6];
        for (int site = 0; site < 6; site++) siteOdds[site] = Exp(.6 * z[10 + site]);
        double likelihood = 1;
        for (int batch = 0; batch < 10; batch++)
        {
            double batchOdds = Exp(.1 + .8 * z[batch]);
            for (int site = 0; site < 6; site++)
            {
                double odds = batchOdds * siteOdds[site], q = 1 / (1 + odds), p = odds * q;
                likelihood *= Seedlings[batch][site] switch
                {
                    '0' => q * q * q,
                    '1' => 3 * p * q * q,
                    '2' => 3 * p * p * q,
                    _ => p * p * p,
                };
            }
        }

        return likelihood;
    }
}
