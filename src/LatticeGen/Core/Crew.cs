using System.Collections.Concurrent;
using System.Diagnostics;

namespace LatticeGen.Core;

/// <summary>One piece of work, which the caller does together with as many pool threads as arrive in time.</summary>
/// <remarks>
/// A search asks for help several times a millisecond, and waking a thread can take as long as the work. So a helper
/// stays awake for a moment in case there is more, and the caller waits in the same way.
/// </remarks>
internal sealed class Crew
{
    private static readonly long Moment = Stopwatch.Frequency / 2000;
    private static readonly ConcurrentQueue<Crew> Calls = new();
    private static int awake, offers;

    private readonly ExecutionContext? context = ExecutionContext.Capture();
    private readonly object gate = new();
    private Action? work;
    private volatile int busy;

    private Crew(Action work) => this.work = work;

    /// <summary>Runs work that throws nothing, and that returns only once nothing is left to start, on at most so many threads.</summary>
    public static void Run(int threads, Action work)
    {
        var crew = new Crew(work);
        for (int helper = 1; helper < threads; helper++)
        {
            Calls.Enqueue(crew);
            if (TakeOne(ref awake)) Interlocked.Increment(ref offers);
            else ThreadPool.UnsafeQueueUserWorkItem(_ => Serve(), null);
        }

        work();
        lock (crew.gate) crew.work = null;
        if (SpinUntil(() => crew.busy == 0)) return;
        lock (crew.gate)
        {
            while (crew.busy > 0) Monitor.Wait(crew.gate);
        }
    }

    // Each call is answered by a new helper, or by one that is awake: the caller moves one from that count to the offers.
    private static void Serve()
    {
        do
        {
            if (Calls.TryDequeue(out Crew? crew)) crew.Help();
            Interlocked.Increment(ref awake);
        }
        while (WaitForOffer());
    }

    // A helper that cannot take itself off the count is about to get an offer.
    private static bool WaitForOffer()
    {
        while (!SpinUntil(() => TakeOne(ref offers)))
        {
            if (TakeOne(ref awake)) return false;
        }

        return true;
    }

    private static bool TakeOne(ref int count)
    {
        for (int seen; (seen = Volatile.Read(ref count)) > 0;)
        {
            if (Interlocked.CompareExchange(ref count, seen - 1, seen) == seen) return true;
        }

        return false;
    }

    private static bool SpinUntil(Func<bool> isDone)
    {
        for (long end = Stopwatch.GetTimestamp() + Moment; !isDone(); Thread.SpinWait(16))
        {
            if (Stopwatch.GetTimestamp() > end) return false;
        }

        return true;
    }

    private void Help()
    {
        Action? mine;
        lock (gate)
        {
            if ((mine = work) is null) return;
            busy++;
        }

        if (context is null) mine();
        else ExecutionContext.Run(context.CreateCopy(), _ => mine(), null);
        lock (gate)
        {
            if (--busy == 0) Monitor.Pulse(gate);
        }
    }
}
