using Spectre.Console;

namespace LatticeGen.Cli;

/// <summary>Shows progress on standard error, and only where that is a terminal.</summary>
internal static class ProgressBar
{
    /// <summary>Runs work that may report the share of it that is done.</summary>
    public static T While<T>(string label, Func<IProgress<double>, T> work)
    {
        if (Console.IsErrorRedirected) return work(new Callback<double>(_ => { }));
        IAnsiConsole console =
            AnsiConsole.Create(new() { Out = new AnsiConsoleOutput(Console.Error), Interactive = InteractionSupport.Yes });
        return console.Progress().AutoClear(true)
            .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new ElapsedTimeColumn())
            .Start(context =>
            {
                ProgressTask task = context.AddTask(label, maxValue: 1).IsIndeterminate();
                return work(new Callback<double>(share => task.IsIndeterminate(false).Value(share)));
            });
    }
}
