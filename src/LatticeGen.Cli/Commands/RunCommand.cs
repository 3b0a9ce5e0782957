using System.CommandLine;
using LatticeGen.Mpi;

namespace LatticeGen.Cli;

/// <summary>Puts a question to the study that <see cref="StudyOptions"/> describe.</summary>
internal sealed class RunCommand : ToolCommand
{
    private static readonly Option<string> FailureBelow = Flags.Value(
        "--failure-below", "[output=]value", "Estimate the probability that an output is at or below this, in place of the means.");
    private static readonly Option<string> Output = Flags.Output("Save the study's tuning as a .latticetuning file.");
    private static readonly Option<bool> Mpi = new("--mpi") { Description = "Share the calls among the ranks that mpiexec started." };

    public RunCommand()
        : base(
            "run",
            "Run your own model at well-chosen inputs, and estimate the means of its outputs or its probability of failure.",
            "--inputs inputs.csv --journal runs.csv --jobs 8 --max-evaluations 2000 -- ./beam --load {load}",
            [.. StudyOptions.All, FailureBelow, Output, Mpi]) =>
                Arguments.Add(StudyOptions.Command);

    public override void Execute(Invocation call)
    {
        (string? tuning, (string? Output, double Threshold)? limit) = (call.OutputPath(Output), LimitState(call));
        using MpiWorld? world = call.Has(Mpi) ? MpiWorld.Join() : null;
        bool speaks = world is null or { Rank: 0 };
        IntegrationOptions options = StudyOptions.Integration(call) with { Processes = world };
        using var display =
            new StudyDisplay(speaks ? call.Errors : TextWriter.Null, isTerminal: !Console.IsErrorRedirected && world is null);
        Study study = StudyOptions.Study(call, display);
        try
        {
            Task<StudyResult> answer = limit is var (output, threshold)
                ? study.FailureProbabilityAsync(output, threshold, options, call.Cancellation)
                : study.MeansAsync(options, call.Cancellation);
            StudyResult result = answer.GetAwaiter().GetResult();
            display.Dispose();
            if (speaks) StudyReport.Print(call, result, study.JournalPath, limit?.Threshold);
            if (speaks && tuning is not null && result.Pending == 0) result.Estimates[0].Rule!.Save(tuning);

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

    private static (string?, double)? LimitState(Invocation call)
    {
        if (call.Text(FailureBelow) is not string text) return null;
        int sign = text.LastIndexOf('=');
        return Invocation.TryReal(text[(sign + 1)..], out double threshold)
            ? (sign < 0 ? null : text[..sign], threshold)
            : throw new UsageException(
                $"{FailureBelow.Name} must be a number, or an output and a number such as margin=0, but is '{text}'.");
    }
}
