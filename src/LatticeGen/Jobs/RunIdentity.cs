using System.Text.RegularExpressions;

namespace LatticeGen;

/// <summary>Points at which a run has evaluated its integrand, with the values.</summary>
internal interface IWitnesses
{
    double[][] Export();

    /// <summary>Whether exported points have the shape of this integrand's, which must have been evaluated once.</summary>
    bool Fit(double[][] stored);

    /// <summary>Evaluates exported points again. Returns the first value that has changed, or else keeps them as its own.</summary>
    (double Before, double After)? Recall(double[][] stored);
}

/// <summary>What tells one run from another, apart from the seed. Nothing is computed until it is needed.</summary>
/// <param name="Describe">The parameters, a line each.</param>
/// <param name="Probe">The integrand at one fixed point.</param>
/// <param name="Measure">Null for the unit cube.</param>
/// <param name="Witnesses">Null where this process writes no checkpoint.</param>
internal sealed partial record RunIdentity(Func<string[]> Describe, Func<double[]> Probe, Measure? Measure, IWitnesses? Witnesses)
{
    /// <summary>Mathematical libraries differ in the last digits between machines; an edit to the integrand differs by more.</summary>
    public const double Tolerance = 1e-9;

    /// <summary>The first pair of lines that differ, if any do.</summary>
    public static (string First, string Second)? Difference(string[] first, string[] second)
    {
        int i = first.AsSpan().CommonPrefixLength(second);
        return i == first.Length && i == second.Length ? null : (first.ElementAtOrDefault(i) ?? "", second.ElementAtOrDefault(i) ?? "");
    }

    public Checkpoint Start(long seed) => new(Describe(), seed, Probe()) { Landmarks = Landmarks.Of(Measure) };

    /// <summary>Reads a file, and refuses it unless it is whole and of this very run.</summary>
    public Checkpoint Resume(string path, long? seed)
    {
        Checkpoint stored = CheckpointFile.Read(path);
        InvalidDataException Other(FormattableString cause) => CheckpointFile.Refusal(path, FormattableString.Invariant(cause));

        // Where a file has landmarks, they decide on the measure, and the hashes of its exact bits do not.
        double[] landmarks = Landmarks.Of(Measure);
        bool hasLandmarks = stored.Landmarks.Length > 0, agree = hasLandmarks && Landmarks.Agree(stored.Landmarks, landmarks);
        string[] Compared(string[] lines) => agree ? Array.ConvertAll(lines, WithoutMeasureHashes) : lines;
        if (Difference(Compared(stored.Description), Compared(Describe())) is var (was, now))
            throw Other($"is of another run: it has '{was}', and this run has '{now}'");
        if (hasLandmarks && !agree) throw Other($"is of another run: its measure takes a test point elsewhere");
        if (seed is not null && seed != stored.Seed)
            throw Other($"is of another run: it has the seed {stored.Seed}, and this run has {seed}");
        if (Change(stored, path) is var (before, after))
            throw Other($"is of another integrand: at a test point that one gave {before}, and this one gives {after}");
        stored.Landmarks = hasLandmarks ? stored.Landmarks : landmarks;
        return stored;
    }

    private static string WithoutMeasureHashes(string line) =>
        line.StartsWith("measure: ", StringComparison.Ordinal) ? Hash().Replace(line, "#") : line;

    [GeneratedRegex("#[0-9A-F]{16}")]
    private static partial Regex Hash();

    private (double Before, double After)? Change(Checkpoint stored, string path)
    {
        foreach ((double before, double after) in stored.Probe.Zip(Probe()))
        {
            if (Math.Abs(before - after) > Tolerance * Math.Abs(before)) return (before, after);
        }

        return Witnesses!.Fit(stored.Witnesses) ? Witnesses.Recall(stored.Witnesses) : throw CheckpointFile.Misfit(path);
    }
}
