using System.Numerics;

namespace LatticeGen.Core;

/// <summary>
/// The Korobov kernel for alpha that is not whole. With s = 2 alpha, Hurwitz's formula gives
/// w(x) = C (x^(s-1) + 2 sum_m binom(s-1, 2m) zeta(2m+1-s) x^(2m)), and w(0) = 2 zeta(s) fixes C.
/// </summary>
/// <remarks>
/// At an odd s, C has a pole and two terms merge into a logarithm. Moving s by 2^-140 changes w by far less
/// than double-double can hold and costs 140 of the 704 bits, so one formula serves at and near those s.
/// </remarks>
internal sealed class HurwitzSeries
{
    private const int ZetaOrder = 160;   // each zeta value is good to about 8^-160
    private const int EvenTerms = 62;    // they fall by 4 each at x = 1/2
    private const int TaylorTerms = 28;  // they fall by 17 or more each

    private readonly BigFixed exponent;  // s - 1
    private readonly BigFixed[] powers = new BigFixed[2 * ZetaOrder + 1]; // k^(s-1)
    private readonly BigFixed[] regular = new BigFixed[2 * EvenTerms + 1];
    private readonly BigFixed factor;

    public HurwitzSeries(double alpha)
    {
        exponent = BigFixed.From(2 * alpha) - 1 + ((BigFixed)1 >> 140);
        powers[1] = 1;
        for (int k = 2; k < powers.Length; k++)
        {
            int least = Primes.LeastFactor(k);
            powers[k] = least < k ? powers[least] * powers[k / least] : powers[k - 1] * BigFixed.Exp(exponent * BigFixed.LogStep(k));
        }

        BigInteger[] weights = ZetaWeights();
        BigFixed zetaOfS = Zeta(weights, [.. powers.Select((power, k) => k == 0 ? 0 : 1 / (k * power))]);
        var terms = (BigFixed[])powers.Clone();
        BigFixed binomial = 1;
        for (int m = 0; m < regular.Length; m += 2)
        {
            regular[m] = 2 * binomial * Zeta(weights, terms);
            binomial = binomial * (exponent - m) * (exponent - (m + 1)) / ((m + 1) * (m + 2));
            for (int k = 1; k < terms.Length; k++) terms[k] /= k * k;
        }

        factor = 2 * zetaOfS / regular[0];
        AtZero = (2 * zetaOfS).ToDoubleDouble();
    }

    public DoubleDouble AtZero { get; }

    /// <summary>The Taylor polynomial in t at x = (centre + t) / 2^bits, for a centre in [17, 31] and x &lt;= 1/2.</summary>
    public KernelPiece Expand(int centre, int bits)
    {
        BigFixed singular = powers[centre], halving = 1 / powers[2];
        for (int i = 0; i < bits; i++) singular *= halving;
        var shifted = (BigFixed[])regular.Clone();

        // Here x < 2^(5 - bits), so higher powers are below 2^-128.
        int degree = Math.Min(shifted.Length - 1, 32 + 128 / (bits - 5));
        var taylor = new BigFixed[TaylorTerms];
        for (int k = 0; k < taylor.Length; k++)
        {
            // One more synthetic division by (x - centre / 2^bits) leaves the next coefficient in place k.
            for (int m = degree - 1; m >= k; m--) shifted[m] += centre * shifted[m + 1] >> bits;
            taylor[k] = factor * (singular + (shifted[k] >> (k * bits)));
            singular = singular * (exponent - k) / ((k + 1) * centre);
        }

        return new KernelPiece(taylor, DoubleDouble.PowerOfTwo(bits), centre);
    }

    // P. Borwein's binomial weights for the alternating series, times 2^n; they serve negative arguments too.
    private static BigInteger[] ZetaWeights()
    {
        var weights = new BigInteger[2 * ZetaOrder + 1];
        BigInteger tail = BigInteger.One << ZetaOrder, binomial = 1;
        for (int k = 1; k < weights.Length; k++)
        {
            int i = k - 1 - ZetaOrder;
            if (i >= 0)
            {
                tail -= binomial;
                binomial = binomial * (ZetaOrder - i) / (i + 1);
            }

            weights[k] = k % 2 == 1 ? tail : -tail;
        }

        return weights;
    }

    // zeta(a) from terms[k] = k^-a.
    private static BigFixed Zeta(BigInteger[] weights, BigFixed[] terms)
    {
        BigFixed sum = 0;
        for (int k = 1; k < terms.Length; k++) sum += terms[k].Times(weights[k]);
        return (sum >> ZetaOrder) / (1 - 2 * terms[2]);
    }
}
