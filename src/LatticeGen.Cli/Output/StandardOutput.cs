using System.Text;
using Microsoft.Win32.SafeHandles;

namespace LatticeGen.Cli;

/// <summary>Standard output, buffered, that notices when its reader has gone.</summary>
internal static class StandardOutput
{
    private const int BrokenPipe = 32;

    // The console's own stream swallows a broken pipe, so `points | head` would go on through every point.
    public static TextWriter Open()
    {
        Stream? pipe = !OperatingSystem.IsWindows() && Console.IsOutputRedirected
            ? new FileStream(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, 0)
            : null;
        return new StreamWriter(pipe is { CanSeek: false } ? pipe : Console.OpenStandardOutput(), new UTF8Encoding(false), 1 << 16);
    }

    public static bool IsClosedPipe(IOException exception) => exception.HResult == BrokenPipe;
}
