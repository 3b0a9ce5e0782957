using System.Globalization;
using LatticeGen.Core;

namespace LatticeGen;

/// <summary>A plan in a journal. With it a later release asks for the same points, whatever it would have chosen itself.</summary>
/// <param name="Question">What it answers, with the options that shape its points.</param>
/// <param name="Goal">The budget and the tolerances that it was made for.</param>
/// <param name="Rounds">Those before its batch.</param>
/// <param name="Milestone">The tuning, and the batch.</param>
internal sealed record StoredPlan(string Question, string Goal, int Rounds, Milestone Milestone)
{
    /// <summary>The points of one replication.</summary>
    public int Points => Tuning.Form.Strata(Tuning.Points)?.Sum() ?? Tuning.Points;

    /// <summary>The evaluations at the end of its batch.</summary>
    public long Size => Milestone.Evaluations + (long)Points * Milestone.Replications;

    private TuningData Tuning => Milestone.Findings.Tuning;

    public static StoredPlan Parse(string text)
    {
        string[] parts = text.Split('\n', 4);
        return new(parts[0], parts[1], int.Parse(parts[2], CultureInfo.InvariantCulture), Milestone.Parse(parts[3]));
    }

    /// <summary>The same points, for an integrand that has gained or lost the components which mark skipped calls.</summary>
    public StoredPlan For(int components)
    {
        if (Tuning.Offsets.Length == components) return this;
        IEnumerable<Polynomial> none = Enumerable.Repeat(new Polynomial([]), components);
        TuningData tuning = Tuning with
        {
            Offsets = [.. Tuning.Offsets.Concat(new double[components]).Take(components)],
            Controls = Tuning.Controls.Length == 0 ? [] : [.. Tuning.Controls.Concat(none).Take(components)],
        };
        return this with { Milestone = Milestone with { Findings = Milestone.Findings with { Tuning = tuning } } };
    }

    public override string ToString() => string.Join('\n', Question, Goal, NumberText.Of(Rounds), Milestone);
}
