using LatticeGen.Core;

namespace LatticeGen;

/// <summary>
/// Sobol' indices by way of emulators. The replications are dealt into folds, and each fold corrects the emulator that the others
/// have taught. An output keeps its plain estimates where those have the narrower intervals.
/// </summary>
/// <remarks>Each replication has its own cheap points, so their error is part of the replications' spread.</remarks>
/// <param name="design">With its factors in the measure's own variables.</param>
/// <param name="calls">The run's.</param>
/// <param name="options">With the run's seed and measure.</param>
/// <param name="runner">Shares the folds out, and keeps their results.</param>
internal sealed class LearnedSummary(PickFreeze design, CallRecord calls, IntegrationOptions options, JobRunner runner) : Summary
{
    private const int Folds = 4;

    // For each call, an emulator is evaluated about this many times over its relative miss. Its own error is then the smaller.
    private const double WorkPerMiss = 30;

    // The noise of m partners adds about 1 / m to the variance. They may take this share of the work that the pairs may.
    private const int MostPartners = 8;
    private const double PartnersShare = 0.5;

    // A variance whose squares are as concentrated as this rests on some twenty points.
    private const double FewPoints = 0.05;

    private readonly Summary plain = design.Summary();
    private readonly SourcePoints singles = new(design.Factors.Dimension, options.Measure is { TakesNormals: true });
    private readonly SourcePoints pairs = new(2 * design.Factors.Dimension, options.Measure is { TakesNormals: true });

    public override string Description => plain.Description;

    private int Means => design.Outputs * design.Size;

    // A fold's result is whether it has an emulator, a leftover for each output, and then each replication's means.
    private int FirstMean => 1 + 2 * design.Outputs;

    public override void Check(int components, IntegrationOptions options) => plain.Check(components, options);

    public override Estimate[] Of(Estimate[] means, Func<double[][]> deviations)
    {
        double[][] moves = deviations();
        Estimate[] usual = plain.Of(means, () => moves);
        int count = calls.Batch.Count;
        if (count < CrossFit.LeastSets || FitFolds() is not { } folds) return usual;

        (means, moves) = ([.. means], [.. moves]);
        for (int c = 0; c < design.Outputs; c++)
        {
            Verdict verdict = VerdictOn(c, folds);
            for (int k = c * design.Size; k < (c + 1) * design.Size; k++)
            {
                double[] values = [.. Enumerable.Range(0, count).Select(s => folds[s % Folds][FirstMean + s / Folds * Means + k])];
                double mean = values.Average(), error = Dense.Deviation(values) / Math.Sqrt(count - 1);
                Verdict own = verdict with { Rounding = means[k].Verdict.Rounding };
                means[k] = means[k] with { Value = mean, StandardError = error, Verdict = own };
                moves[k] = Array.ConvertAll(values, value => value - mean);
            }
        }

        Estimate[] learned = plain.Of(means, () => moves);
        return [.. usual.Chunk(design.Size).Zip(learned.Chunk(design.Size), Better).SelectMany(own => own)];
    }

    private static Estimate[] Better(Estimate[] usual, Estimate[] learned) =>
        SobolIndices.ShowsVariance(usual) && Width(usual) <= Width(learned) ? usual : learned;

    private static double Width(Estimate[] results) => results.Skip(2).Sum(index => index.HalfWidth * index.HalfWidth);

    private Verdict VerdictOn(int output, double[][] folds)
    {
        double widening = Leftover.Widening(Array.ConvertAll(folds, fold => Leftover.In(fold.AsSpan(1))[output]));
        IEnumerable<double> values = calls.Batch.SelectMany(set => set.Separate(design.Factors.Calls).Select(k => set.Values[k][output]));
        bool restsOnFew = Dense.Concentration([.. values.Where(double.IsFinite)]) > FewPoints;
        return new(restsOnFew ? EstimateWarnings.FewPoints : EstimateWarnings.None, widening, 0, 0);
    }

    // Null unless every fold has an emulator.
    private double[][]? FitFolds()
    {
        int width = FirstMean + (calls.Batch.Count + Folds - 1) / Folds * Means;
        runner.Expect(() => $"{Folds} emulators, {width} numbers each");
        double[] all = runner.Remember(() =>
        {
            var job = new Job(Folds, width, options.MaxThreads, Fit);
            runner.Run(job);
            return [.. Enumerable.Range(0, Folds).SelectMany(fold => job[fold].ToArray())];
        });
        runner.CheckStored(all.Length == Folds * width);
        double[][] folds = [.. all.Chunk(width)];
        return Columns.AllFinite(all) && Array.TrueForAll(folds, fold => fold[0] == 1) ? folds : null;
    }

    private void Fit(int fold, Span<double> result, CancellationToken cancellation)
    {
        long seed = (long)new RandomStream(options.Seed!.Value, Purpose.Model, calls.Batch[0].Index, 1 + fold).NextBits();
        IEnumerable<CallSet> others = calls.Batch.Where((_, s) => s % Folds != fold).Concat(calls.Earlier);
        if (Emulator.Fit(others, calls.Scales, options.Measure is { TakesNormals: true }, seed, cancellation) is not { } emulator) return;
        var leaves = new List<double[][]>();
        for (int s = fold; s < calls.Batch.Count; s += Folds)
            leaves.Add(Estimate(emulator, calls.Batch[s], seed, result.Slice(FirstMean + s / Folds * Means, Means), cancellation));
        for (int c = 0; c < design.Outputs; c++) Leftover.In(result[1..])[c] = Leftover.Of([.. leaves.SelectMany(own => own[c])]);
        result[0] = 1;
    }

    // Writes one replication's means, and returns what the emulator leaves of it.
    private double[][] Estimate(Emulator emulator, CallSet set, long seed, Span<double> means, CancellationToken cancellation)
    {
        Factors factors = design.Factors;
        int most = ModelRun.MostPoints(emulator.Network.Data.Widths[0], set.Sources.Length, calls.Batch.Count);
        double work = Math.Min(WorkPerMiss / emulator.Miss * set.Sources.Length, most);

        // Sizes are halvings of the largest, so that folds share their lattices.
        int size = (most / factors.Calls) >> (int)Math.Max(Math.Round(Math.Log2(most / work)), 0);
        var own = new EmulatedMeans(emulator, factors, pairs, pairs.Lattice(size, seed, set.Index, cancellation), cancellation);
        for (int c = 0; c < design.Outputs; c++) own.Of(c).CopyTo(means[(c * design.Size)..]);

        var correction = new Correction(emulator, design, set, calls.Scales, cancellation);
        int points = correction.Leaves[0].Length;
        int partners = (int)Math.Clamp(PartnersShare * most / (2.0 * factors.Count * points), 1, MostPartners);
        double[] Partner(int k) =>
            [.. singles.Columns(singles.Independent(points, seed + k, set.Index), cancellation).SelectMany(column => column)];
        correction.AddSingles([.. Enumerable.Range(1, partners).Select(Partner)], means, cancellation);
        correction.AddPairs(means);
        return correction.Leaves;
    }
}
