namespace LatticeGen;

/// <summary>Starts the program anew for each call, with the inputs in its arguments or in its templates.</summary>
internal sealed class ProcessPerCall(ModelCommand command, Inputs inputs) : ICaller
{
    // The folders of so many failed calls stay, to be looked at.
    private const int MostKept = 10;

    private int kept;

    public async Task<Answer> CallAsync(double[] point, int? outputs, CancellationToken cancellation)
    {
        string? ValueOf(string name) => inputs.Find(name) is >= 0 and int j && inputs.Names[j] == name ? PrintedNumber.Of(point[j]) : null;
        string? folder = command.Templates.Length == 0 ? null : Directory.CreateTempSubdirectory("latticegen-call-").FullName;
        try
        {
            foreach (Template template in command.Templates) template.Write(folder!, ValueOf);
            using var child = new ChildProcess(command.Program, command.Fill(ValueOf), folder);
            Answer answer = await RunAsync(child, outputs, cancellation).ConfigureAwait(false);
            if (folder is null || answer.Values is not null || cancellation.IsCancellationRequested) return answer;
            if (Interlocked.Increment(ref kept) <= MostKept)
                (answer, folder) = (answer with { Cause = $"{answer.Cause}, in {folder}" }, null);
            return answer;
        }
        finally
        {
            if (folder is not null) Remove(folder);
        }
    }

    public ValueTask DisposeAsync() => default;

    private static async Task<Answer> RunAsync(ChildProcess child, int? outputs, CancellationToken cancellation)
    {
        child.Input.Dispose();

        // Twice the longest line, so that one which was cut is seen to be too long.
        var printed = new PipeTail(2 * OutputLine.Longest);
        Task drained = printed.DrainAsync(child.Output);
        if (!await child.EndsAsync(cancellation).ConfigureAwait(false))
            return await child.DescribeAsync(Answer.Failure("it was ended")).ConfigureAwait(false) with { ExitCode = null };
        if (child.ExitCode != 0) return await child.FailureAsync("", cancellation).ConfigureAwait(false);
        await ChildProcess.SettleAsync(drained, () => printed.Total).ConfigureAwait(false);
        Answer answer = printed.Lines(1) is [string last] ? OutputLine.Parse(last, outputs) : Answer.Failure("it printed nothing");
        return answer.IsFinite ? answer : await child.DescribeAsync(answer).ConfigureAwait(false);
    }

    private static void Remove(string folder)
    {
        try
        {
            Directory.Delete(folder, recursive: true);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            // An answer must not be lost for a folder that stays.
        }
    }
}
