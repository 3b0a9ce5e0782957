using System.Numerics;

namespace LatticeGen.Tests;

/// <summary>The plain formulas, which share no code with the library.</summary>
internal static class Oracle
{
    // 6 B_2, -30 B_4, 42 B_6 and -30 B_8 in rising powers, and w(0) / pi^(2 alpha).
    private static readonly int[][] Bernoulli =
        [[1, -6, 6], [1, 0, -30, 60, -30], [1, 0, -21, 0, 105, -126, 42], [1, 0, -20, 0, 70, 0, -140, 120, -30]];
    private static readonly (int Numerator, int Denominator)[] AtZero = [(1, 3), (1, 45), (2, 945), (1, 4725)];
    private static readonly BigInteger Pi = BigInteger.Parse("314159265358979323846264338327950288419716939937510582097494459", null);
    private static readonly BigInteger PiScale = BigInteger.Pow(10, 62);

    public static bool IsPrime(int n) => n > 1 && Enumerable.Range(2, n - 2).All(k => n % k != 0);

    public static double[] Decay(int d, double decay) => [.. Enumerable.Range(1, d).Select(j => Math.Pow(j, -decay))];

    /// <summary>e^2 by the double loop, in doubles, for alpha = 1 to 4.</summary>
    public static double SquaredError(int n, IReadOnlyList<int> z, int alpha, IReadOnlyList<double> gamma)
    {
        double sum = 0;
        for (long i = 0; i < n; i++)
        {
            double product = 1;
            for (int j = 0; j < z.Count; j++) product *= 1 + gamma[j] * gamma[j] * Kernel(alpha, (double)(i * z[j] % n) / n);
            sum += product;
        }

        return sum / n - 1;
    }

    /// <summary>e^2 for POD weights, as the sum over all sets of variables.</summary>
    public static double SubsetSquaredError(int n, int[] z, int alpha, double[] gamma, Func<int, double> orderWeight) =>
        Enumerable.Range(1, (1 << z.Length) - 1).Sum(set =>
        {
            int[] u = [.. Enumerable.Range(0, z.Length).Where(j => ((set >> j) & 1) == 1)];
            double Term(int i) => u.Aggregate(1.0, (product, j) => product * gamma[j] * gamma[j] * Kernel(alpha, (double)i * z[j] % n / n));
            return Math.Pow(orderWeight(u.Length), 2) * Enumerable.Range(0, n).Average(Term);
        });

    /// <summary>
    /// e^2 as an exact fraction, with pi to 62 places and gamma_j = 2^-halvings[j]. The denominator is the same for
    /// all vectors of one N.
    /// </summary>
    public static (BigInteger Numerator, BigInteger Denominator) ExactSquaredError(int n, IReadOnlyList<int> z, int alpha, int[] halvings)
    {
        BigInteger top = BigInteger.Pow(Pi, 2 * alpha) * AtZero[alpha - 1].Numerator;
        BigInteger bottom = BigInteger.Pow(PiScale * n, 2 * alpha) * AtZero[alpha - 1].Denominator;
        BigInteger[] w =
            [.. Enumerable.Range(0, n).Select(
                r => Bernoulli[alpha - 1].Select((c, k) => c * BigInteger.Pow(r, k) * BigInteger.Pow(n, 2 * alpha - k)).Aggregate(
                    BigInteger.Add))];

        // sums[k] is the coefficient of (top / bottom)^k, times 4^(all halvings).
        var sums = new BigInteger[z.Count + 1];
        for (long i = 0; i < n; i++)
        {
            var product = new BigInteger[z.Count + 1];
            product[0] = 1;
            for (int j = 0; j < z.Count; j++)
            {
                for (int k = j + 1; k >= 0; k--)
                    product[k] = (product[k] << (2 * halvings[j])) + (k > 0 ? product[k - 1] * w[i * z[j] % n] : 0);
            }

            for (int k = 1; k < sums.Length; k++) sums[k] += product[k];
        }

        BigInteger numerator =
            sums.Select((sum, k) => sum * BigInteger.Pow(top, k) * BigInteger.Pow(bottom, z.Count - k)).Aggregate(BigInteger.Add);
        return (numerator, (n * BigInteger.Pow(bottom, z.Count)) << (2 * halvings.Sum()));
    }

    public static double ToDouble((BigInteger Numerator, BigInteger Denominator) value) =>
        Math.ScaleB((double)((value.Numerator << 400) / value.Denominator), -400);

    /// <summary>The first 53 digits of n(x) q(x) / p(x), by long multiplication and division.</summary>
    public static double PolynomialCoordinate(int n, int q, int modulus)
    {
        BigInteger dividend = 0, quotient = 0;
        for (int bit = 0; bit < 31; bit++) dividend ^= (BigInteger)((n >> bit) & 1) * q << (bit + 53);
        for (int shift; (shift = (int)dividend.GetBitLength() - int.Log2(modulus) - 1) >= 0; dividend ^= (BigInteger)modulus << shift)
            quotient |= BigInteger.One << shift;
        return Math.ScaleB((double)(quotient & ((1L << 53) - 1)), -53);
    }

    public static double WalshSquaredError(int modulus, IReadOnlyList<int> q, double alpha, double[] gamma)
    {
        double rho = Math.Pow(2, 1 - 2 * alpha), mu = 1 / (1 - rho);
        double W(double x) => x == 0 ? mu : mu - (mu + 1) * Math.Pow(rho, -Math.ILogB(x) - 1);
        return Enumerable.Range(0, 1 << int.Log2(modulus))
            .Average(n => gamma.Select((g, j) => 1 + g * g * W(PolynomialCoordinate(n, q[j], modulus))).Aggregate((a, b) => a * b)) - 1;
    }

    private static double Kernel(int alpha, double x)
    {
        double w = 0;
        for (int k = 2 * alpha; k >= 0; k--) w = w * x + Bernoulli[alpha - 1][k];
        return Math.Pow(Math.PI, 2 * alpha) * AtZero[alpha - 1].Numerator / AtZero[alpha - 1].Denominator * w;
    }
}
