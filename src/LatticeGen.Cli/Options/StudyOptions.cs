using System.CommandLine;

namespace LatticeGen.Cli;

/// <summary>The options that describe a study, whatever is asked of it: inputs, model, journal, cost and failure policy.</summary>
internal static class StudyOptions
{
    public static readonly Argument<string[]> Command = new("command")
    {
        Description = "After --: the model and its arguments, where {name} stands for an input. With no placeholder it answers a line "
            + "of inputs with a line of outputs. With no command, the points are written to the journal for you to fill in.",
        Arity = ArgumentArity.ZeroOrMore,
    };

    private static readonly Option<string> InputsFile = Flags.Value("--inputs", "file", "A sheet with the columns name and distribution.");
    private static readonly Option<string> Correlation = Flags.Value("--correlation", "file", "A sheet of the inputs' correlations.");
    private static readonly Option<string> Outputs =
        Flags.Value("--outputs", "names", "Such as stress,sag. Default y, or y1, y2 and so on.");
    private static readonly Option<string[]> Templates = new("--template")
    {
        HelpName = "file",
        Description = "A file with {name} in it, which is filled in a fresh folder for each call. It may be given several times.",
    };

    private static readonly Option<string> Journal =
        Flags.Value("--journal", "file", "A CSV file with every call. A study goes on from it.");
    private static readonly Option<bool> AcceptChanged = new("--accept-changed-model")
    {
        Description = "Go on with the journal although the model was edited: its earlier answers are still right.",
    };

    private static readonly Option<string> Jobs =
        Flags.Value("--jobs", "count", "The calls in flight. Default 1. No result depends on it.");
    private static readonly Option<string> Timeout =
        Flags.Value("--timeout", "time", "End a call that takes longer: 90, 90s, 15m, 2h or 1d.");
    private static readonly Option<string> OnFailure =
        Flags.Value("--on-failure", "choice", "stop (default); skip, for the mean over the calls that work; or a number to substitute.");
    private static readonly Option<string> Retries = Flags.Value("--retries", "count", "Make a failed call again so many times first.");
    private static readonly Option<string> Rounds =
        Flags.Value("--rounds", "count", "The most rounds of calls. Fewer keep more jobs busy; more let the pilot learn more.");
    private static readonly Option<string> EffortName = Flags.Value("--effort", "name", "thorough (default), or usual to compute less.");

    public static Option[] All =>
    [
        InputsFile, Correlation, Outputs, Templates, Journal, AcceptChanged, Flags.Budget, Flags.Relative, Flags.Absolute,
        Jobs, Timeout, OnFailure, Retries, Rounds, EffortName, Flags.Seed,
    ];

    public static IntegrationOptions Integration(Invocation call)
    {
        var options = new IntegrationOptions
        {
            Seed = call.Whole(Flags.Seed),
            AbsoluteTolerance = call.Real(Flags.Absolute),
            RelativeTolerance = call.Real(Flags.Relative),
            MaxEvaluations = call.Whole(Flags.Budget),
            Effort = call.Choice(EffortName, "thorough", "usual") == "usual" ? Effort.Usual : Effort.Thorough,
            OnFailure = Policy(call).AfterRetries(call.Size(Retries) ?? 0),
            MaxThreads = Environment.ProcessorCount,
        };
        return options is { AbsoluteTolerance: null, RelativeTolerance: null, MaxEvaluations: null }
            ? throw new UsageException(
                "Say when to stop: a budget such as --max-evaluations 1000, or --relative-tolerance 0.01, or --absolute-tolerance.")
            : options;
    }

    public static Study Study(Invocation call, IProgress<StudyProgress> progress)
    {
        Model model = ModelOf(call);
        string inputs =
            call.Text(InputsFile) ?? throw new UsageException("--inputs is needed: a sheet with the columns name and distribution.");
        return new(Inputs.Load(inputs, call.Text(Correlation)), model)
        {
            JournalPath = call.OutputPath(Journal),
            AcceptChangedModel = call.Has(AcceptChanged),
            Jobs = call.Size(Jobs) ?? 1,
            Timeout = Duration(call),
            MaxRounds = call.Size(Rounds),
            Progress = progress,
        };
    }

    /// <summary>The files that a study reads or keeps, each with a phrase that says what it is.</summary>
    public static IEnumerable<(string Role, string? Path)> Files(Invocation call) =>
    [
        ("the journal", call.Text(Journal)), ("the sheet of inputs", call.Text(InputsFile)),
        ("the sheet of correlations", call.Text(Correlation)),
        .. call.Texts(Templates).Select(template => ("a template", template)),
        .. call.AfterDashes(Command).Where(File.Exists).Select(word => ("a part of the model's command", word)),
    ];

    private static Model ModelOf(Invocation call)
    {
        (string[] command, string[] templates) = (call.AfterDashes(Command), call.Texts(Templates));
        string[]? outputs = call.Text(Outputs) is string names ? Invocation.Items(names) : null;
        if (command.Length > 0) return Model.Command(command, outputs, templates);
        if (templates.Length > 0) throw new UsageException("--template needs a command, after --, that reads the filled file.");
        call.Refuse("without a command", Timeout);
        return Model.ByHand(outputs);
    }

    private static FailurePolicy Policy(Invocation call) => call.Text(OnFailure)?.ToLowerInvariant() switch
    {
        null or "stop" => FailurePolicy.Stop,
        "skip" => FailurePolicy.Skip,
        "inf" => FailurePolicy.Substitute(double.PositiveInfinity),
        "-inf" => FailurePolicy.Substitute(double.NegativeInfinity),
        string text when Invocation.TryReal(text, out double value) && !double.IsNaN(value) => FailurePolicy.Substitute(value),
        string text => throw new UsageException(
            $"{OnFailure.Name} must be stop, skip, or a number to substitute, but is '{text}'. To retry, give {Retries.Name}."),
    };

    private static TimeSpan? Duration(Invocation call)
    {
        if (call.Text(Timeout) is not string text) return null;
        int? unit = text.LastOrDefault() switch { 's' => 1, 'm' => 60, 'h' => 3600, 'd' => 86_400, _ => null };
        bool isNumber = Invocation.TryReal(unit is null ? text : text[..^1], out double count);
        return isNumber && count * (unit ?? 1) is > 0 and < 1e9 and var seconds
            ? TimeSpan.FromSeconds(seconds)
            : throw new UsageException($"{Timeout.Name} must be a positive time, such as 90, 90s, 15m, 2h or 1d, but is '{text}'.");
    }
}
