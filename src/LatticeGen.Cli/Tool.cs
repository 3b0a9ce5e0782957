using System.CommandLine;
using System.CommandLine.Help;
using System.Text.RegularExpressions;

namespace LatticeGen.Cli;

/// <summary>Parses a command line, runs it, and turns every expected failure into one line and an exit code.</summary>
internal static partial class Tool
{
    public const int Failed = 1, Misused = 2, Pending = 3, Interrupted = 130;

    // What the library calls its parameters, as the tool's options.
    private static readonly Dictionary<string, string> OptionNames = new(StringComparer.OrdinalIgnoreCase)
    {
        ["M"] = "--max-points or --n",
        ["degree"] = "--max-points or --n",
        ["gammaDecay"] = "--gamma-decay",
        ["orderWeights"] = "--order-weights",
        ["factorialPower"] = "--factorial-power",
        ["minPoints"] = "--min-points",
        ["points"] = "--min-points",
        ["capacity"] = "--max-points",
        ["MaxThreads"] = "--threads",
        ["MaxEvaluations"] = "--max-evaluations",
        ["AbsoluteTolerance"] = "--absolute-tolerance",
        ["RelativeTolerance"] = "--relative-tolerance",
        ["Jobs"] = "--jobs",
        ["Timeout"] = "--timeout",
        ["MaxRounds"] = "--rounds",
        ["JournalPath"] = "--journal",
        ["OnFailure"] = "--on-failure",
        ["retries"] = "--retries",
        ["outputs"] = "--outputs",
        ["templates"] = "--template",
    };

    public static int Run(string[] args, TextWriter output, TextWriter error, CancellationToken cancellation)
    {
        ToolCommand[] commands =
            [new SelectCommand(), new TableCommand(), new ErrorCommand(), new PointsCommand(), new IntegrateCommand(),
                new RunCommand(), new ReproduceCommand()];
        var root = new Command("latticegen", "Selects, measures and uses lattice rules. Sizes can be typed as 65536, 2^16 or 1e6.")
        {
            new HelpOption { Recursive = true },
            new VersionOption(),
        };
        foreach (ToolCommand command in commands) root.Subcommands.Add(command);
        try
        {
            ParseResult parsed = root.Parse(args.Length == 0 ? ["--help"] : args, new() { ResponseFileTokenReplacer = null });
            var chosen = parsed.CommandResult.Command as ToolCommand;
            if (parsed.Errors.Count > 0)
            {
                string cause = parsed.UnmatchedTokens is [string unknown, ..] ? $"Unknown argument '{unknown}'." : parsed.Errors[0].Message;
                throw new UsageException($"{cause} See --help.");
            }

            if (parsed.Action is not null) parsed.Invoke(new() { Output = output, Error = error });
            if (parsed.Action is HelpAction)
            {
                output.WriteLine(
                    "Example:\n" + string.Join("\n", (chosen is null ? commands : [chosen]).Select(command => "  " + command.Example)));
            }

            var call = new Invocation(parsed, output, error, cancellation);
            if (parsed.Action is null) (chosen ?? throw new UsageException("A command is needed. See --help.")).Execute(call);
            output.Flush();
            return call.ExitCode;
        }
        catch (IOException exception) when (StandardOutput.IsClosedPipe(exception))
        {
            return 0;
        }
        catch (OperationCanceledException)
        {
            return Report("Interrupted.", Interrupted);
        }
        catch (UsageException exception)
        {
            return Report(exception.Message, Misused);
        }
        catch (ArgumentException exception)
        {
            string message = WithoutParameter(exception);
            return Report(
                OptionNames.TryGetValue(exception.ParamName ?? "", out string? option) ? $"{option}: {message}" : message, Misused);
        }
        catch (Exception exception) when (exception is IOException or InvalidDataException or UnauthorizedAccessException
            or ArithmeticException or OutOfMemoryException or ProcessGroupException)
        {
            return Report(exception.Message, Failed);
        }

        int Report(string message, int code)
        {
            error.WriteLine("latticegen: " + message.ReplaceLineEndings(" "));
            return code;
        }
    }

    public static string WithoutParameter(ArgumentException exception) => ParameterSuffix().Replace(exception.Message, "");

    [GeneratedRegex(@" \(Parameter '\w+'\)")]
    private static partial Regex ParameterSuffix();
}
