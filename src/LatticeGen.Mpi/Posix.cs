using System.Runtime.InteropServices;

namespace LatticeGen.Mpi;

/// <summary>What loading MPI needs of the C library. On Windows each call does nothing.</summary>
internal static unsafe class Posix
{
    // More than any system's struct sigaction, which is only ever copied here.
    private const int ActionSize = 512;

    // SIGINT, SIGILL, SIGABRT, SIGFPE, SIGSEGV, SIGTERM and SIGBUS.
    private static readonly int[] Signals = [2, 4, 6, 8, 11, 15, OperatingSystem.IsLinux() ? 7 : 10];

    /// <summary>
    /// Starts a library, and leaves the runtime its signal handlers. It needs them to turn a null dereference or a
    /// division by zero into an exception, and the transports under MPI put their own in place.
    /// </summary>
    public static T KeepingSignals<T>(Func<T> start)
    {
        if (OperatingSystem.IsWindows()) return start();

        // The transports that are known are asked not to, which also protects other threads meanwhile.
        SetDefault("UCX_ERROR_SIGNALS\0"u8, "\0"u8);
        SetDefault("IPATH_NO_BACKTRACE\0"u8, "1\0"u8);
        SetDefault("HFI_NO_BACKTRACE\0"u8, "1\0"u8);
        var sigaction = (delegate* unmanaged<int, byte*, byte*, int>)Find("sigaction");
        byte* actions = stackalloc byte[Signals.Length * ActionSize];
        for (int k = 0; k < Signals.Length; k++) _ = sigaction(Signals[k], null, actions + k * ActionSize);
        try
        {
            return start();
        }
        finally
        {
            for (int k = 0; k < Signals.Length; k++) _ = sigaction(Signals[k], actions + k * ActionSize, null);
        }
    }

    /// <summary>Loads a library again with RTLD_GLOBAL, so that the plug-ins of Open MPI find its symbols.</summary>
    public static void MakeGlobal(string name)
    {
        if (OperatingSystem.IsWindows()) return;
        const int Lazy = 1;
        int global = OperatingSystem.IsMacOS() ? 0x8 : 0x100;
        fixed (byte* text = System.Text.Encoding.UTF8.GetBytes(name + "\0"))
            _ = ((delegate* unmanaged<byte*, int, nint>)Find("dlopen"))(text, Lazy | global);
    }

    // Environment.SetEnvironmentVariable changes only the runtime's own copy.
    private static void SetDefault(ReadOnlySpan<byte> name, ReadOnlySpan<byte> value)
    {
        fixed (byte* key = name, text = value) _ = ((delegate* unmanaged<byte*, byte*, int, int>)Find("setenv"))(key, text, 0);
    }

    private static nint Find(string symbol) => NativeLibrary.GetExport(NativeLibrary.GetMainProgramHandle(), symbol);
}
