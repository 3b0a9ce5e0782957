namespace LatticeGen.Core;

/// <summary>
/// Builds one vector for all sizes 2^a to 2^b, after Cools, Kuo and Nuyens. It first builds a CBC rule for each size
/// alone, and then takes each component by the ratios of its squared errors to theirs.
/// </summary>
internal sealed class SequenceSearch : IDisposable
{
    private readonly SpaceModel space;
    private readonly CyclicTable[] tables;
    private readonly Orbit[] levels;
    private readonly DoubleDouble[] kernelSums; // [m - 1] = the sum of w over the 2^m points of one dimension
    private readonly SequenceScores scores;
    private readonly CancellationToken cancellation;

    private SequenceSearch(SpaceModel space, int degree, int threads, CancellationToken cancellation)
    {
        (this.space, this.cancellation) = (space, cancellation);
        (tables, levels, kernelSums) = (new CyclicTable[degree], new Orbit[degree], new DoubleDouble[degree]);
        DoubleDouble sum = space.Kernel.AtZero;
        for (int level = 0; level < degree; level++)
        {
            var ring = new IntegerRing(2 << level);
            tables[level] = new(space.Kernel, ring, 5 % ring.Size, Math.Max(1, ring.Size / 4), threads, cancellation);
            levels[level] = new(tables[level], space.Whole.Interactions, threads, cancellation);
            kernelSums[level] = sum += tables[level].Sum(cancellation) * SequenceScores.Multiplicity(level);
        }

        scores = new(levels);
    }

    /// <summary>The sequence as a table of one entry, with the worst ratio of its error e to that of a rule for one size.</summary>
    public static TableData Construct(RuleModel rule, int threads, Action<double>? progress, CancellationToken cancellation) =>
        SearchMemory.Within(rule, () => Search(rule, threads, progress, cancellation));

    private static TableData Search(RuleModel rule, int threads, Action<double>? progress, CancellationToken cancellation)
    {
        SpaceModel space = rule.Space;
        int least = BinaryPolynomial.Degree(rule.Parameters.MinPoints!.Value), most = rule.Parameters.Degree, steps = space.ByWeight.Length;
        using var search = new SequenceSearch(space, most, threads, cancellation);
        double done = 0, work = steps * (3.0 * (1 << most) - (1 << least));

        // alone[m - least][step] is e^2 of the rule for 2^m points, after that step.
        double[][] alone = [.. Enumerable.Range(least, most - least + 1).Select(m => search.Run(m, m, null, () => Report(m)).History)];
        Outcome outcome = search.Run(least, most, alone, () => Report(most));

        var ring = new IntegerRing(1 << most);
        var free = new RandomStream(0, Purpose.Candidate, 0, 1);
        int[] z = [.. space.Weights.Select(_ => 1 + 2 * free.NextBelow(ring.Size / 2))];
        for (int step = 0; step < steps; step++)
        {
            int value = ring.Power(5 % ring.Size, outcome.Exponents[step]);
            z[space.ByWeight[step]] = Math.Min(value, ring.Size - value);
        }

        double worst = steps == 0 ? 1 : alone.Select((history, i) => space.Report(outcome.Errors[i]) / history[steps - 1]).Max();
        var entry = new TableEntry(new(ring.Size, z), TableWriter.Round(space.Report(outcome.Errors[most - least])));
        return new(TableParameters.OfSequence(rule.Parameters), [entry]) { WorstRatio = TableWriter.Round(Math.Sqrt(worst)) };

        void Report(int degree) => progress?.Invoke((done += 1 << degree) / work);
    }

    public void Dispose() => Array.ForEach(tables, table => table?.Dispose());

    private Outcome Run(int least, int most, double[][]? alone, Action onStep)
    {
        int steps = space.ByWeight.Length;
        var outcome = new Outcome(new int[steps], new DoubleDouble[most - least + 1], new double[steps]);
        var origin = new Origin(space);
        var free = new RandomStream(0, Purpose.Candidate, 0);
        Orbit[] used = [.. levels.Take(most)];
        Array.ForEach(used, level => level.Reset());
        scores.Degree = most;
        for (int step = 0; step < steps; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            double weight = space.SquaredWeights[space.ByWeight[step]];

            // What the variable adds on its own is the same for every component.
            for (int m = least; m <= most; m++)
                outcome.Errors[m - least] += kernelSums[m - 1] / (1 << m) * weight * space.Whole.Interactions.FirstOrder;
            scores.Sizes = alone is null
                ? [new(0, 1)]
                : Criteria(outcome.Errors, [.. alone.Select(history => history[step])], weight, origin);
            int k = step == 0 ? 0 : scores.Size == 0 ? free.NextBelow(used[most - 1].Period) : Ranking.Pick(scores, 0);
            outcome.Exponents[step] = k;

            DoubleDouble cross = origin.Slope * space.Kernel.AtZero;
            for (int m = 1; m <= most; m++)
            {
                cross += used[m - 1].Sum(k % used[m - 1].Period) * (SequenceScores.Multiplicity(m - 1) / origin.Scale);
                if (m >= least) outcome.Errors[m - least] += cross / (1 << m) * weight;
            }

            outcome.History[step] = space.Report(outcome.Errors[most - least]);
            origin.Fold(weight);
            Array.ForEach(used, level => level.Fold(k % level.Period, weight, origin.Scale));
            onStep();
        }

        return outcome;
    }

    // Each size's ratio, less a constant and times another, in the units of the largest size's correlations.
    private SizeCriterion[] Criteria(DoubleDouble[] errors, double[] alone, double weight, Origin origin)
    {
        const double Far = 1e280;
        int last = errors.Length - 1;
        double[] references = Array.ConvertAll(alone, error => Math.Max(error, 1 / Far));
        DoubleDouble[] ratios = [.. errors.Select((error, i) => error / references[i])];
        DoubleDouble worst = Largest(ratios), atOrigin = origin.Slope * origin.Scale * space.Kernel.AtZero;
        Scaled unit = Scaled.Of(references[last]) * Scaled.Of(origin.Scale) * Scaled.Of(1 / weight);
        double[] factors = [.. references.Select((reference, i) => references[last] / reference * (1 << (last - i)))];
        DoubleDouble[] offsets = [.. ratios.Select((ratio, i) => atOrigin * factors[i] - Lead(worst - ratio))];
        DoubleDouble top = Largest(offsets);
        return [.. offsets.Select((offset, i) => new SizeCriterion(offset - top, factors[i]))];

        DoubleDouble Lead(DoubleDouble gap) => (Scaled.Of(gap) * unit).Times2To(scores.Degree) is { Hi: < Far } lead ? lead : Far;
        static DoubleDouble Largest(DoubleDouble[] values) => values.Aggregate((a, b) => (b - a).Hi > 0 ? b : a);
    }

    /// <summary>Each step's exponent of 5, the final e^2 of each size, and e^2 of the largest size after each step.</summary>
    private sealed record Outcome(int[] Exponents, DoubleDouble[] Errors, double[] History);
}
