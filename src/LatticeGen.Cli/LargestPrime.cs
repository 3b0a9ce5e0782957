namespace LatticeGen.Cli;

/// <summary>The size of a deterministic rule, which has no reason to be drawn at random.</summary>
internal static class LargestPrime
{
    /// <summary>The largest prime that is at most n, or n itself where it is below 2.</summary>
    public static int AtMost(int n)
    {
        while (n > 3 && Enumerable.Range(2, (int)Math.Sqrt(n) - 1).Any(divisor => n % divisor == 0)) n--;
        return n;
    }
}
