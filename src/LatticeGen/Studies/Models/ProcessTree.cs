using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;

namespace LatticeGen;

/// <summary>Starts a program so that all which it starts in turn can be found, and ends them all.</summary>
internal static partial class ProcessTree
{
    private const int KillSignal = 9;

    // It makes the program lead a process group, which still holds a descendant whose parent has exited.
    private static readonly string? Setsid = OperatingSystem.IsLinux() ? Array.Find(["/usr/bin/setsid", "/bin/setsid"], File.Exists) : null;

    // The runtime finds descendants by reading every process of the machine, which for many calls at once takes seconds.
    private static readonly bool ListsChildren = Setsid is not null && File.Exists("/proc/thread-self/children");

    public static ProcessStartInfo StartOf(string program, IEnumerable<string> arguments) =>
        Setsid is null ? new(program, arguments) : new(Setsid, arguments.Prepend(program));

    public static void Kill(Process root)
    {
        try
        {
            if (!root.HasExited && !ListsChildren) root.Kill(entireProcessTree: true);
        }
        catch (Exception exception) when (exception is AggregateException or Win32Exception or InvalidOperationException)
        {
            // Some of it has exited meanwhile, or belongs to another user.
        }

        // A descendant may lead a group of its own.
        int[] living = ListsChildren && !root.HasExited ? [.. From(root.Id)] : [];
        foreach (int id in living) _ = Signal(-id, KillSignal) + Signal(id, KillSignal);

        // A number is given out again only once its group is empty, and must then be left alone.
        bool isReused = root.HasExited && Directory.Exists(FormattableString.Invariant($"/proc/{root.Id}"));
        if (Setsid is not null && !isReused) _ = Signal(-root.Id, KillSignal);
    }

    private static IEnumerable<int> From(int id) => Children(id).SelectMany(From).Prepend(id);

    private static int[] Children(int id)
    {
        try
        {
            IEnumerable<string> threads = Directory.EnumerateDirectories(FormattableString.Invariant($"/proc/{id}/task"));
            string listed = string.Join(' ', threads.Select(thread => File.ReadAllText(Path.Combine(thread, "children"))));
            string[] words = listed.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
            return Array.ConvertAll(words, word => int.Parse(word, CultureInfo.InvariantCulture));
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            return [];
        }
    }

    [LibraryImport("libc", EntryPoint = "kill")]
    private static partial int Signal(int process, int signal);
}
