namespace LatticeGen;

/// <summary>What one process tells the others at each exchange.</summary>
/// <param name="Answers">The calls that have ended since the last one, each with its place in the round.</param>
/// <param name="Load">The calls that it still has.</param>
/// <param name="Room">How many more it would take.</param>
/// <param name="IsCancelled">Whether it was told to stop.</param>
internal sealed record RankReport(List<(int Index, Answer Answer)> Answers, int Load, int Room, bool IsCancelled)
{
    public static RankReport Of(byte[] message)
    {
        using var reader = new BinaryReader(new MemoryStream(message));
        var report = new RankReport([], reader.ReadInt32(), reader.ReadInt32(), reader.ReadBoolean());
        while (reader.BaseStream.Position < message.Length)
        {
            (int index, int count) = (reader.ReadInt32(), reader.ReadInt32());
            double[]? values = count < 0 ? null : [.. Enumerable.Range(0, count).Select(_ => reader.ReadDouble())];
            var answer = new Answer(values, reader.ReadString()) { Errors = reader.ReadString(), Seconds = reader.ReadDouble() };
            report.Answers.Add((index, answer with { ExitCode = reader.ReadBoolean() ? reader.ReadInt32() : null }));
        }

        return report;
    }

    public byte[] ToBytes()
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        writer.Write(Load);
        writer.Write(Room);
        writer.Write(IsCancelled);
        foreach ((int index, Answer answer) in Answers)
        {
            writer.Write(index);
            writer.Write(answer.Values?.Length ?? -1);
            foreach (double value in answer.Values ?? []) writer.Write(value);
            writer.Write(answer.Cause);
            writer.Write(answer.Errors);
            writer.Write(answer.Seconds);
            writer.Write(answer.ExitCode is not null);
            if (answer.ExitCode is int code) writer.Write(code);
        }

        return stream.ToArray();
    }
}
