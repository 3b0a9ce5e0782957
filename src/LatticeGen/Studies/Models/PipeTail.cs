using System.Text;

namespace LatticeGen;

/// <summary>Drains a pipe and keeps only its last bytes, so that a program may print without end.</summary>
internal sealed class PipeTail(int size)
{
    private readonly byte[] kept = new byte[size];
    private int length;
    private long total;

    /// <summary>The bytes that have come in all.</summary>
    public long Total => Interlocked.Read(ref total);

    public async Task DrainAsync(Stream pipe)
    {
        byte[] chunk = new byte[1 << 14];
        for (int read; (read = await Pipes.ReadAsync(pipe, chunk).ConfigureAwait(false)) > 0;) Add(chunk.AsSpan(0, read));
    }

    public void Clear()
    {
        lock (kept) length = 0;
    }

    /// <summary>The last lines that are not blank.</summary>
    public string[] Lines(int most)
    {
        string text;
        lock (kept) text = Encoding.UTF8.GetString(kept, 0, length);
        return [.. text.Split('\n', '\r').Where(line => !string.IsNullOrWhiteSpace(line)).TakeLast(most)];
    }

    private void Add(ReadOnlySpan<byte> bytes)
    {
        Interlocked.Add(ref total, bytes.Length);
        bytes = bytes[Math.Max(bytes.Length - size, 0)..];
        lock (kept)
        {
            int staying = Math.Min(length, size - bytes.Length);
            kept.AsSpan(length - staying, staying).CopyTo(kept);
            bytes.CopyTo(kept.AsSpan(staying));
            length = staying + bytes.Length;
        }
    }
}
