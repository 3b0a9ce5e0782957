using System.Collections.Concurrent;
using System.Diagnostics;

namespace LatticeGen;

/// <summary>The calls that this process has been dealt: so many in flight at once, and each under the timeout.</summary>
internal sealed class CallPool(ICaller caller, int jobs, TimeSpan? timeout, CancellationToken cancellation) : IDisposable
{
    private readonly CancellationTokenSource abort = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
    private readonly SemaphoreSlim slots = new(jobs);
    private readonly BlockingCollection<(int Index, Task<Answer?> Call)> ended = [];
    private readonly ConcurrentDictionary<int, long> startedAt = [];
    private volatile bool isClosed;

    /// <summary>The calls that were started or are waiting for a slot, and have not been taken.</summary>
    public int Load { get; private set; }

    /// <summary>How long the oldest call in flight has run.</summary>
    public TimeSpan Oldest => startedAt.Values.Select(start => Stopwatch.GetElapsedTime(start)).DefaultIfEmpty().Max();

    public void Start(int index, double[] point, int? outputs)
    {
        Load++;
        Task.Run(() => CallAsync(index, point, outputs)).ContinueWith(call => ended.Add((index, call)), TaskScheduler.Default);
    }

    /// <summary>Takes a call that has ended, or waits so long for one. It has no answer if it was abandoned.</summary>
    public bool TryTake(TimeSpan wait, out int index, out Answer? answer)
    {
        (index, answer) = (0, null);
        if (Load == 0 || !ended.TryTake(out (int Index, Task<Answer?> Call) next, wait)) return false;
        Load--;
        (index, answer) = (next.Index, next.Call.GetAwaiter().GetResult());
        return true;
    }

    /// <summary>Starts no further call, and abandons those that are still in flight after a time.</summary>
    public void Close(TimeSpan grace)
    {
        if (!isClosed || grace == TimeSpan.Zero) abort.CancelAfter(grace);
        isClosed = true;
    }

    public void Dispose()
    {
        abort.Cancel();
        for (; Load > 0; Load--) _ = ended.Take(CancellationToken.None).Call.Exception;
        abort.Dispose();
        slots.Dispose();
    }

    private async Task<Answer?> CallAsync(int index, double[] point, int? outputs)
    {
        await slots.WaitAsync().ConfigureAwait(false);
        try
        {
            if (isClosed || abort.IsCancellationRequested) return null;
            using var limit = CancellationTokenSource.CreateLinkedTokenSource(abort.Token);
            limit.CancelAfter(timeout ?? Timeout.InfiniteTimeSpan);
            long start = startedAt[index] = Stopwatch.GetTimestamp();
            Answer answer = await caller.CallAsync(point, outputs, limit.Token).ConfigureAwait(false);
            answer = answer with { Seconds = Stopwatch.GetElapsedTime(start).TotalSeconds };
            if (answer.Values is not null || !limit.IsCancellationRequested) return answer;
            if (abort.IsCancellationRequested) return null;
            return answer with { Cause = $"it gave no answer within the timeout of {PrintedNumber.Of(timeout!.Value.TotalSeconds)} s" };
        }
        finally
        {
            startedAt.TryRemove(index, out _);
            slots.Release();
        }
    }
}
