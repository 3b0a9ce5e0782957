using System.Text;

namespace LatticeGen;

/// <summary>The journal on disk, which one run at a time holds. Lines are appended, or the whole is replaced at once.</summary>
internal sealed class JournalFile : IDisposable
{
    private const long MostBytes = 2L << 30;

    private readonly string path;
    private readonly FileStream guard;
    private (long Length, DateTime Time)? written;

    public JournalFile(string path)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        if (Directory.Exists(path)) throw new IOException($"Cannot use {path} as a journal: it is a folder.");
        this.path = Path.GetFullPath(path);
        if (!Directory.Exists(Path.GetDirectoryName(this.path)))
            throw new DirectoryNotFoundException($"Cannot write {path}: its folder does not exist.");
        if (new FileInfo(this.path).LinkTarget is not null)
            this.path = File.ResolveLinkTarget(this.path, returnFinalTarget: true)!.FullName;

        // The system holds the lock, and frees it when the process ends in any way. The journal itself stays open to readers.
        string lockPath = this.path + ".lock";
        try
        {
            guard = new(lockPath, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, 1, FileOptions.DeleteOnClose);
        }
        catch (IOException exception) when (File.Exists(lockPath))
        {
            throw new IOException($"The journal {path} is in use by another run. Wait for that to end, or stop it.", exception);
        }
    }

    /// <summary>Whether it is as this run last left it, so that a line can be added. A spreadsheet may have saved over it.</summary>
    public bool TakesLines => written is not null && written == Stamp();

    public string[] Read() => File.Exists(path) ? [.. TextFile.Lines(path, MostBytes)] : [];

    public void Replace(IEnumerable<string> lines)
    {
        TextFile.Write(path, lines);
        written = Stamp();
    }

    /// <param name="line">It is written in one piece, so that a kill leaves all of it or none.</param>
    /// <param name="isCostly">Whether to wait until it would survive a power cut too.</param>
    public void Append(string line, bool isCostly)
    {
        using (var stream = new FileStream(path, FileMode.Append, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0))
        {
            stream.Write(Encoding.UTF8.GetBytes(line + "\n"));
            stream.Flush(flushToDisk: isCostly);
        }

        written = Stamp();
    }

    public void Dispose() => guard.Dispose();

    private (long, DateTime)? Stamp() => new FileInfo(path) is { Exists: true } file ? (file.Length, file.LastWriteTimeUtc) : null;
}
