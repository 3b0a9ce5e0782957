namespace LatticeGen;

/// <summary>
/// Botev's minimax tilting: the shift of each conditioned variable that makes the largest weight least. The weights then
/// stay near the probability however small that is. Any shifts keep the estimate unbiased.
/// </summary>
/// <remarks>
/// Let each row be scaled to an own coefficient of 1, S be their covariance, and P_k(t_k) the mean of a standard normal
/// variable in row k's interval moved down by t_k. The saddle point has t = (S - I) P. It is the minimum of
/// P'SP / 2 + sum_k (ln p_k - t_k P_k - P_k^2 / 2), which is convex in P, and Newton's method finds it.
/// </remarks>
internal sealed class Tilting
{
    // A dependent variable gets this much noise of its own, which makes it a row like any other.
    private const double Softness = 1e-3;
    private const int MostSteps = 80;

    private readonly StandardBox box;
    private readonly Constraint[] rows;
    private readonly int rank;
    private readonly double[] units;
    private readonly double[][] coupling, cholesky;
    private State? state;

    public Tilting(StandardBox box, Conditioning conditioning)
    {
        (this.box, rows, rank) = (box, [.. conditioning.Pivots, .. conditioning.Dependents], conditioning.Pivots.Count);
        units = [.. rows.Select((row, k) => 1 / (k < rank ? row.Own : Softness))];
        (coupling, cholesky) = (Array.ConvertAll(rows, row => new double[rows.Length]), [.. rows.Select((_, k) => new double[k + 1])]);
        for (int k = 0; k < rows.Length; k++)
        {
            for (int i = 0; i < rows.Length; i++) coupling[k][i] = box.Correlation[rows[k].Index][rows[i].Index] * units[k] * units[i];
            if (k < rank) coupling[k][k] = Dense.Dot(rows[k].Earlier, rows[k].Earlier) * units[k] * units[k];
        }
    }

    /// <summary>Whether dependent variables reach their intervals only by far more noise than they were lent.</summary>
    public bool MissesTheBox => state!.Intervals.Skip(rank).Any(interval => Math.Abs(interval.Mean) > 200);

    /// <summary>
    /// Finds the saddle for the bounds times a scale. Returns the logarithm of the largest weight, which bounds the probability,
    /// and its derivative by the scale's logarithm.
    /// </summary>
    public (double Log, double Slope) Solve(double scale, CancellationToken cancellation)
    {
        state = At(state?.Moves ?? Untilted(scale), scale);
        for (int step = 0; step < MostSteps; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            double[] change = NewtonStep();
            if (Search(change, scale) is not State better) break;
            bool isClose = change.Index().All(entry => Math.Abs(entry.Item) <= 1e-3 + 1e-9 * Math.Abs(state.Moves[entry.Index]));
            state = better;
            if (isClose) break;
        }

        double Slope(Truncated interval, int k) => interval.Stretch - interval.Mean * scale * box.Upper[rows[k].Index] * units[k];
        return (state.Objective, state.Intervals.Select(Slope).Sum());
    }

    /// <summary>Each independent variable's shift: the pull on it of the rows that bound later ones.</summary>
    public double[] Shifts()
    {
        double[] shifts = new double[rank];
        for (int k = 0; k < rows.Length; k++) Columns.AddScaled(units[k] * state!.Intervals[k].Mean, rows[k].Earlier, shifts);
        return shifts;
    }

    private Truncated Interval(int k, double move, double scale)
    {
        (int j, double unit) = (rows[k].Index, scale * units[k]);
        return Truncated.Of(unit * box.Lower[j] - move, unit * box.Upper[j] - move, unit * box.Width[j]);
    }

    // Each variable at its mean, given those before.
    private double[] Untilted(double scale)
    {
        double[] moves = new double[rows.Length], means = new double[rank];
        for (int k = 0; k < rows.Length; k++)
        {
            (int j, double[] earlier, double own) = rows[k];
            double sum = Dense.Dot(earlier, means);
            if (k >= rank) sum = Math.Clamp(sum + own * means[earlier.Length], scale * box.Lower[j], scale * box.Upper[j]);
            moves[k] = sum * units[k];
            if (k < rank) means[k] = Interval(k, moves[k], scale).Mean;
        }

        return moves;
    }

    private State At(double[] moves, double scale)
    {
        var intervals = new Truncated[rows.Length];
        double[] means = new double[rows.Length], pulls = new double[rows.Length];
        for (int k = 0; k < rows.Length; k++) means[k] = (intervals[k] = Interval(k, moves[k], scale)).Mean;
        double objective = 0, size = 0;
        for (int k = 0; k < rows.Length; k++)
        {
            pulls[k] = Dense.Dot(coupling[k], means);
            objective += intervals[k].LogProbability + means[k] * (pulls[k] / 2 - moves[k]);
            size += 1 - intervals[k].LogProbability + means[k] * means[k] * coupling[k][k];
        }

        return new(moves, intervals, pulls, objective, 1e-14 * size);
    }

    private State? Search(double[] change, double scale)
    {
        for (double length = 1; length > 1e-9; length /= 2)
        {
            double[] moves = [.. state!.Moves];
            Columns.AddScaled(length, change, moves);
            if (At(moves, scale) is var tried && double.IsFinite(tried.Objective) && tried.Objective <= state.Objective + state.Rounding)
                return tried;
        }

        return null;
    }

    // With D_k = 1 - variance_k and C = S - I, the step solves (I + C D) change = C P - t, by way of I + D^1/2 C D^1/2.
    private double[] NewtonStep()
    {
        int n = rows.Length;
        double[] roots = Array.ConvertAll(state!.Intervals, interval => Math.Sqrt(1 - interval.Variance)), w = new double[n];
        double[] residual = [.. state.Pulls.Zip(state.Moves, (pull, move) => pull - move)];
        for (int k = 0; k < n; k++)
        {
            double[] row = cholesky[k];
            for (int i = 0; i < k; i++)
                row[i] = (roots[k] * roots[i] * coupling[k][i] - Dense.Dot(row.AsSpan(0, i), cholesky[i])) / cholesky[i][i];
            double diagonal = 1 + roots[k] * roots[k] * coupling[k][k];
            row[k] = Math.Sqrt(Math.Max(diagonal - Dense.Dot(row.AsSpan(0, k), row), 1e-15 * diagonal));
            w[k] = (roots[k] * residual[k] - Dense.Dot(row.AsSpan(0, k), w)) / row[k];
        }

        for (int k = n - 1; k >= 0; k--)
        {
            w[k] /= cholesky[k][k];
            Columns.AddScaled(-w[k], cholesky[k].AsSpan(0, k), w);
        }

        double[] pulled = Dense.Product(w, roots);
        return [.. residual.Select((value, k) => roots[k] > 0.5 ? w[k] / roots[k] : value - Dense.Dot(coupling[k], pulled))];
    }

    private sealed record State(double[] Moves, Truncated[] Intervals, double[] Pulls, double Objective, double Rounding);
}
