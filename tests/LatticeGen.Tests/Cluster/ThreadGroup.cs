namespace LatticeGen.Tests;

/// <summary>A process group made of threads, which tests the sharing of work with no MPI.</summary>
internal sealed class ThreadGroup(int rank, byte[][] board, Barrier barrier) : IProcessGroup
{
    public int Rank => rank;

    public int Size => board.Length;

    /// <summary>Each rank's result, or its exception as text.</summary>
    public static string[] Run(int size, Func<IProcessGroup, string> program)
    {
        using var barrier = new Barrier(size);
        byte[][] board = new byte[size][];
        string[] results = new string[size];
        Thread[] threads = [.. Enumerable.Range(0, size).Select(rank => new Thread(() =>
        {
            if (Record.Exception(() => results[rank] = program(new ThreadGroup(rank, board, barrier))) is { } error)
                results[rank] = $"{error.GetType().Name}: {error.Message}";
        }))];
        Array.ForEach(threads, thread => thread.Start());
        Array.ForEach(threads, thread => thread.Join());
        return results;
    }

    public byte[][] AllGather(byte[] message)
    {
        board[rank] = message;
        Wait();
        byte[][] all = [.. board];
        Wait();
        return all;
    }

    private void Wait() => Assert.True(barrier.SignalAndWait(TimeSpan.FromMinutes(1)), "A rank was left waiting.");
}
