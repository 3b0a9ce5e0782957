namespace LatticeGen;

/// <summary>What a <see cref="Study"/> calls: a delegate, a program, or a person who fills in its journal.</summary>
public sealed class Model
{
    internal const int MostOutputs = 1000;

    private readonly Func<Inputs, TimeSpan?, ICaller>? start;

    private Model(IReadOnlyList<string>? outputs, string? identity, Func<Inputs, TimeSpan?, ICaller>? start)
    {
        if (outputs is not null) Require.InRange(outputs.Count, 1, MostOutputs, "outputs.Count");
        (Outputs, Identity, this.start) = (outputs is null ? null : [.. outputs], identity, start);
    }

    /// <summary>Null where the journal or the first answer is to tell how many there are.</summary>
    internal string[]? Outputs { get; }

    /// <summary>Text that differs between models, as far as that can be seen. Journals hold its hash: never reword it.</summary>
    internal string? Identity { get; }

    internal bool IsByHand => start is null;

    /// <summary>An asynchronous function with one output, which is named y.</summary>
    /// <param name="function">Its token is cancelled at a timeout, and when the study ends.</param>
    public static Model Of(Func<InputValues, CancellationToken, Task<double>> function)
    {
        ArgumentNullException.ThrowIfNull(function);
        return OfDelegate(outputs: null, async (x, token) => [await function(x, token).ConfigureAwait(false)]);
    }

    /// <summary>An asynchronous function with 1 to 1,000 named outputs.</summary>
    /// <param name="outputs">Their names.</param>
    /// <param name="function">Its token is cancelled at a timeout, and when the study ends.</param>
    public static Model Of(IReadOnlyList<string> outputs, Func<InputValues, CancellationToken, Task<double[]>> function)
    {
        ArgumentNullException.ThrowIfNull(outputs);
        ArgumentNullException.ThrowIfNull(function);
        return OfDelegate(outputs, function);
    }

    /// <summary>
    /// A program, which is started with no shell. If <c>{name}</c> stands for an input in an argument or a template, it runs once for
    /// each call, and its last line holds the outputs. Otherwise it stays alive, and answers a line of inputs with a line of outputs.
    /// </summary>
    /// <param name="command">The program and its arguments.</param>
    /// <param name="outputs">Their names. With none, they are y, or y1, y2 and so on, as many as the first answer has.</param>
    /// <param name="templates">Files of at most 64 MiB, which are filled in and put into a fresh folder, where the call then runs.</param>
    /// <exception cref="FileNotFoundException">The program or a template does not exist.</exception>
    public static Model Command(
        IReadOnlyList<string> command, IReadOnlyList<string>? outputs = null, IReadOnlyList<string>? templates = null)
    {
        ArgumentNullException.ThrowIfNull(command);
        var program = new ModelCommand(command, templates ?? []);
        return new(outputs, program.Identity(), (inputs, timeout) => program.HasPlaceholders(inputs)
            ? new ProcessPerCall(program, inputs)
            : new LineServers(program, timeout));
    }

    /// <summary>
    /// No model to call: the study writes the points that it needs into its journal, and returns. Fill in the outputs, and ask again.
    /// </summary>
    /// <param name="outputs">Their names. With none, they are the journal's, or just y.</param>
    public static Model ByHand(IReadOnlyList<string>? outputs = null) => new(outputs, identity: null, start: null);

    /// <summary>y, or y1, y2 and so on; with underscores after the letter, while an input has one of those names.</summary>
    internal static string[] UsualOutputs(int count, Inputs inputs)
    {
        for (string stem = "y"; ; stem += "_")
        {
            string[] names = count == 1 ? [stem] : [.. Enumerable.Range(1, count).Select(k => stem + Core.NumberText.Of(k))];
            if (names.All(name => inputs.Find(name) < 0)) return names;
        }
    }

    internal ICaller? Start(Inputs inputs, TimeSpan? timeout) => start?.Invoke(inputs, timeout);

    private static Model OfDelegate(IReadOnlyList<string>? outputs, Func<InputValues, CancellationToken, Task<double[]>> function) =>
        new(outputs, "a delegate", (inputs, _) => new DelegateCaller(inputs, function));
}
