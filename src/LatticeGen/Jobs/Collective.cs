using System.Runtime.ExceptionServices;
using System.Text;

namespace LatticeGen;

/// <summary>
/// Steps that all processes take together. A step's failure travels in the same exchange as its result, so every
/// process learns of it and none is left waiting.
/// </summary>
internal sealed class Collective(IProcessGroup? group)
{
    private const byte Failed = 0;

    private int step;
    private bool hasFailed;

    public int Rank => group?.Rank ?? 0;

    public int Size => group?.Size ?? 1;

    /// <summary>Runs the local work and returns every process's result. Where any failed, all throw.</summary>
    public byte[][] Step(Func<byte[]> work)
    {
        if (group is null) return [work()];

        // The first byte counts the steps, from 1 to 255 and round again.
        byte tag = (byte)(1 + step++ % 255);
        ExceptionDispatchInfo? own = null;
        byte[] message;
        try
        {
            message = [tag, .. work()];
        }
        catch (Exception exception)
        {
            own = ExceptionDispatchInfo.Capture(exception);
            message = [Failed, .. Encoding.UTF8.GetBytes($"{exception.GetType().Name}: {exception.Message}")];
        }

        hasFailed = true;
        byte[][] all = group.AllGather(message);
        own?.Throw();
        if (Array.FindIndex(all, m => m[0] == Failed) is >= 0 and int failed)
            throw new ProcessGroupException($"Rank {failed} failed with {Encoding.UTF8.GetString(all[failed].AsSpan(1))}");
        if (Array.FindIndex(all, m => m[0] != tag) is >= 0 and int stray)
        {
            throw new ProcessGroupException(
                $"Rank {stray} is at another stage of the run. Every rank must make the same calls in the same order.");
        }

        hasFailed = false;
        return Array.ConvertAll(all, m => m[1..]);
    }

    /// <summary>
    /// Runs work that ends in a step, and computes alone between steps. A failure there, such as a cancelled search, goes
    /// into one more step, which meets the others at their next.
    /// </summary>
    public T Guard<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (Exception exception) when (group is not null && !hasFailed)
        {
            Step(() =>
            {
                ExceptionDispatchInfo.Throw(exception);
                return [];
            });
            throw;
        }
    }
}
