using System.Text;
using System.Threading.Channels;

namespace LatticeGen;

/// <summary>Reads and writes the pipes of a program, which may end or be ended at any moment.</summary>
internal static class Pipes
{
    /// <summary>0 at the end, also where the pipe was closed from this side.</summary>
    public static async Task<int> ReadAsync(Stream pipe, byte[] chunk)
    {
        try
        {
            return await pipe.ReadAsync(chunk).ConfigureAwait(false);
        }
        catch (Exception exception) when (IsClosed(exception))
        {
            return 0;
        }
    }

    /// <summary>Does nothing if the program has gone, which shows when its answer is read.</summary>
    public static async Task WriteLineAsync(Stream pipe, string line, CancellationToken cancellation)
    {
        try
        {
            await pipe.WriteAsync(Encoding.ASCII.GetBytes(line + "\n"), cancellation).ConfigureAwait(false);
            await pipe.FlushAsync(cancellation).ConfigureAwait(false);
        }
        catch (Exception exception) when (IsClosed(exception))
        {
            // The reader finds the end of its output.
        }
    }

    /// <summary>Passes on the lines that are not blank, and cuts one that is too long. It waits while they are not taken.</summary>
    public static async Task CopyLinesAsync(Stream pipe, ChannelWriter<string> lines)
    {
        (byte[] chunk, var line) = (new byte[1 << 12], new List<byte>());
        for (int read = 1; read > 0;)
        {
            read = await ReadAsync(pipe, chunk).ConfigureAwait(false);
            foreach (byte next in read > 0 ? new ArraySegment<byte>(chunk, 0, read) : new([(byte)'\n']))
            {
                bool isBreak = next is (byte)'\n' or (byte)'\r';
                if (!isBreak) line.Add(next);
                if (!isBreak && line.Count < OutputLine.Longest) continue;
                string text = Encoding.Latin1.GetString([.. line]);
                line.Clear();
                if (string.IsNullOrWhiteSpace(text)) continue;
                if (!await lines.WaitToWriteAsync().ConfigureAwait(false)) return;
                lines.TryWrite(text);
            }
        }

        lines.TryComplete();
    }

    private static bool IsClosed(Exception exception) => exception is IOException or ObjectDisposedException or OperationCanceledException;
}
