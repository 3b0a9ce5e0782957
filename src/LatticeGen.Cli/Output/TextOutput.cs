namespace LatticeGen.Cli;

/// <summary>Writes a text file whole or not at all.</summary>
internal static class TextOutput
{
    public static void Write(string path, Action<TextWriter> write) => AtomicFile.Write(path, stream =>
    {
        using var writer = new StreamWriter(stream, leaveOpen: true) { NewLine = "\n" };
        write(writer);
    });
}
