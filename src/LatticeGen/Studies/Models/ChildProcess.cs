using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;

namespace LatticeGen;

/// <summary>One running program, with its three pipes, which can be ended together with all that it started.</summary>
internal sealed class ChildProcess : IDisposable
{
    private const int ErrorBytes = 2000, ErrorLines = 10, BySignal = 128;
    private const int HangUp = 1, Interrupt = 2, Kill = 9, Terminate = 15;

    // A program's children may keep its pipes open. Once it has exited, reading ends after so many silent pauses.
    private const int SilentPauses = 4, MostPauses = 40;
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(250);

    private readonly Process process;
    private readonly PipeTail errors = new(ErrorBytes);
    private readonly Task errorsDrained;

    public ChildProcess(string program, IEnumerable<string> arguments, string? folder)
    {
        ProcessStartInfo start = ProcessTree.StartOf(program, arguments);
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        start.WorkingDirectory = folder;
        ModelEnvironment.Prepare(start.Environment);
        try
        {
            process = Process.Start(start)!;
        }
        catch (Win32Exception error)
        {
            throw new IOException($"Cannot start {program}: {Marshal.GetPInvokeErrorMessage(error.NativeErrorCode)}.", error);
        }

        (Input, Output) = (process.StandardInput.BaseStream, process.StandardOutput.BaseStream);
        errorsDrained = errors.DrainAsync(process.StandardError.BaseStream);
        Exited = process.WaitForExitAsync();
    }

    public Stream Input { get; }

    public Stream Output { get; }

    public Task Exited { get; }

    public int ExitCode => process.ExitCode;

    public void ForgetErrors() => errors.Clear();

    /// <summary>Waits for the program to exit, and ends its whole tree if the token is cancelled first. False in that case.</summary>
    public async Task<bool> EndsAsync(CancellationToken cancellation)
    {
        await Exited.WaitAsync(cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (Exited.IsCompleted) return true;
        KillTree();

        // A process that waits for a device cannot be ended at once.
        await Exited.WaitAsync(MostPauses * Pause, CancellationToken.None).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return false;
    }

    /// <summary>After the exit: waits until a reader of its output is done, or gets nothing more.</summary>
    public static async Task SettleAsync(Task reader, Func<long> received)
    {
        long seen = received();
        for (int silent = 0, pauses = 0; !reader.IsCompleted && silent < SilentPauses && pauses < MostPauses; pauses++)
        {
            await reader.WaitAsync(Pause).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            (silent, seen) = (received() == seen ? silent + 1 : 0, received());
        }
    }

    /// <summary>An answer with the end of standard error, and the exit code if there is one.</summary>
    public async Task<Answer> DescribeAsync(Answer answer)
    {
        if (Exited.IsCompleted) await SettleAsync(errorsDrained, () => errors.Total).ConfigureAwait(false);
        IEnumerable<string> lines = errors.Lines(ErrorLines).Select(line => string.Concat(line.Select(c => char.IsControl(c) ? ' ' : c)));
        return answer with { Errors = string.Join('\n', lines), ExitCode = Exited.IsCompleted ? ExitCode : null };
    }

    /// <summary>The failure of a program that has exited, with whatever it left running ended.</summary>
    public async Task<Answer> FailureAsync(string circumstance, CancellationToken cancellation)
    {
        KillTree();

        // A scheduler or a terminal signals the study and its programs at once. That is no failure of the model.
        int signal = OperatingSystem.IsWindows() ? 0 : ExitCode - BySignal;
        if (signal is HangUp or Interrupt or Kill or Terminate || (OperatingSystem.IsWindows() && ExitCode < 0))
            await Task.Delay(2 * Pause, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        string cause =
            FormattableString.Invariant($"it ended with exit code {ExitCode}{(signal is > 0 and < 32 ? $" (signal {signal})" : "")}");
        return await DescribeAsync(Answer.Failure(cause + circumstance)).ConfigureAwait(false);
    }

    public void KillTree() => ProcessTree.Kill(process);

    public void Dispose()
    {
        Input.Dispose();
        Output.Dispose();
        process.StandardError.Dispose();
        process.Dispose();
    }
}
