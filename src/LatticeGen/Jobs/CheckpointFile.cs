using System.Security.Cryptography;

namespace LatticeGen;

/// <summary>The format of a checkpoint, which docs/cluster.md describes.</summary>
internal static class CheckpointFile
{
    // A change to the format, or to how a run splits into waves and parts, needs a new version and a migration.
    private const int LatestVersion = 4;

    private static ReadOnlySpan<byte> Magic => "LatticeGen checkpoint\n"u8;

    public static Checkpoint Read(string path)
    {
        using FileStream file = File.OpenRead(path);
        try
        {
            return Read(file, path);
        }
        catch (OutOfMemoryException)
        {
            // Many short lists take several times their bytes.
            throw TooLarge(path);
        }
    }

    /// <summary>Keeps nothing in memory until the checksum has passed, and believes no count that the rest could not hold.</summary>
    public static Checkpoint Read(Stream stream, string name)
    {
        using var reader = new BinaryReader(stream);
        if (!stream.CanSeek || !Magic.SequenceEqual(reader.ReadBytes(Magic.Length)))
            throw Refusal(name, "is damaged, or is not a LatticeGen checkpoint");
        if (stream.Length > Array.MaxLength) throw Refusal(name, "is damaged: it is larger than the limit of 2 GiB");

        // A resume holds both the bytes and what they stand for.
        if (2 * stream.Length > GC.GetGCMemoryInfo().TotalAvailableMemoryBytes) throw TooLarge(name);
        long end = stream.Length - SHA256.HashSizeInBytes;
        if (end < Magic.Length + sizeof(int) || !Checksum(stream, end).SequenceEqual(reader.ReadBytes(SHA256.HashSizeInBytes)))
            throw Refusal(name, "is damaged: its checksum does not match");

        stream.Position = Magic.Length;
        int version = reader.ReadInt32();
        if (version is < 1 or > LatestVersion)
            throw Refusal(name, $"has format version {version}, and this LatticeGen reads up to version {LatestVersion}");
        try
        {
            Checkpoint checkpoint = Body(reader, version, end);
            if (stream.Position == end) return checkpoint;
        }
        catch (Exception exception) when (exception is EndOfStreamException or FormatException)
        {
            // Refused below, as is a body that ends too early.
        }

        throw Refusal(name, "is damaged: its contents do not follow the format");
    }

    public static byte[] ToBytes(Checkpoint checkpoint)
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        writer.Write(Magic);

        // Version 4 only adds the count, so a file without one stays readable by earlier releases.
        writer.Write(checkpoint.Events == 0 ? 3 : LatestVersion);
        List(checkpoint.Description, writer.Write);
        writer.Write(checkpoint.Seed);
        Doubles(checkpoint.Probe);
        List(checkpoint.Waves, Doubles);
        List(checkpoint.OpenJobs, Doubles);
        writer.Write(checkpoint.FirstReleaseWaves);
        writer.Write(checkpoint.FirstNarrowJob);
        writer.Write(checkpoint.Milestone ?? "");
        Doubles(checkpoint.Landmarks);
        List(checkpoint.Witnesses, Doubles);
        if (checkpoint.Events != 0) writer.Write(checkpoint.Events);
        writer.Write(SHA256.HashData(stream.GetBuffer().AsSpan(0, (int)stream.Length)));
        return stream.ToArray();

        void List<T>(IReadOnlyList<T> items, Action<T> write)
        {
            writer.Write(items.Count);
            foreach (T item in items) write(item);
        }

        void Doubles(double[] values) => List(values, writer.Write);
    }

    public static InvalidDataException Refusal(string path, string cause) =>
        new($"The checkpoint {path} {cause}. It was left untouched; move it away to start afresh.");

    /// <summary>For what follows the format, but is not what the run would have stored.</summary>
    public static InvalidDataException Misfit(string path) => Refusal(path, "is damaged: the work in it does not fit this run");

    private static InvalidDataException TooLarge(string path) => Refusal(path, "is damaged, or too large for this process's memory");

    private static byte[] Checksum(Stream stream, long length)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        byte[] chunk = new byte[Math.Min(length, 1 << 16)];
        for (stream.Position = 0; stream.Position < length;)
        {
            Span<byte> next = chunk.AsSpan(0, (int)Math.Min(chunk.Length, length - stream.Position));
            stream.ReadExactly(next);
            hash.AppendData(next);
        }

        return hash.GetHashAndReset();
    }

    private static Checkpoint Body(BinaryReader reader, int version, long end)
    {
        var checkpoint = new Checkpoint(List(Text, leastBytes: 1), reader.ReadInt64(), Doubles());
        checkpoint.Waves.AddRange(List(Doubles, sizeof(int)));
        checkpoint.OpenJobs.AddRange(List(Doubles, sizeof(int)));
        checkpoint.FirstReleaseWaves = version > 1 ? reader.ReadInt32() : checkpoint.Waves.Count + Math.Sign(checkpoint.OpenJobs.Count);
        checkpoint.FirstNarrowJob = version > 1 ? reader.ReadInt32() : 0;
        checkpoint.Milestone = version > 1 && Text() is { Length: > 0 } milestone ? milestone : null;
        if (version > 2) (checkpoint.Landmarks, checkpoint.Witnesses) = (Doubles(), List(Doubles, sizeof(int)));
        if (version > 3) checkpoint.Events = reader.ReadInt64();
        return checkpoint.Events >= 0 ? checkpoint : throw new FormatException();

        int Fitting(int count, int leastBytes) =>
            count >= 0 && (long)count * leastBytes <= end - reader.BaseStream.Position ? count : throw new EndOfStreamException();
        T[] List<T>(Func<T> item, int leastBytes) => [.. Enumerable.Range(0, Fitting(reader.ReadInt32(), leastBytes)).Select(_ => item())];
        double[] Doubles() => List(reader.ReadDouble, sizeof(double));
        string Text() => System.Text.Encoding.UTF8.GetString(reader.ReadBytes(Fitting(reader.Read7BitEncodedInt(), leastBytes: 1)));
    }
}
