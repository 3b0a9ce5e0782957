using System.Runtime.CompilerServices;
using LatticeGen.Core;

namespace LatticeGen;

/// <summary>
/// Picks a lattice's size among a few neighbouring primes. CBC guards against frequencies along the axes. A slanted ridge
/// or kink has them along any short vector, so each prime's lattice gets a second opinion that weighs those.
/// </summary>
internal static class PrimeScreen
{
    private const int MostVariables = 12, MostPrimes = 8;

    // Searches take at most so many points in all, and the smallest prime is at most this share below the largest.
    private const int Effort = 1 << 17;
    private const double Slack = 0.03;

    public static int Best(TuningData tuning, int points, int threads, CancellationToken cancellation)
    {
        double[] weights = [.. tuning.Weights.Where(weight => weight > 0).OrderDescending().Take(MostVariables)];
        var primes = new List<int> { Primes.AtMost(points) };
        while (primes.Count < Math.Min(MostPrimes, Effort / points) && points > 64 && Primes.AtMost(primes[^1] - 1) is var next
            && next >= (1 - Slack) * points)
        {
            primes.Add(next);
        }

        if (primes.Count == 1 || weights.Length < 2 || tuning.Alpha != 1) return primes[0];

        SpaceParameters space = (tuning with { Maps = new string[weights.Length], Weights = weights }).Space;
        double[] shares = Array.ConvertAll(weights, weight => weight / weights[0]);
        var figures = new (double Smooth, double Short)[primes.Count];
        Workers.For(
            primes.Count, threads, (k, token) => figures[k] = Figures(TunedLattices.Select(space, primes[k], 1, 1, token)[0], shares),
            cancellation);
        int Rank(int k) =>
            figures.Count(other => other.Smooth < figures[k].Smooth) + figures.Count(other => other.Short < figures[k].Short);
        return primes[Enumerable.Range(0, primes.Count).MinBy(Rank)];
    }

    // Two sums over the dual lattice: of prod share^4 / h^4, and of prod omega^|h| with an omega that rises with the share.
    [MethodImpl(Lanes.Hot)]
    private static (double Smooth, double Short) Figures(GeneratingVector vector, double[] shares)
    {
        int n = vector.Modulus, half = n / 2 + 1;
        double[] smooth = new double[half], brief = new double[half], versine = new double[half];
        for (int k = 0; k < half; k++) (smooth[k], brief[k], versine[k]) = (1, 1, 2 - 2 * Math.Cos(2 * Math.PI * k / n));
        for (int j = 0; j < shares.Length; j++)
        {
            double scale = 2 * Math.Pow(Math.PI * shares[j], 4) / 3, omega = Math.Exp(-1 / (0.7 * shares[j])), step = 1.0 / n;
            for (int k = 0, place = 0, z = vector.Components[j]; k < half; k++, place = place + z < n ? place + z : place + z - n)
            {
                double bump = place * step * (1 - place * step);
                smooth[k] *= 1 + scale * (1.0 / 30 - bump * bump);
                brief[k] *= (1 - omega * omega) / ((1 - omega) * (1 - omega) + omega * versine[Math.Min(place, n - place)]);
            }
        }

        return ((2 * smooth.Sum() - smooth[0]) / n, (2 * brief.Sum() - brief[0]) / n);
    }
}
