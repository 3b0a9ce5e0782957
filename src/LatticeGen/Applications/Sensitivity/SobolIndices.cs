using static System.FormattableString;

namespace LatticeGen;

/// <summary>A model's Sobol' indices, in the order of its variables or groups. Each has its own interval.</summary>
public sealed class SobolIndices
{
    private readonly int[][] groups;

    internal SobolIndices(int[][] groups, Estimate mean, Estimate variance, Estimate[] firstOrder, Estimate[] total) =>
        (this.groups, Mean, Variance, FirstOrder, Total) = (groups, mean, variance, firstOrder.AsReadOnly(), total.AsReadOnly());

    /// <summary>The model's mean. Like every estimate here, it has the seed and the count of the model's calls.</summary>
    public Estimate Mean { get; }

    /// <summary>The model's variance.</summary>
    public Estimate Variance { get; }

    /// <summary>The share of the variance that each explains alone. Within its error, it may come out below 0.</summary>
    public IReadOnlyList<Estimate> FirstOrder { get; }

    /// <summary>The share that each has a part in, with all its interactions.</summary>
    public IReadOnlyList<Estimate> Total { get; }

    /// <summary>Whether the model had one value at every point tried, up to rounding. All indices are then 0.</summary>
    public bool IsConstant { get; private init; }

    /// <summary>Whether every index met the tolerance.</summary>
    public bool Converged => FirstOrder.Concat(Total).All(index => index.Converged);

    /// <summary>The warnings of all indices.</summary>
    public EstimateWarnings Warnings => FirstOrder.Concat(Total).Aggregate(EstimateWarnings.None, (all, index) => all | index.Warnings);

    /// <summary>A table of the indices, then the mean, the variance, the cost and any warnings.</summary>
    public override string ToString()
    {
        if (IsConstant)
            return Invariant($"The model gave {Mean.Value} at all {Mean.Evaluations} points tried, so it has no variance to share out.");
        string[][] rows =
        [
            ["variables", "first order", "total"],
            .. groups.Select(
                (group, g) => new[] { string.Join(", ", group.Select(j => Invariant($"x[{j}]"))), Text(FirstOrder[g]), Text(Total[g]) }),
        ];
        int[] widths = [.. rows[0].Select((_, c) => rows.Max(row => row[c].Length) + 3)];
        IEnumerable<string> table = rows.Select(row => string.Concat(row.Select((cell, c) => cell.PadRight(widths[c]))).TrimEnd());
        string summary = $"mean {Text(Mean)}, variance {EstimateText.Digits(Variance.Value, Variance.HalfWidth)}";
        return string.Join(
            Environment.NewLine, table.Append(EstimateText.Of(summary, Variance.HalfWidth, Mean with { Converged = Converged }, Warnings)));
    }

    internal static SobolIndices OfConstant(int[][] groups, double value, int calls, long failed, IntegrationOptions options)
    {
        Estimate zero = Estimate.Exact(0, options).After(failed) with { Evaluations = calls };
        Estimate[] indices = Array.ConvertAll(groups, _ => zero.With(EstimateWarnings.OnlyZeros));
        return new(groups, zero with { Value = value }, zero, indices, indices) { IsConstant = true };
    }

    private static string Text(Estimate estimate) =>
        EstimateText.Digits(estimate.Value, estimate.HalfWidth)
            + (estimate.HasErrorEstimate ? Invariant($" +/- {estimate.HalfWidth:0.0e+0}") : "");
}
