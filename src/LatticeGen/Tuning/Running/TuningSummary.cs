using LatticeGen.Core;
using static System.FormattableString;

namespace LatticeGen;

/// <summary>A tuning in words.</summary>
internal static class TuningSummary
{
    private const int Shown = 6;

    public static IEnumerable<string> Lines(TuningData tuning)
    {
        string rate = tuning.Rate > 0 ? Invariant($", the error falls about as N^-{tuning.Rate:0.0}") : "";
        return
        [
            Invariant($"pilot: {tuning.PilotEvaluations} evaluations{rate}"),
            .. MechanismTable.All.SelectMany(mechanism => mechanism.Describe(tuning)),
            Invariant($"lattice: CBC with alpha = {tuning.Alpha}, at most {tuning.Points} points"),
        ];
    }

    public static string Count(int count, string noun) => Invariant($"{count} {noun}{(count == 1 ? "" : "s")}");

    /// <summary>Variables are y where the tuning has turned them, and else x.</summary>
    public static string Names(TuningData tuning, IEnumerable<int> variables) =>
        Abridged(variables.Select(j => Invariant($"{(tuning.Form.Part<RotationPart>() is null ? 'x' : 'y')}[{j}]")));

    public static string Abridged(IEnumerable<string> items)
    {
        string[] all = [.. items];
        return string.Join(", ", all.Take(Shown)) + (all.Length > Shown ? Invariant($" and {all.Length - Shown} more") : "");
    }
}
