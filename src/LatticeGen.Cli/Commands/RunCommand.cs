using System.CommandLine;
using LatticeGen.Mpi;

namespace LatticeGen.Cli;

/// <summary>Puts a question to the study that <see cref="StudyOptions"/> describe.</summary>
internal sealed class RunCommand : ToolCommand
{
    private static readonly Option<string> Output = Flags.Output("Save the study's tuning as a .latticetuning file.");
    private static readonly Option<bool> Mpi = new("--mpi") { Description = "Share the calls among the ranks that mpiexec started." };

    public RunCommand()
        : base(
            "run",
            "Run your own model at well-chosen inputs, and estimate its means, quantiles, sensitivity or probability of failure.",
            "--inputs inputs.csv --journal runs.csv --jobs 8 --max-evaluations 2000 -- ./beam --load {load}",
            [.. StudyOptions.All, .. QuestionOptions.All, ReportFile.Option, Output, Mpi]) =>
                Arguments.Add(StudyOptions.Command);

    public override void Execute(Invocation call)
    {
        (string? tuning, QuestionOptions question) = (call.OutputPath(Output), new(call));
        if (question.IsSensitivity) call.Refuse("with --sensitivity, which leaves no tuning to save", Output);

        // Every rank refuses the same mistakes. A launcher would join the codes of ranks that differ, and 1 and 2 would read as pending.
        ReportFile? page = ReportFile.Checked(call, StudyOptions.Files(call).Append(("the tuning", tuning)));
        using MpiWorld? world = call.Has(Mpi) ? MpiWorld.Join() : null;
        bool speaks = world is null or { Rank: 0 };
        if (speaks) page?.Try();
        IntegrationOptions options = StudyOptions.Integration(call) with { Processes = world };
        using var display =
            new StudyDisplay(speaks ? call.Errors : TextWriter.Null, isTerminal: !Console.IsErrorRedirected && world is null);
        Study study = StudyOptions.Study(call, display);
        try
        {
            StudyResult result = question.Ask(study, options, wantsReport: page is not null, call.Cancellation);
            display.Dispose();
            if (speaks)
            {
                StudyReport.Print(call, result, study.JournalPath, question);
                call.Output.Flush();
                Save(call, result, question, tuning, page);
            }

            // A launcher ends all ranks once one has left with a code other than 0.
            call.Output.Flush();
            call.ExitCode = result.Pending > 0 ? Tool.Pending : 0;
        }
        catch (ModelFailedException failure)
        {
            display.Dispose();
            if (speaks) StudyReport.Print(call, failure, study.JournalPath);
            call.ExitCode = Tool.Failed;
        }
    }

    // The answer is printed first, so that it is not lost with a file that cannot be written.
    private static void Save(Invocation call, StudyResult result, QuestionOptions question, string? tuning, ReportFile? page)
    {
        TextWriter remarks = call.Json ? call.Errors : call.Output;
        if (result.Pending > 0)
        {
            if (page is not null) remarks.WriteLine($"No report is written to {page.Name} while calls are pending.");
            return;
        }

        if (page is not null)
        {
            var report = new ResultReport(result);
            page.Save(report with { Levels = question.Levels ?? report.Levels }, call.AfterDashes(StudyOptions.Command));
            if (!call.Json) call.Output.WriteLine($"The report is in {page.Name}.");
        }

        if (tuning is not null) result.Estimates[0].Rule!.Save(tuning);
    }
}
