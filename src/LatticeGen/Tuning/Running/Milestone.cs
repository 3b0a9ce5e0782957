using System.Globalization;
using LatticeGen.Core;

namespace LatticeGen;

/// <summary>
/// All that a tuned run needs to go on from the start of a batch. A checkpoint holds it as text, so that a later release
/// resumes with this tuning, whatever it would have chosen itself.
/// </summary>
/// <param name="Evaluations">Spent before the batch.</param>
/// <param name="SetsUsed">The index of the batch's first point set.</param>
/// <param name="Allowance">What the last pilot could spend.</param>
/// <param name="Replications">What the batch starts with.</param>
/// <param name="Findings">The last pilot's, with the batch's size in its tuning.</param>
internal sealed record Milestone(long Evaluations, int SetsUsed, long Allowance, int Replications, Findings Findings)
{
    public static Milestone Parse(string text)
    {
        string[] halves = text.Split('\n', 2), words = halves[0].Split(' ');
        long[] counts = Array.ConvertAll(words[..6], word => long.Parse(word, CultureInfo.InvariantCulture));
        double[] reals = Array.ConvertAll(words[6..], word => double.Parse(word, CultureInfo.InvariantCulture));
        if (counts is not [>= 0, >= 0 and <= int.MaxValue / 2, >= 0, >= 1 and <= 1 << 24, >= 1 and <= int.MaxValue, >= 0]
            || !double.IsFinite(reals[0]))
        {
            throw new FormatException("A count is out of range.");
        }

        var findings = new Findings(TunedRule.Parse(halves[1].Split('\n'), "the checkpoint's tuning"), reals[1..], (int)counts[4], reals[0])
        {
            Warnings = (EstimateWarnings)counts[5],
        };
        return new(counts[0], (int)counts[1], counts[2], (int)counts[3], findings);
    }

    public override string ToString()
    {
        long[] counts = [Evaluations, SetsUsed, Allowance, Replications, Findings.Points, (long)Findings.Warnings];
        string[] words = [.. counts.Select(NumberText.Of), NumberText.Of(Findings.LogShift), .. Findings.Errors.Select(NumberText.Of)];
        return string.Join("\n", [string.Join(" ", words), .. TuningWriter.Lines(Findings.Tuning)]);
    }
}
