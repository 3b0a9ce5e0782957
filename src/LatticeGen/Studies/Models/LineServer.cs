using System.Threading.Channels;

namespace LatticeGen;

/// <summary>One process that answers a line of inputs with a line of outputs.</summary>
internal sealed class LineServer : IAsyncDisposable
{
    // The time that it gets to exit by itself once its input has ended.
    public static readonly TimeSpan Farewell = TimeSpan.FromSeconds(2);

    private readonly ChildProcess child;
    private readonly Channel<string> lines = Channel.CreateBounded<string>(2);

    public LineServer(ModelCommand command)
    {
        child = new(command.Program, command.Arguments, folder: null);
        _ = EndLinesAtExitAsync(Pipes.CopyLinesAsync(child.Output, lines.Writer));
    }

    public ChildProcess Child => child;

    /// <summary>The lines that it has been sent.</summary>
    public int Asked { get; private set; }

    public string LastAnswer { get; set; } = "";

    public bool InputHasEnded { get; private set; }

    public Task SendAsync(double[] point, CancellationToken cancellation)
    {
        // What it wrote while it started belongs to its first call.
        if (Asked++ > 0) child.ForgetErrors();
        return Pipes.WriteLineAsync(child.Input, string.Join(' ', point.Select(PrintedNumber.Of)), cancellation);
    }

    /// <summary>Null once it has ended, or the token is cancelled.</summary>
    public async Task<string?> ReceiveAsync(CancellationToken cancellation)
    {
        Task waiting = lines.Reader.WaitToReadAsync(cancellation).AsTask();
        await waiting.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return Unasked();
    }

    /// <summary>A line that has come already, if one has.</summary>
    public string? Unasked() => lines.Reader.TryRead(out string? line) ? line : null;

    public void EndInput()
    {
        InputHasEnded = true;
        child.Input.Dispose();
    }

    /// <summary>Ends its input, and its whole tree unless it then exits in good time. False in that case.</summary>
    public async Task<bool> EndsAsync(CancellationToken cancellation)
    {
        EndInput();
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        patience.CancelAfter(Farewell);
        return await child.EndsAsync(patience.Token).ConfigureAwait(false);
    }

    public async ValueTask DisposeAsync()
    {
        await EndsAsync(CancellationToken.None).ConfigureAwait(false);
        child.KillTree();
        lines.Writer.TryComplete();
        child.Dispose();
    }

    private async Task EndLinesAtExitAsync(Task copying)
    {
        await child.Exited.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await ChildProcess.SettleAsync(copying, () => 0).ConfigureAwait(false);
        lines.Writer.TryComplete();
    }
}
