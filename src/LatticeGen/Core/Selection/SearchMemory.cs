namespace LatticeGen.Core;

/// <summary>Turns a search that memory cannot hold into an error that says how much it needs.</summary>
internal static class SearchMemory
{
    /// <param name="rule">What is searched.</param>
    /// <param name="search">The search.</param>
    /// <exception cref="InsufficientMemoryException">It does not fit.</exception>
    public static T Within<T>(RuleModel rule, Func<T> search)
    {
#if NET
        // With no limit on the heap, the system would kill the process before an allocation failed. The prime may be
        // as small as M/2, and doubles may suffice, so only what cannot fit even then is refused beforehand.
        if (rule.Parameters.MaxPoints > 1 << 20 && rule.MostBytes / 6 > GC.GetGCMemoryInfo().TotalAvailableMemoryBytes)
            throw Refusal(rule, null);
#endif
        try
        {
            return search();
        }
        catch (OutOfMemoryException error) when (error is not InsufficientMemoryException)
        {
            throw Refusal(rule, error);
        }
    }

    private static InsufficientMemoryException Refusal(RuleModel rule, Exception? cause)
    {
        string needed = NumberText.Of((rule.MostBytes >> 20) + 1), points = NumberText.Of(rule.Parameters.MaxPoints);
        return new(
            $"A search with {points} points needs up to {needed} MiB, which this process cannot get. Use fewer points, or allow it more memory.", cause);
    }
}
