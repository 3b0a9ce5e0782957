using System.Diagnostics;

namespace LatticeGen.Cli;

/// <summary>
/// A study's progress, with its present estimate. A terminal gets one line that is written over; a log gets a line now and then.
/// </summary>
internal sealed class StudyDisplay(TextWriter errors, bool isTerminal) : IProgress<StudyProgress>, IDisposable
{
    private const int ShownOutputs = 3;

    // In seconds. A log's lines come half as often each time, down to one in ten minutes.
    private const double FirstLine = 2, LongestPause = 600;

    // A call in flight is mentioned once it has run so many seconds.
    private const double Slow = 10;

    private readonly long start = Stopwatch.GetTimestamp();
    private double nextLine = FirstLine;
    private int shown;

    public static string Line(StudyProgress state)
    {
        string line = $"{state.Evaluations}/{state.PlannedEvaluations} done, {state.Running} running";
        if (state.Failed > 0) line += $", {state.Failed} failed";
        if (state.OldestCall.TotalSeconds >= Slow) line += $", one for {(int)state.OldestCall.TotalHours}:{state.OldestCall:mm\\:ss}";
        return string.Join("; ", state.Estimates.Take(ShownOutputs).Select(Text).Prepend(line));
    }

    public void Report(StudyProgress value)
    {
        if (isTerminal)
        {
            string line = Line(value);
            Overwrite(line[..Math.Min(line.Length, Console.WindowWidth is > 1 and int width ? width - 1 : line.Length)]);
            return;
        }

        double now = Stopwatch.GetElapsedTime(start).TotalSeconds;
        if (now < nextLine) return;
        nextLine = now + Math.Min(now, LongestPause);
        errors.WriteLine(Line(value));
    }

    public void Dispose()
    {
        if (shown > 0) Overwrite("");
    }

    private static string Text((string Name, double Value, double HalfWidth) estimate) => double.IsFinite(estimate.HalfWidth)
        ? $"{estimate.Name} = {estimate.Value:g5} +/- {estimate.HalfWidth:g2}"
        : $"{estimate.Name} is about {estimate.Value:g3}";

    private void Overwrite(string line)
    {
        errors.Write($"\r{line.PadRight(shown)}\r");
        shown = line.Length;
    }
}
