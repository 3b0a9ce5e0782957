namespace LatticeGen;

/// <summary>One of the box's variables, as a sum over independent normal ones.</summary>
/// <param name="Index">Its place in the box.</param>
/// <param name="Earlier">Its coefficients on those before the last that it depends on.</param>
/// <param name="Own">Its coefficient on that last one, which it therefore bounds.</param>
internal sealed record Constraint(int Index, double[] Earlier, double Own);

/// <summary>
/// Genz's conditioning: a Cholesky factor that takes next the variable whose interval is least likely, given the means
/// of those before. A variable that the others determine adds no dimension, and only bounds one of theirs once more.
/// </summary>
internal sealed class Conditioning
{
    /// <summary>A smaller variance counts as 0.</summary>
    public const double Vanishing = 1e-12;

    // A pivot's variance is at least this times the largest, which bounds the growth of rounding.
    private const double LeastPivot = 1e-4;

    private readonly StandardBox box;
    private readonly double[][] factor;
    private readonly double[] variances;
    private readonly List<int> left;

    /// <summary>The bounds count as multiplied by a scale.</summary>
    public Conditioning(StandardBox box, double scale, CancellationToken cancellation)
    {
        int d = box.Lower.Length, rank = 0;
        (this.box, left) = (box, [.. Enumerable.Range(0, d)]);
        (factor, variances) = (Array.ConvertAll(box.Lower, _ => new double[d]), [.. box.Correlation.Select((row, j) => row[j])]);
        double[] means = new double[d];
        while (Next(means, scale) is (int pivot, double mean))
        {
            cancellation.ThrowIfCancellationRequested();
            Eliminate(pivot, rank);
            Pivots.Add(new(pivot, factor[pivot][..rank], factor[pivot][rank]));
            foreach (int i in left) means[i] += factor[i][rank] * mean;
            rank++;
        }

        foreach (int i in left.Where(box.IsBounded))
        {
            int last = Array.FindLastIndex(factor[i], value => value * value > Vanishing);
            Dependents.Add(new(i, factor[i][..last], factor[i][last]));
        }

        // The variables without bounds are factored only to check the matrix.
        while (left.Count > 0 && left.MaxBy(i => variances[i]) is var free && variances[free] > Vanishing) Eliminate(free, rank++);
        bool IsUsedUp(int i, int k) => Math.Abs(box.Correlation[i][k] - Dense.Dot(factor[i].AsSpan(0, rank), factor[k])) <= 10 * Vanishing;
        IsComplete = left.All(i => left.All(k => k > i || IsUsedUp(i, k)));
    }

    /// <summary>Whether the factor gives all correlations back, which proves that they have no negative eigenvalue.</summary>
    public bool IsComplete { get; }

    /// <summary>Number k bounds the independent variable k.</summary>
    public List<Constraint> Pivots { get; } = [];

    public List<Constraint> Dependents { get; } = [];

    private (int Pivot, double Mean)? Next(double[] means, double scale)
    {
        double largest = 0;
        foreach (int i in left) largest = box.IsBounded(i) ? Math.Max(largest, variances[i]) : largest;
        (int Index, Truncated Interval) best = (-1, default);
        foreach (int i in left)
        {
            if (!box.IsBounded(i) || variances[i] <= Math.Max(Vanishing, LeastPivot * largest)) continue;
            double unit = 1 / Math.Sqrt(variances[i]);
            var interval = Truncated.Of(
                (scale * box.Lower[i] - means[i]) * unit, (scale * box.Upper[i] - means[i]) * unit, scale * box.Width[i] * unit);
            if (best.Index < 0 || interval.LogProbability < best.Interval.LogProbability) best = (i, interval);
        }

        return best.Index < 0 ? null : (best.Index, best.Interval.Mean);
    }

    private void Eliminate(int pivot, int column)
    {
        left.Remove(pivot);
        double own = factor[pivot][column] = Math.Sqrt(variances[pivot]);
        foreach (int i in left)
        {
            double value = factor[i][column] = (box.Correlation[pivot][i] - Dense.Dot(factor[i].AsSpan(0, column), factor[pivot])) / own;
            variances[i] -= value * value;
        }
    }
}
