using System.Runtime.ExceptionServices;

namespace LatticeGen.Core;

/// <summary>Runs numbered pieces of work on a bounded number of threads.</summary>
internal static class Workers
{
    /// <summary>Calls <paramref name="body"/> for 0 to count - 1. One thread means the caller's own.</summary>
    /// <remarks>
    /// The first exception cancels the token that the other calls were given, and reaches the caller unwrapped.
    /// </remarks>
    public static void For(int count, int threads, Action<int, CancellationToken> body, CancellationToken cancellation)
    {
        threads = Math.Min(threads, count);
        if (threads > 1)
        {
            InParallel(count, threads, body, cancellation);
            return;
        }

        for (int i = 0; i < count; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            body(i, cancellation);
        }
    }

    private static void InParallel(int count, int threads, Action<int, CancellationToken> body, CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        Exception? failure = null;
        int next = -1;
        Crew.Run(threads, () =>
        {
            try
            {
                for (int i; !stop.IsCancellationRequested && (i = Interlocked.Increment(ref next)) < count;) body(i, stop.Token);
            }
            catch (Exception exception)
            {
                Interlocked.CompareExchange(ref failure, exception, null);
                stop.Cancel();
            }
        });
        if (failure is null or OperationCanceledException) cancellation.ThrowIfCancellationRequested();
        if (failure is not null) ExceptionDispatchInfo.Capture(failure).Throw();
    }
}
