namespace LatticeGen.Core;

/// <summary>Primes below 2^31. Trial division costs O(sqrt N), which is nothing beside a rule of N points.</summary>
internal static class Primes
{
    public static bool IsPrime(int n) => n >= 2 && LeastFactor(n) == n;

    /// <summary>The least prime factor of n >= 2.</summary>
    public static int LeastFactor(int n)
    {
        if (n % 2 == 0) return 2;
        for (int divisor = 3; (long)divisor * divisor <= n; divisor += 2)
        {
            if (n % divisor == 0) return divisor;
        }

        return n;
    }

    /// <summary>The largest prime that is at most n, or n itself where it is below 2.</summary>
    public static int AtMost(int n)
    {
        while (n > 2 && !IsPrime(n)) n--;
        return n;
    }

    public static List<int> DistinctFactors(int n)
    {
        var factors = new List<int>();
        while (n > 1)
        {
            int factor = LeastFactor(n);
            factors.Add(factor);
            while (n % factor == 0) n /= factor;
        }

        return factors;
    }

    /// <summary>Uniform on the primes in (ceil(M/2), M], by rejection. Bertrand's postulate says there is one.</summary>
    public static int Draw(int maxPoints, ref RandomStream random)
    {
        while (true)
        {
            int n = maxPoints - random.NextBelow(maxPoints / 2);
            if (IsPrime(n)) return n;
        }
    }
}
