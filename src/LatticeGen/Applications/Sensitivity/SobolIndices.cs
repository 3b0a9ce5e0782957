using LatticeGen.Core;
using static System.FormattableString;

namespace LatticeGen;

/// <summary>A model's Sobol' indices, in the order of its variables or groups. Each has its own interval.</summary>
public sealed class SobolIndices
{
    private readonly string[] names;

    internal SobolIndices(string[] names, Estimate mean, Estimate variance, Estimate[] firstOrder, Estimate[] total) =>
        (this.names, Mean, Variance, FirstOrder, Total) = (names, mean, variance, firstOrder.AsReadOnly(), total.AsReadOnly());

    /// <summary>Those of the variables or groups. Where none were given, they are "x[0]" and so on, or "x[0], x[2]" for a group.</summary>
    public IReadOnlyList<string> Names => names.AsReadOnly();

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

    /// <summary>Both indices of the variable or group with this name.</summary>
    public (Estimate FirstOrder, Estimate Total) this[string name]
    {
        get
        {
            int place = Factors.PlaceOf(name, names, nameof(name));
            return (FirstOrder[place], Total[place]);
        }
    }

    /// <summary>A table of the indices, then the mean, the variance, the cost and any warnings.</summary>
    public override string ToString()
    {
        if (IsConstant) return Table().First();
        string summary = $"mean {Text(Mean)}, variance {EstimateText.Digits(Variance.Value, Variance.HalfWidth)}";
        string last = EstimateText.Of(summary, Variance.HalfWidth, Mean with { Converged = Converged }, Warnings);
        return string.Join(Environment.NewLine, Table().Append(last));
    }

    /// <summary>From one output's results, which are about a centre and in a unit.</summary>
    internal static SobolIndices Of(Factors factors, Estimate[] results, double centre, double unit)
    {
        if (Array.TrueForAll(results, result => result.Value == 0)) return OfConstant(factors, centre, results[0]);
        Estimate mean = results[0].Times(unit);
        double rounding = mean.Verdict.Rounding + 2 * DoubleDouble.Roundoff * Math.Abs(centre);
        mean = mean with { Value = centre + mean.Value, Verdict = mean.Verdict with { Rounding = rounding } };

        Estimate[] indices = ShowsVariance(results) ? results[2..] : Array.ConvertAll(results[2..], Unknown);
        return new(factors.Names, mean, results[1].Times(unit).Times(unit), indices[..factors.Count], indices[factors.Count..]);
    }

    /// <summary>Whether one output's results have a variance to share out. An output that seldom varies may not have shown any.</summary>
    internal static bool ShowsVariance(Estimate[] results) => results[1].Value > results[1].Verdict.Rounding;

    /// <summary>For an output that had this value throughout a run.</summary>
    internal static SobolIndices OfConstant(Factors factors, double value, Estimate run)
    {
        var verdict = new Verdict(run.Warnings & EstimateWarnings.FailedCalls, 1, 0, 0);
        Estimate zero = run with { Value = 0, Verdict = verdict, Converged = true };
        Estimate[] indices = Array.ConvertAll(factors.Groups, _ => zero.With(EstimateWarnings.OnlyZeros));
        return new(factors.Names, zero with { Value = value }, zero, indices, indices) { IsConstant = true };
    }

    /// <summary>The same, from a run in which so many calls failed.</summary>
    internal SobolIndices After(long failedCalls)
    {
        Estimate[] All(IEnumerable<Estimate> indices) => [.. indices.Select(index => index.After(failedCalls))];
        return new(names, Mean.After(failedCalls), Variance.After(failedCalls), All(FirstOrder), All(Total)) { IsConstant = IsConstant };
    }

    /// <summary>A heading and a line for each name, or one line that says why there are none.</summary>
    internal IEnumerable<string> Table()
    {
        if (IsConstant)
            return [Invariant($"The model gave {Mean.Value} at all {Mean.Evaluations} points tried, so it has no variance to share out.")];
        string[][] rows =
            [["variables", "first order", "total"], .. names.Select((name, g) => new[] { name, Text(FirstOrder[g]), Text(Total[g]) })];
        int[] widths = [.. rows[0].Select((_, c) => rows.Max(row => row[c].Length) + 3)];
        return rows.Select(row => string.Concat(row.Select((cell, c) => cell.PadRight(widths[c]))).TrimEnd());
    }

    private static Estimate Unknown(Estimate index) => index.With(EstimateWarnings.Nonlinear) with
    {
        Value = 0,
        StandardError = double.PositiveInfinity,
        Converged = false,
    };

    private static string Text(Estimate estimate) => EstimateText.Figure(estimate);
}
