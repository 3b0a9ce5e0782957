using System.Collections.Concurrent;
using System.Diagnostics;
using LatticeGen.Core;

namespace LatticeGen;

/// <summary>Keeps a process alive for each call in flight, and replaces one that fails.</summary>
/// <remarks>
/// A program that does not flush its output would wait for ever with its answer in a buffer. So until one has been seen to answer,
/// a silent one has its input ended, which makes it exit and flush. That does no harm to one that was only slow.
/// </remarks>
internal sealed class LineServers(ModelCommand command, TimeSpan? timeout) : ICaller
{
    private const double FirstPatience = 5, LeastPatience = 0.002, LongestPatience = 1e6;

    // A second line in reply to a process's first is waited for so long, since it would shift every later answer.
    private static readonly TimeSpan Echo = TimeSpan.FromMilliseconds(50);

    private readonly ConcurrentBag<LineServer> idle = [];
    private readonly double mostPatience = timeout?.TotalSeconds / 2 ?? LongestPatience;
    private volatile bool flushes;
    private double longest, patience = Math.Min(FirstPatience, timeout?.TotalSeconds / 2 ?? FirstPatience);

    public async Task<Answer> CallAsync(double[] point, int? outputs, CancellationToken cancellation)
    {
        LineServer? server = idle.TryTake(out LineServer? waiting) ? waiting : new(command);
        try
        {
            if (server.Asked > 0 && server.Unasked() is string stray) throw TwoLines(stray);
            long start = Stopwatch.GetTimestamp();
            await server.SendAsync(point, cancellation).ConfigureAwait(false);
            if (await ReceiveAsync(server, cancellation).ConfigureAwait(false) is not string line)
                return await SilenceAsync(server, point, outputs, cancellation).ConfigureAwait(false);

            lock (idle) longest = Math.Max(longest, Stopwatch.GetElapsedTime(start).TotalSeconds);
            Answer answer = OutputLine.Parse(server.LastAnswer = line, outputs);
            if (answer.Values is not null && server.Asked == 1) await RefuseSecondLineAsync(server).ConfigureAwait(false);
            if (!answer.IsFinite) answer = await server.Child.DescribeAsync(answer).ConfigureAwait(false);

            // After anything but numbers, its next line may not belong to the next call.
            if (answer.Values is null) server.Child.KillTree();
            if (answer.Values is null || server.InputHasEnded) return answer;
            idle.Add(server);
            server = null;
            return answer;
        }
        finally
        {
            if (server is not null) await server.DisposeAsync().ConfigureAwait(false);
        }
    }

    // A process that printed a number before its first answer has been one line ahead ever since, and still owes its last.
    public Task FinishAsync(CancellationToken cancellation) => Task.WhenAll(idle.Select(async server =>
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        limit.CancelAfter(LineServer.Farewell + TimeSpan.FromSeconds(Math.Min(2 * longest, LongestPatience)));
        server.EndInput();
        if (await server.ReceiveAsync(limit.Token).ConfigureAwait(false) is string line && IsAnotherAnswer(line, server.LastAnswer))
            throw TwoLines(line);
    }));

    public async ValueTask DisposeAsync() =>
        await Task.WhenAll(idle.Select(server => server.DisposeAsync().AsTask())).ConfigureAwait(false);

    private static InvalidDataException TwoLines(string line) => new(
        $"The model printed {NumberText.Quote(line.Trim())} after its answer. With no placeholder in its command, it must print just "
        + "one line for each line that it reads, and anything else to standard error. Its answers may belong to other points, "
        + "so delete any journal that holds them.");

    private static async Task RefuseSecondLineAsync(LineServer server)
    {
        using var echo = new CancellationTokenSource(Echo);
        if (await server.ReceiveAsync(echo.Token).ConfigureAwait(false) is not string second) return;
        server.Child.KillTree();
        if (!server.InputHasEnded || IsAnotherAnswer(second, server.LastAnswer)) throw TwoLines(second);
    }

    // At the end of its input, a program may say goodbye, or repeat its last answer.
    private static bool IsAnotherAnswer(string line, string last) => line != last && OutputLine.Parse(line, null).Values is not null;

    private async Task<string?> ReceiveAsync(LineServer server, CancellationToken cancellation)
    {
        (Task<string?> reply, double waited) = (server.ReceiveAsync(cancellation), Volatile.Read(ref patience));
        if (flushes) return await reply.ConfigureAwait(false);
        await ((Task)reply.WaitAsync(TimeSpan.FromSeconds(waited), cancellation)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!reply.IsCompleted && !flushes) server.EndInput();
        long ended = Stopwatch.GetTimestamp();
        string? line = await reply.ConfigureAwait(false);
        if (line is not null && !server.InputHasEnded && OutputLine.Parse(line, null).Values is not null) flushes = true;

        // An answer that follows at once was in the buffer, and the next is not waited for so long. A later one was just slow.
        double after = Stopwatch.GetElapsedTime(ended).TotalSeconds, next = after < waited / 4 ? waited / 4 : 2 * (waited + after);
        if (line is not null) Volatile.Write(ref patience, Math.Max(LeastPatience, Math.Min(next, mostPatience)));
        return line;
    }

    private async Task<Answer> SilenceAsync(LineServer server, double[] point, int? outputs, CancellationToken cancellation)
    {
        if (!await server.EndsAsync(cancellation).ConfigureAwait(false))
            return await server.Child.DescribeAsync(Answer.Failure("it closed its output")).ConfigureAwait(false) with { ExitCode = null };

        // A program may serve one line, or a few, and exit.
        if (server.Asked > 1 && server.Child.ExitCode == 0) return await CallAsync(point, outputs, cancellation).ConfigureAwait(false);
        const string Circumstance = ", and did not answer the line of inputs on its standard input";
        return await server.Child.FailureAsync(Circumstance, cancellation).ConfigureAwait(false);
    }
}
