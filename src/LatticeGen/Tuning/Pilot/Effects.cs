using LatticeGen.Core;

namespace LatticeGen;

/// <summary>
/// How much each variable matters, from redrawing one at a time. Where there are too many for that, it redraws groups,
/// and splits those that matter most.
/// </summary>
internal sealed class Effects
{
    // The fewest base points that say anything, and the most that are worth their memory.
    private const int LeastBases = 4, MostBases = 512, GroupRounds = 4;

    private readonly int d;
    private readonly List<(Range[] Groups, Sample Sample)> rounds = [];

    private Effects(int d) => this.d = d;

    /// <summary>The variables that samples keep, the weightiest first.</summary>
    public int[] Leading { get; private set; } = [];

    /// <summary>Spends about a budget on a tuning with no periodization.</summary>
    public static Effects Measure(Pilot pilot, TuningData tuning, int budget, int maxLeading, Func<Sample, double[][]> residuals)
    {
        int d = pilot.Dimension;
        var effects = new Effects(d);
        int[] all = d <= maxLeading ? [.. Enumerable.Range(0, d)] : [];
        if (budget >= LeastBases * (d + 1))
        {
            effects.Probe(pilot, tuning, [.. Enumerable.Range(0, d).Select(j => j..(j + 1))], budget, all);
        }
        else if (budget >= 3 * LeastBases)
        {
            int count = budget >= 64 * LeastBases * GroupRounds ? GroupRounds : 1, groups = budget / count / (2 * LeastBases) + 1;
            for (int round = 0; round < count; round++)
            {
                effects.Probe(
                    pilot, tuning, Split(round == 0 ? LatticeWeights.PriorShares(d) : effects.Shares(residuals), groups),
                    budget / count, all);
            }
        }

        double[] shares = effects.Shares(residuals);
        effects.Leading = [.. Enumerable.Range(0, d).OrderByDescending(j => shares[j]).Take(maxLeading)];
        for (int r = 0; r < effects.rounds.Count && all.Length > 0; r++)
        {
            (Range[] groups, Sample sample) = effects.rounds[r];
            effects.rounds[r] = (groups, sample with { Variables = Array.ConvertAll(effects.Leading, j => sample.Variables[j]) });
        }

        return effects;
    }

    /// <summary>Whether its samples have the leading variables, so that a control can be taken off them.</summary>
    public bool HasVariables => rounds.Count > 0 && rounds[0].Sample.Variables.Length > 0;

    /// <summary>Each variable's share of the total effects on some function of the samples. They sum to 1.</summary>
    public double[] Shares(Func<Sample, double[][]> residuals)
    {
        double[] shares = new double[d];
        foreach ((Range[] groups, Sample sample) in rounds)
        {
            // Later rounds are finer where it matters.
            Columns.Affine(0, 0.1, shares, shares);
            foreach (double[] residual in residuals(sample)) Add(shares, groups, residual);
        }

        double total = shares.Sum();
        return total > 0 ? Array.ConvertAll(shares, share => share / total) : LatticeWeights.PriorShares(d);
    }

    // Neighbouring variables in groups of about equal share, and at most so many groups.
    private static Range[] Split(double[] shares, int count)
    {
        double[] sizes = Array.ConvertAll(shares, share => 0.8 * share + 0.2 / shares.Length);
        var groups = new List<Range>();
        double left = sizes.Sum(), sum = 0;
        for (int j = 0, first = 0; j < sizes.Length; j++)
        {
            sum += sizes[j];
            bool isFull = groups.Count < count - 1 && sum >= left / (count - groups.Count);
            if (!isFull && j < sizes.Length - 1) continue;
            groups.Add(first..(j + 1));
            (first, left, sum) = (j + 1, left - sum, 0);
        }

        return [.. groups];
    }

    private static void Add(double[] shares, Range[] groups, double[] residual)
    {
        int width = groups.Length + 1, bases = residual.Length / width, changes = 0, chances = 0;
        double unit = residual.Max(value => Math.Abs(value - residual[0]));
        if (!double.IsNormal(unit)) return;
        double[] squares = new double[groups.Length];
        for (int g = 0; g < groups.Length; g++)
        {
            for (int first = 0; first < residual.Length; first += width)
            {
                double change = (residual[first + 1 + g] - residual[first]) / unit;
                squares[g] += change * change;
                changes += change == 0 ? 0 : 1;
            }

            chances += squares[g] > 0 ? bases : 0;
        }

        // Where redrawing seldom changes the value, as beside a jump, a group may have shown nothing by chance.
        double total = squares.Sum(), unseen = changes == 0 ? 0 : 0.3 * total / changes * (1 - (double)changes / chances);
        for (int g = 0; g < groups.Length && total > 0; g++)
        {
            Span<double> members = shares.AsSpan(groups[g]);
            Columns.Affine((squares[g] + unseen) / total / members.Length, 1, members, members);
        }
    }

    private void Probe(Pilot pilot, TuningData tuning, Range[] groups, int budget, int[] variables)
    {
        int width = groups.Length + 1, bases = Math.Min(budget / width, MostBases);
        double[][] starts = pilot.Draw(bases, normal: false), redraws = pilot.Draw(bases, normal: false);
        var points = new ListedPoints(bases * width, d, (index, point) =>
        {
            (int start, int place) = Math.DivRem(index, width);
            starts[start].CopyTo(point);
            if (place > 0) redraws[start].AsSpan(groups[place - 1]).CopyTo(point[groups[place - 1]]);
        });
        rounds.Add((groups, pilot.Evaluate(points, tuning, variables)));
    }
}
