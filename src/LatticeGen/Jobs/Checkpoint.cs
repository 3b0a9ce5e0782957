using System.Security.Cryptography;

namespace LatticeGen;

/// <summary>The finished work of a run, and its file format, which docs/cluster.md describes.</summary>
internal sealed class Checkpoint(string[] description, long seed, double[] probe)
{
    // A change to the format, or to how a run splits into waves and parts, needs a new version and a migration.
    private const int LatestVersion = 2;

    // Mathematical libraries differ in the last digits between machines; an edit to the integrand differs by more.
    private const double ProbeTolerance = 1e-9;

    private readonly string[] description = description;
    private readonly double[] probe = probe;

    public long Seed { get; } = seed;

    /// <summary>For a tuned run: its state and its tuning at the start of the waves.</summary>
    public string? Milestone { get; set; }

    /// <summary>The leading waves, a begun one included, that came from a file of version 1.</summary>
    public int FirstReleaseWaves { get; private set; }

    /// <summary>The open jobs from this one on are still as version 1 held them, without tallies.</summary>
    public int FirstNarrowJob { get; set; } = int.MaxValue;

    /// <summary>A summary of each finished wave.</summary>
    public List<double[]> Waves { get; } = [];

    /// <summary>The finished parts of each job of the next wave.</summary>
    public List<double[]> OpenJobs { get; } = [];

    private static ReadOnlySpan<byte> Magic => "LatticeGen checkpoint\n"u8;

    /// <summary>The first pair of lines that differ, if any do.</summary>
    public static (string First, string Second)? Difference(string[] first, string[] second)
    {
        int i = first.AsSpan().CommonPrefixLength(second);
        return i == first.Length && i == second.Length ? null : (first.ElementAtOrDefault(i) ?? "", second.ElementAtOrDefault(i) ?? "");
    }

    /// <summary>Reads a file, and refuses it unless it is whole and of this very run.</summary>
    public static Checkpoint Resume(string path, string[] description, long? seed, Func<double[]> probe)
    {
        Checkpoint stored = FromBytes(new FileInfo(path).Length <= Array.MaxLength ? File.ReadAllBytes(path) : [], path);
        if (Difference(stored.description, description) is var (was, now))
            throw Refusal(path, $"is of another run: it has '{was}', and this run has '{now}'");
        if (seed is not null && seed != stored.Seed)
            throw Refusal(path, FormattableString.Invariant($"is of another run: it has the seed {stored.Seed}, and this run has {seed}"));
        foreach ((double before, double after) in stored.probe.Zip(probe()))
        {
            if (Math.Abs(before - after) > ProbeTolerance * Math.Abs(before))
            {
                throw Refusal(
                    path,
                    FormattableString.Invariant(
                        $"is of another integrand: at a test point that one gave {before}, and this one gives {after}"));
            }
        }

        return stored;
    }

    public static Checkpoint FromBytes(byte[] bytes, string name)
    {
        int end = bytes.Length - SHA256.HashSizeInBytes;
        if (!bytes.AsSpan().StartsWith(Magic)) throw Refusal(name, "is damaged, or is not a LatticeGen checkpoint");
        if (end < Magic.Length + sizeof(int) || !SHA256.HashData(bytes.AsSpan(0, end)).AsSpan().SequenceEqual(bytes.AsSpan(end)))
            throw Refusal(name, "is damaged: its checksum does not match");

        using var reader = new BinaryReader(new MemoryStream(bytes, Magic.Length, end - Magic.Length));
        int version = reader.ReadInt32();
        if (version is < 1 or > LatestVersion)
            throw Refusal(name, $"has format version {version}, and this LatticeGen reads up to version {LatestVersion}");
        var checkpoint = new Checkpoint(List(reader.ReadString), reader.ReadInt64(), Doubles());
        checkpoint.Waves.AddRange(List(Doubles));
        checkpoint.OpenJobs.AddRange(List(Doubles));
        checkpoint.FirstReleaseWaves = version > 1 ? reader.ReadInt32() : checkpoint.Waves.Count + Math.Sign(checkpoint.OpenJobs.Count);
        checkpoint.FirstNarrowJob = version > 1 ? reader.ReadInt32() : 0;
        checkpoint.Milestone = version > 1 && reader.ReadString() is { Length: > 0 } milestone ? milestone : null;
        return checkpoint;

        T[] List<T>(Func<T> item) => [.. Enumerable.Range(0, reader.ReadInt32()).Select(_ => item())];
        double[] Doubles() => List(reader.ReadDouble);
    }

    public byte[] ToBytes()
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        writer.Write(Magic);
        writer.Write(LatestVersion);
        List(description, writer.Write);
        writer.Write(Seed);
        Doubles(probe);
        List(Waves, Doubles);
        List(OpenJobs, Doubles);
        writer.Write(FirstReleaseWaves);
        writer.Write(FirstNarrowJob);
        writer.Write(Milestone ?? "");
        writer.Write(SHA256.HashData(stream.GetBuffer().AsSpan(0, (int)stream.Length)));
        return stream.ToArray();

        void List<T>(IReadOnlyList<T> items, Action<T> write)
        {
            writer.Write(items.Count);
            foreach (T item in items) write(item);
        }

        void Doubles(double[] values) => List(values, writer.Write);
    }

    private static InvalidDataException Refusal(string path, string cause) =>
        new($"The checkpoint {path} {cause}. It was left untouched; move it away to start afresh.");
}
